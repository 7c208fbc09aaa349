// The globals of 3.4.
#ifndef HOST_SYSTEM_H
#define HOST_SYSTEM_H

#include "callback.h"
#include "stats.h"
#include "utility.h"

enum IntType { DiskInt };

// Holds the one interrupt that a disk can have pending.
class Interrupt
{
public:
    void Schedule(VoidFunctionPtr handler, HOST_ARGUMENT argument, int ticks, IntType type);
    void Schedule(CallBackObj *object, int ticks, IntType type);
    bool Idle(); // jumps to the interrupt; false if there is none

private:
    VoidFunctionPtr function;
    HOST_ARGUMENT functionArgument;
    CallBackObj *callee;
    HOST_TICKS due;
};

extern Statistics *stats;
extern Interrupt *interrupt;
bool DebugIsEnabled(char flag);

#endif
