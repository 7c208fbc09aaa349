/* The disk, as a kernel sees it: three calls and an interrupt.
 *
 * Call Init once. Read and Write then start a request and return at once; one
 * request is in flight at a time. When it is done the handler runs, and may
 * start the next. A read's data arrives with the interrupt, not before.
 * Misuse stops the program with a message that says what went wrong. */
#ifndef VESPER_DISK_H
#define VESPER_DISK_H

#ifdef __cplusplus
extern "C" {
#endif

/* `profile` is a shipped drive's name or the path of a profile. */
void vesper_init(const char *profile, void (*interrupt_handler)(void));

/* `len` counts blocks. `data` must stay valid until the interrupt. */
void vesper_read(int start_block, int len, char *data);
void vesper_write(int start_block, int len, const char *data);

/* Define VESPER_NO_SHORT_NAMES in a kernel that has a Read and Write of its own. */
#ifndef VESPER_NO_SHORT_NAMES
#define Init vesper_init
#define Read vesper_read
#define Write vesper_write
#endif

#ifdef __cplusplus
}
#endif
#endif
