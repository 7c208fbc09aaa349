// What the installer finds in a 3.4 tree.
#ifndef DISK_H
#define DISK_H

#include "utility.h"

#define SectorSize 128 // a comment after a constant
#define SectorsPerTrack 32
#define NumTracks 32
#define NumSectors (SectorsPerTrack * NumTracks)

class Disk
{
public:
    Disk(const char *name, VoidFunctionPtr whenDone, HOST_ARGUMENT argument);
    void ReadRequest(int sector, char *data);
    void WriteRequest(int sector, char *data);
    void HandleInterrupt();
    int ComputeLatency(int sector, bool writing);

private:
    void Start(int sector, bool writing);
};

#endif
