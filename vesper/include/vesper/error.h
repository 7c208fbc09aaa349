/* How every part of Vesper reports failure: return false (or NULL) and fill in
 * the caller's vesper_error. Only a program's main() prints it. */
#ifndef VESPER_ERROR_H
#define VESPER_ERROR_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define VESPER_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define VESPER_PRINTF(text, first)
#endif

typedef enum {
    VESPER_OK,
    VESPER_ERROR_USAGE, /* a wrong argument or option: commands exit with 2 */
    VESPER_ERROR_INPUT, /* a file's content is wrong */
    VESPER_ERROR_SYSTEM /* the operating system refused, or memory ran out */
} vesper_error_kind;

typedef struct {
    vesper_error_kind kind;
    char message[1024]; /* names the cause; no final newline */
} vesper_error;

/* `error` may be NULL in all of these. */
void vesper_error_set(vesper_error *error, vesper_error_kind kind, const char *format, ...)
    VESPER_PRINTF(3, 4);

/* A system error: the message, a colon and the text for errno. */
void vesper_error_set_errno(vesper_error *error, const char *format, ...) VESPER_PRINTF(2, 3);

/* Puts "context: " in front of the message that is already there. */
void vesper_error_prefix(vesper_error *error, const char *format, ...) VESPER_PRINTF(2, 3);

/* For `return vesper_fail(...)`. Macros, so that static analysis sees the false. */
#define vesper_fail(...) (vesper_error_set(__VA_ARGS__), false)
#define vesper_fail_errno(...) (vesper_error_set_errno(__VA_ARGS__), false)
#define vesper_fail_within(...) (vesper_error_prefix(__VA_ARGS__), false)
#define vesper_fail_memory(error) vesper_fail(error, VESPER_ERROR_SYSTEM, "out of memory")

#ifdef __cplusplus
}
#endif
#endif
