// The globals of 4.0.
#ifndef HOST_MAIN_H
#define HOST_MAIN_H

#include "system.h"

struct Debug {
    bool (*IsEnabled)(char flag);
};

struct Kernel {
    Statistics *stats;
    Interrupt *interrupt;
    int hostName;
};

extern Kernel *kernel;
extern Debug *debug;

#endif
