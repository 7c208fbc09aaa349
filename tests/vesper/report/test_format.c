#include <glib.h>
#include <math.h>

#include "tests/harness/harness.h"
#include "vesper/report/format.h"

static const char *written(void (*write)(FILE *, const char *), const char *text)
{
    write(test_capture(), text);
    return test_captured();
}

TEST(numbers_have_fixed_decimals_and_no_minus_zero)
{
    char text[VESPER_NUMBER_BYTES];
    CHECK_TEXT(vesper_format_number(text, 1234.5678, 2), "1234.57");
    CHECK_TEXT(vesper_format_number(text, -0.0004, 3), "0.000");
    CHECK_TEXT(vesper_format_number(text, -2.6, 0), "-3");
    CHECK_TEXT(vesper_format_number(text, 1e300, 1), "1.0e+300");
    CHECK_TEXT(vesper_format_number(text, 0.5, 40), "0.500000000");
    CHECK_TEXT(vesper_format_number(text, -HUGE_VAL, 1), "-inf");
}

TEST(text_stays_text_in_html)
{
    CHECK_TEXT(written(vesper_write_html, "<a b=\"c\">'&\a\u00e9"),
               "&lt;a b=&quot;c&quot;&gt;&#39;&amp; \u00e9");
}

TEST(text_stays_text_in_a_spreadsheet)
{
    CHECK_TEXT(written(vesper_write_csv, "plain name"), "plain name");
    CHECK_TEXT(written(vesper_write_csv, "a;\"b\""), "\"a;\"\"b\"\"\"");
    CHECK_TEXT(written(vesper_write_csv, " =SUM(A1)"), "' =SUM(A1)");
    CHECK_TEXT(written(vesper_write_csv, "@a,b"), "\"'@a,b\"");
}

TEST(text_stays_text_in_a_script_and_on_a_terminal)
{
    CHECK_TEXT(written(vesper_write_json, "</script>\"\\\n\t\u2028"),
               "\"\\u003c/script>\\\"\\\\\\n\\u0009\\u2028\"");
    CHECK_TEXT(written(vesper_write_plain, "a\033[2J\nb\xc2\x9b"), "a [2J b ");
}

TEST(broken_utf8_never_gets_through)
{
    /* Latin-1, cut short, overlong, a surrogate and past the last code point. */
    static const char *const broken[] = {"caf\xe9", "\xe2\x82", "\xc0\xbc", "\xed\xa0\x80",
                                         "\xf4\x90\x80\x80"};
    for (size_t i = 0; i < G_N_ELEMENTS(broken); i++) {
        const char *text = written(vesper_write_html, broken[i]);
        CHECK(g_utf8_validate(text, -1, NULL));
        CHECK_CONTAINS(text, "\ufffd");
    }
}

TEST(width_counts_columns_not_bytes)
{
    CHECK_INT(vesper_text_width("Zoe\u0308"), 3);
    CHECK_INT(vesper_text_width("\u78c1\u76d8"), 4);
}
