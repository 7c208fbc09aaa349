/* Runs a test's code inside the teaching machine. There, use CHECK and never
 * REQUIRE, which would jump off the thread's stack. */
#ifndef TESTS_NACHOS_PORT_BOOT_H
#define TESTS_NACHOS_PORT_BOOT_H

#include "nachos-port/machine/machine.h"
#include "tests/harness/harness.h"

#define MS INT64_C(1000000)

static inline machine_config small_machine(uint64_t seed)
{
    return (machine_config){.seed = seed, .disk = {.block_bytes = 128, .blocks = 1024}};
}

/* Gives the message with which the machine stopped, or "". */
static inline const char *boot_with(machine_config config, void (*body)(void *), void *argument)
{
    static vesper_error error;
    return machine_run(&config, body, argument, &error) ? "" : error.message;
}

static inline const char *boot(void (*body)(void *), void *argument)
{
    return boot_with(small_machine(1), body, argument);
}

#endif
