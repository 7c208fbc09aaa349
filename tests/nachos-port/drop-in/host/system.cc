// The clock and the interrupt line.
#include <assert.h>
#include <stdlib.h>

#include "main.h"

static Statistics theStatistics;
static Interrupt theInterrupt;
static Kernel theKernel = {&theStatistics, &theInterrupt, 7};
static Debug theDebug = {DebugIsEnabled};

Statistics *stats = &theStatistics;
Interrupt *interrupt = &theInterrupt;
Kernel *kernel = &theKernel;
Debug *debug = &theDebug;

bool DebugIsEnabled(char flag)
{
    const char *flags = getenv("HOST_DEBUG");
    return flags != NULL && *flags == flag;
}

void Interrupt::Schedule(CallBackObj *object, int ticks, IntType /*type*/)
{
    assert(ticks > 0 && !function && !callee);
    callee = object;
    due = stats->totalTicks + ticks;
}

void Interrupt::Schedule(VoidFunctionPtr handler, HOST_ARGUMENT argument, int ticks, IntType type)
{
    Schedule(NULL, ticks, type);
    function = handler;
    functionArgument = argument;
}

bool Interrupt::Idle()
{
    const Interrupt pending = *this;
    if (function == NULL && callee == NULL)
        return false;
    *this = Interrupt();
    stats->totalTicks = max(stats->totalTicks, pending.due);
    if (pending.callee != NULL)
        pending.callee->CallBack();
    else
        pending.function(pending.functionArgument);
    return true;
}
