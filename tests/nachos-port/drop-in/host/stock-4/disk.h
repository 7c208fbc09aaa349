// What the installer finds in a 4.0 tree.
#ifndef DISK_H
#define DISK_H

#include "callback.h"
#include "utility.h"

const int SectorSize = 128;
const int SectorsPerTrack = 32;
const int NumTracks = 32;
const int NumSectors = SectorsPerTrack * NumTracks;

class Disk : public CallBackObj
{
public:
    Disk(CallBackObj *whenDone);
    void ReadRequest(int sector, char *data);
    void WriteRequest(int sector, char *data);
    void CallBack();
    int ComputeLatency(int sector, bool writing);

private:
    void Start(int sector, bool writing);
};

#endif
