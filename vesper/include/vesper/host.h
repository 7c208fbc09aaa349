/* What the machine underneath the three calls provides: a clock and an
 * interrupt line. The machine calls vesper_host_attach before its kernel calls
 * Init. A program with no machine attaches nothing and calls vesper_host_idle. */
#ifndef VESPER_HOST_H
#define VESPER_HOST_H

#include "device.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    void *context; /* handed to each callback */
    int64_t (*now_ns)(void *context);
    /* Call `interrupt` once, when the clock reaches `due_ns`. */
    void (*schedule)(void *context, int64_t due_ns, void (*interrupt)(void));
    /* Optional: told of each request as it starts. */
    void (*observe)(void *context, const vesper_request *request, const vesper_timing *timing);
    /* Optional: ends the run after misuse and does not return. Without it the
     * message goes to standard error and the program exits with 1. */
    void (*stop)(void *context, const char *message);

    vesper_config config;   /* the disk that Init builds; zeroed means the `average` model */
    const char *image_path; /* NULL keeps the data in memory */
} vesper_host;

/* Copies `host`. With `now_ns` and `schedule` NULL, the built-in clock serves. */
void vesper_host_attach(const vesper_host *host);

/* Closes the disk and forgets the host, so that Init can be called again. */
bool vesper_host_detach(vesper_error *error);

/* The disk that Init built, or NULL before it. */
vesper_device *vesper_host_device(void);

/* Built-in clock only: jumps to the pending interrupt and runs its handler.
 * Returns false when no request is in flight. */
bool vesper_host_idle(void);

int64_t vesper_host_now_ns(void);

#ifdef __cplusplus
}
#endif
#endif
