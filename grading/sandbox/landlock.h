/* Landlock (Linux 5.13 and later): the files that this process and its children
 * can reach from now on. Set no_new_privs first. */
#ifndef GRADING_SANDBOX_LANDLOCK_H
#define GRADING_SANDBOX_LANDLOCK_H

#include "vesper/error.h"

bool landlock_available(void);

/* The current folder, and for reading the system's programs, libraries and headers. */
bool landlock_confine_compiler(vesper_error *error);

/* Nothing but running this one file. */
bool landlock_confine_program(int program_fd, vesper_error *error);

#endif
