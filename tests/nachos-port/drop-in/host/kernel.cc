// Obeys lines of "VERB SECTOR COUNT" on standard input:
//
//   read, write   a request, and the wait for it. Prints the ticks foreseen and taken, and the
//   data's sum chain         COUNT reads, each started by the interrupt of the one before start a
//   read with no wait work          SECTOR ticks pass
//
// It runs them on a stack as small as a Nachos thread's if it is given an argument.
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <ucontext.h>

#include "disk.h"
#include "main.h"

static Disk *disk;
static char data[NumSectors * SectorSize];
static int chainSector;
static int chainLeft;

static void Done(HOST_ARGUMENT /*argument*/)
{
    if (chainLeft > 0) {
        chainLeft--;
        disk->ReadRequest(chainSector++, data);
    }
}

class Driver : public CallBackObj
{
public:
    void CallBack()
    {
        Done(0);
    }
};

static int Start(bool writing, int sector, int count)
{
#ifdef VESPER_NACHOS_MAJOR
    if (count != 1) {
        const int ticks = disk->ComputeLatency(sector, count, writing);
        writing ? disk->WriteRequest(sector, count, data) : disk->ReadRequest(sector, count, data);
        return ticks;
    }
#endif
    const int ticks = count * disk->ComputeLatency(sector, writing);
    writing ? disk->WriteRequest(sector, data) : disk->ReadRequest(sector, data);
    return ticks;
}

static void Transfer(bool writing, int sector, int count)
{
    const int bytes = min(count, NumSectors) * SectorSize;
    for (int i = 0; i < bytes; i++)
        data[i] = (char)(writing ? 1 + (sector + i / SectorSize) % 100 : -1);
    const long long started = stats->totalTicks;
    const int foreseen = Start(writing, sector, count);
    interrupt->Idle();
    long sum = 0;
    for (int i = 0; i < bytes; i++)
        sum += data[i];
    printf("%s %d foreseen %d took %lld sum %ld\n", writing ? "write" : "read", sector, foreseen,
           stats->totalTicks - started, sum);
}

static void Obey()
{
    char verb[16];
    int sector = 0;
    int count = 0;
    // NOLINTNEXTLINE(cert-err34-c): the scripts are the tests' own.
    while (scanf("%15s %d %d", verb, &sector, &count) == 3) {
        if (strcmp(verb, "work") == 0) {
            stats->totalTicks += sector;
        } else if (strcmp(verb, "start") == 0) {
            Start(false, sector, count);
        } else if (strcmp(verb, "chain") == 0) {
            chainSector = sector;
            chainLeft = count;
            for (Done(0); interrupt->Idle();)
                continue;
        } else {
            Transfer(strcmp(verb, "write") == 0, sector, count);
        }
    }
}

// 3.4 gives a thread 16 KiB, of which the kernel needs some itself.
static void ObeyOnSmallStack()
{
    const size_t guardBytes = 65536;
    const size_t stackBytes = 12288;
    char *memory = (char *)mmap(NULL, guardBytes + stackBytes, PROT_READ | PROT_WRITE,
                                MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(memory, guardBytes, PROT_NONE);
    ucontext_t caller;
    ucontext_t thread;
    getcontext(&thread);
    thread.uc_stack.ss_sp = memory + guardBytes;
    thread.uc_stack.ss_size = stackBytes;
    thread.uc_link = &caller;
    makecontext(&thread, Obey, 0);
    swapcontext(&caller, &thread);
}

int main(int argc, char ** /*argv*/)
{
#if HOST_MAJOR == 3
    disk = new Disk("DISK", Done, 0);
#else
    disk = new Disk(new Driver);
#endif
    argc > 1 ? ObeyOnSmallStack() : Obey();
    printf("ticks %lld reads %d writes %d\n", (long long)stats->totalTicks, stats->numDiskReads,
           stats->numDiskWrites);
    return 0;
}
