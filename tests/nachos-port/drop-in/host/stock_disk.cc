// The disk that the drop-in replaces: the stock timing and image format, worked
// out in ticks with nothing of Vesper's, so that the two can be compared.
#include <stdio.h>

#include "disk.h"
#include "main.h"

static FILE *image;
static int lastSector;
static int bufferedSince;

static void OpenImage(const char *name)
{
    image = fopen(name, "r+b");
    if (image != NULL)
        return;
    const int magic = 0x456789ab;
    image = fopen(name, "w+b");
    fwrite(&magic, sizeof magic, 1, image);
    for (int i = 0; i < NumSectors * SectorSize; i++)
        fputc(0, image);
}

static int SeekTicks(int sector)
{
    const int tracks = sector / SectorsPerTrack - lastSector / SectorsPerTrack;
    return SeekTime * max(tracks, -tracks);
}

static int Arrival(int sector)
{
    return (stats->totalTicks + SeekTicks(sector) + RotationTime - 1) / RotationTime * RotationTime;
}

static int SectorsUntil(int sector, int tick)
{
    return ((sector - tick / RotationTime) % SectorsPerTrack + SectorsPerTrack) % SectorsPerTrack;
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): the stock interface.
int Disk::ComputeLatency(int sector, bool writing)
{
    const int arrival = Arrival(sector);
    if (!writing && SeekTicks(sector) == 0 &&
        (arrival - bufferedSince) / RotationTime > SectorsUntil(sector, bufferedSince))
        return RotationTime;
    return arrival - stats->totalTicks + RotationTime * (SectorsUntil(sector, arrival) + 1);
}

#if HOST_MAJOR == 3
static VoidFunctionPtr handler;

Disk::Disk(const char *name, VoidFunctionPtr whenDone, HOST_ARGUMENT)
{
    handler = whenDone;
    OpenImage(name);
}
#define SCHEDULE(ticks) interrupt->Schedule(handler, 0, ticks, DiskInt)
#else
static CallBackObj *handler;

Disk::Disk(CallBackObj *whenDone)
{
    handler = whenDone;
    OpenImage("DISK_7");
}

void Disk::CallBack()
{
    handler->CallBack();
}
#define SCHEDULE(ticks) interrupt->Schedule(this, ticks, DiskInt)
#endif

void Disk::Start(int sector, bool writing)
{
    SCHEDULE(ComputeLatency(sector, writing));
    if (SeekTicks(sector) > 0)
        bufferedSince = Arrival(sector);
    lastSector = sector;
    ++(writing ? stats->numDiskWrites : stats->numDiskReads);
    fseek(image, 4 + sector * SectorSize, SEEK_SET);
}

void Disk::ReadRequest(int sector, char *data)
{
    Start(sector, false);
    fread(data, SectorSize, 1, image);
}

void Disk::WriteRequest(int sector, char *data)
{
    Start(sector, true);
    fwrite(data, SectorSize, 1, image);
}
