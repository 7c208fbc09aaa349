/* Stands in for libFuzzer in `make test`: linked with tests/fuzz/fuzz_NAME.c, it
 * runs the target on the empty input and on each one kept in tests/fuzz/NAME/. */
#include <glib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tests/harness/harness.h"

TEST(kept_inputs_do_no_harm)
{
    CHECK_INT(LLVMFuzzerTestOneInput((const uint8_t *)"", 0), 0);

    const char *name = strrchr(program_invocation_name, '/');
    REQUIRE(name && g_str_has_prefix(name, "/fuzz_"));
    g_autofree char *folder =
        g_build_filename(test_source_path("tests/fuzz"), name + strlen("/fuzz_"), NULL);
    g_autoptr(GDir) inputs = g_dir_open(folder, 0, NULL);
    for (const char *input; inputs && (input = g_dir_read_name(inputs));) {
        g_autofree char *path = g_build_filename(folder, input, NULL);
        g_autofree char *text = NULL;
        size_t size = 0;
        REQUIRE(g_file_get_contents(path, &text, &size, NULL));
        /* Without the final NUL, so that the sanitizers see a read past the end. */
        g_autofree uint8_t *bytes = g_memdup2(text, size);
        printf("    %s\n", input);
        CHECK_RANGE(LLVMFuzzerTestOneInput(size ? bytes : (const uint8_t *)"", size), -1, 0);
    }
}
