/* The system calls that the compiler and a student's program may make. */
#include "grading/sandbox/filter.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <unistd.h>

#include "grading/judge/child.h"
#include "vesper/core/names.h"

/* `names` has spaces between them. A call that this architecture lacks is skipped. */
static bool add_rules(scmp_filter_ctx rules, uint32_t action, const char *names,
                      const struct scmp_arg_cmp *condition)
{
    g_auto(GStrv) calls = g_strsplit(names, " ", -1);
    for (char **call = calls; *call; call++) {
        const int number = seccomp_syscall_resolve_name(*call);
        if (number != __NR_SCMP_ERROR &&
            seccomp_rule_add_array(rules, action, number, condition != NULL, condition) != 0)
            return false;
    }
    return true;
}

/* Releases `rules`. */
static GBytes *compile(scmp_filter_ctx rules, bool complete)
{
    g_autoptr(GMappedFile) code = NULL;
    const int fd = memfd_create("filter", MFD_CLOEXEC);
    if (complete && fd >= 0 && seccomp_export_bpf(rules, fd) == 0)
        code = g_mapped_file_new_from_fd(fd, FALSE, NULL);
    if (fd >= 0)
        close(fd);
    seccomp_release(rules);
    return code ? g_mapped_file_get_bytes(code) : NULL;
}

GBytes *filter_for_compiler(void)
{
    static const char refused[] =
        "socket socketcall io_uring_setup ptrace process_vm_readv process_vm_writev kill "
        "pidfd_open setsid setpgid mount unshare setns bpf perf_event_open keyctl";
    scmp_filter_ctx rules = seccomp_init(SCMP_ACT_ALLOW);
    return compile(rules, rules && add_rules(rules, SCMP_ACT_ERRNO(EPERM), refused, NULL));
}

GBytes *filter_for_program(uint64_t exec_key)
{
    static const char allowed[] = "brk munmap mremap mprotect madvise exit exit_group "
                                  "arch_prctl set_thread_area set_tls set_tid_address "
                                  "rt_sigaction rt_sigreturn sigreturn sigaltstack";
    /* The C library asks these by itself, and does without an answer. None gets one,
     * so that little of the machine or the moment can sway a score. */
    static const char unanswered[] =
        "set_robust_list rseq prlimit64 getrlimit ugetrlimit readlink readlinkat getrandom "
        "fstat fstat64 newfstatat fstatat64 statx ioctl lseek _llseek rt_sigprocmask "
        "futex getpid gettid getuid geteuid getgid getegid clock_gettime clock_gettime64 "
        "gettimeofday time times getrusage";
    const struct scmp_arg_cmp ours = SCMP_A0(SCMP_CMP_LE, CHILD_STATUS_FD, 0);
    const struct scmp_arg_cmp no_file = SCMP_A3(SCMP_CMP_MASKED_EQ, MAP_ANONYMOUS, MAP_ANONYMOUS);
    const struct scmp_arg_cmp asks_mode = SCMP_A1(SCMP_CMP_EQ, F_GETFL, 0); /* fdopen does */
    /* With a timer of real time, a program could wait out each question and use no CPU. */
    const struct scmp_arg_cmp cpu_timer = SCMP_A0(SCMP_CMP_EQ, ITIMER_PROF, 0);
    const struct scmp_arg_cmp keyed = SCMP_A5(SCMP_CMP_EQ, (unsigned long)exec_key, 0);
    scmp_filter_ctx rules = seccomp_init(SCMP_ACT_TRAP);
    /* glibc before 2.36 will not start without uname, and its qsort picks a method, and
     * so an order for ties, by sysinfo. */
    return compile(rules, rules && add_rules(rules, SCMP_ACT_ALLOW, allowed, NULL) &&
                              add_rules(rules, SCMP_ACT_ALLOW, "uname sysinfo", NULL) &&
                              add_rules(rules, SCMP_ACT_ERRNO(ENOSYS), unanswered, NULL) &&
                              add_rules(rules, SCMP_ACT_ALLOW, "read write writev", &ours) &&
                              add_rules(rules, SCMP_ACT_ALLOW, "fcntl fcntl64", &asks_mode) &&
                              add_rules(rules, SCMP_ACT_ALLOW, "setitimer", &cpu_timer) &&
                              add_rules(rules, SCMP_ACT_ALLOW, "mmap mmap2", &no_file) &&
                              add_rules(rules, SCMP_ACT_ALLOW, "execveat", &keyed));
}

bool filter_install(GBytes *filter)
{
    gsize size = 0;
    const void *code = filter ? g_bytes_get_data(filter, &size) : NULL;
    const struct sock_fprog program = {.len = (unsigned short)(size / sizeof(struct sock_filter)),
                                       .filter = (struct sock_filter *)(uintptr_t)code};
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

const char *filter_describe_call(int32_t number)
{
    static const char *const deeds[][2] = {{" open openat openat2 creat ", "open a file"},
                                           {" socket socketcall socketpair ", "open a socket"},
                                           {" fork vfork clone clone3 ", "fork a process"},
                                           {" execve execveat ", "run another program"},
                                           {" nanosleep clock_nanosleep pause ", "sleep"}};
    static char text[96];
    char *name = seccomp_syscall_resolve_num_arch(SCMP_ARCH_NATIVE, number);
    if (!name)
        return NULL;
    g_autofree char *word = g_strconcat(" ", name, " ", NULL);
    g_snprintf(text, sizeof text, "make the system call %s", name);
    free(name);
    for (size_t i = 0; i < VESPER_COUNT(deeds); i++)
        if (strstr(deeds[i][0], word))
            return deeds[i][1];
    return text;
}
