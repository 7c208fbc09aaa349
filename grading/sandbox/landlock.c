/* File access rules through Landlock's three system calls: see landlock.h. */
#include "grading/sandbox/landlock.h"

#include <fcntl.h>
#include <linux/landlock.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "vesper/core/names.h"

#define RUN (LANDLOCK_ACCESS_FS_EXECUTE | LANDLOCK_ACCESS_FS_READ_FILE)
#define BROWSE (RUN | LANDLOCK_ACCESS_FS_READ_DIR)
#define EDIT (LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_WRITE_FILE)
#define SCRATCH                                                         \
    (EDIT | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_MAKE_REG | \
     LANDLOCK_ACCESS_FS_REMOVE_FILE)

/* Every right of Landlock's first version. */
#define ALL_RIGHTS (LANDLOCK_ACCESS_FS_MAKE_SYM * 2 - 1)

bool landlock_available(void)
{
    return syscall(SYS_landlock_create_ruleset, NULL, 0, LANDLOCK_CREATE_RULESET_VERSION) >= 1;
}

static int open_rules(void)
{
    const struct landlock_ruleset_attr attributes = {.handled_access_fs = ALL_RIGHTS};
    return (int)syscall(SYS_landlock_create_ruleset, &attributes, sizeof attributes, 0);
}

static bool allow(int rules, int fd, uint64_t rights)
{
    const struct landlock_path_beneath_attr rule = {.allowed_access = rights, .parent_fd = fd};
    return syscall(SYS_landlock_add_rule, rules, LANDLOCK_RULE_PATH_BENEATH, &rule, 0) == 0;
}

/* A path that this system lacks needs no rule. */
static bool allow_path(int rules, const char *path, uint64_t rights)
{
    const int fd = open(path, O_PATH | O_CLOEXEC);
    if (fd < 0)
        return true;
    const bool ok = allow(rules, fd, rights);
    close(fd);
    return ok;
}

static bool enforce(int rules, bool complete, vesper_error *error)
{
    return (complete && syscall(SYS_landlock_restrict_self, rules, 0) == 0) ||
           vesper_fail_errno(error, "cannot apply Landlock (--without landlock leaves it out)");
}

bool landlock_confine_compiler(vesper_error *error)
{
    /* No share/ folder is here: that is where installed reference solutions are. */
    static const char *const toolchain[] = {"/bin",
                                            "/lib",
                                            "/lib64",
                                            "/usr/bin",
                                            "/usr/lib",
                                            "/usr/lib64",
                                            "/usr/include",
                                            "/usr/libexec/gcc",
                                            "/usr/local/bin",
                                            "/usr/local/lib",
                                            "/usr/local/lib64",
                                            "/usr/local/libexec/gcc",
                                            "/usr/local/include"};
    const int rules = open_rules();
    bool ok = rules >= 0 && allow_path(rules, ".", SCRATCH) &&
              allow_path(rules, "/dev/null", EDIT) &&
              allow_path(rules, "/etc/ld.so.cache", LANDLOCK_ACCESS_FS_READ_FILE);
    for (size_t i = 0; ok && i < VESPER_COUNT(toolchain); i++)
        ok = allow_path(rules, toolchain[i], BROWSE);
    return enforce(rules, ok, error);
}

bool landlock_confine_program(int program_fd, vesper_error *error)
{
    const int rules = open_rules();
    return enforce(rules, rules >= 0 && allow(rules, program_fd, RUN), error);
}
