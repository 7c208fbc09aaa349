#include <stdio.h>
#include <vesper/disk.h>
#include <vesper/host.h>

static void on_interrupt(void)
{
    printf("interrupt at %.3f ms\n", (double)vesper_host_now_ns() / 1e6);
}

int main(void)
{
    char written[512] = "hello, disk", read_back[512] = "";
    Init("atlas10k", on_interrupt);
    Write(1000000, 1, written);
    vesper_host_idle(); /* a kernel would run another thread until the interrupt */
    Read(1000000, 1, read_back);
    vesper_host_idle();
    puts(read_back);
    return 0;
}
