#ifndef HOST_STATS_H
#define HOST_STATS_H

#define RotationTime 500
#define SeekTime 500

#ifndef HOST_TICKS
#define HOST_TICKS int
#endif

struct Statistics {
    HOST_TICKS totalTicks;
    int numDiskReads;
    int numDiskWrites;
};

#endif
