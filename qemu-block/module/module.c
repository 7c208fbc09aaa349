/* What turns the filter into a module for LD_PRELOAD. QEMU's block API is no
 * stable ABI, so the driver is registered only in the very version that it was
 * compiled for. In any other QEMU the module says so, and in any other program,
 * such as a wrapper script's shell, it does nothing. */
#include "qemu-block/filter/compat.h"

#include <dlfcn.h>
#include <link.h>

#define DESCRIPTOR_PATH "/proc/self/fd/"

static bool segment_holds(const struct dl_phdr_info *program, const ElfW(Phdr) * segment,
                          const char *text)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers */
    const void *start = (const void *)(program->dlpi_addr + segment->p_vaddr);
    return segment->p_type == PT_LOAD && (segment->p_flags & (PF_R | PF_W)) == PF_R &&
           memmem(start, segment->p_filesz, text, strlen(text));
}

/* The tools export no version, but each has the text that --version prints. The
 * program comes first among the loaded objects, and returning 1 stops there. */
static int find_version(struct dl_phdr_info *program, size_t size G_GNUC_UNUSED, void *found)
{
    for (size_t i = program->dlpi_phnum; i-- > 0 && !*(bool *)found;) {
        *(bool *)found = segment_holds(program, &program->dlpi_phdr[i], " " QEMU_VERSION " (") ||
                         segment_holds(program, &program->dlpi_phdr[i], " " QEMU_VERSION "\n");
    }
    return 1;
}

/* Keeps the module from QEMU's children. */
static void leave_environment(const char *self)
{
    const char *preload = getenv("LD_PRELOAD");
    g_auto(GStrv) entries = g_strsplit_set(preload ? preload : "", ": ", -1);
    g_autoptr(GString) rest = g_string_new(NULL);
    for (char **entry = entries; *entry; entry++) {
        if (**entry && strcmp(*entry, self) != 0) {
            g_string_append_printf(rest, "%s%s", rest->len > 0 ? ":" : "", *entry);
        }
    }
    if (rest->len > 0) {
        setenv("LD_PRELOAD", rest->str, 1);
    } else {
        unsetenv("LD_PRELOAD");
    }
    /* The launcher passes it open, since LD_PRELOAD cannot hold a space. */
    if (g_str_has_prefix(self, DESCRIPTOR_PATH)) {
        close((int)strtol(self + strlen(DESCRIPTOR_PATH), NULL, 10));
    }
}

static void __attribute__((constructor)) load(void)
{
    static const char anchor;
    Dl_info self;
    bool matches = false;
    if (!dlsym(RTLD_DEFAULT, "bdrv_register") || !dladdr(&anchor, &self)) {
        return;
    }
    leave_environment(self.dli_fname);
    dl_iterate_phdr(find_version, &matches);
    if (!matches) {
        (void)fprintf(stderr,
                      "vesper: this module was built for QEMU " QEMU_VERSION ", and %s is another "
                      "version. Build one for it: vesper qemu --build-module -- %s\n",
                      program_invocation_short_name, program_invocation_name);
        _exit(EXIT_FAILURE);
    }
    vesper_module_register();
}
