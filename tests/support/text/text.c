/* The readers of numbers and text. */
#include "support/text/text.h"
#include "harness/suite.h"
#include "support/os/file.h"
#include "support/text/lines.h"
#include "support/text/number.h"
#include <stdlib.h>

START_TEST(numbers_reach_their_limits_and_no_further)
{
    uint64_t value;
    ck_assert(parse_hex("$00ffffFFFFffffFFFF", 64, &value, NULL) && value == UINT64_MAX);
    ck_assert(!parse_hex("10000000000000000", 64, &value, NULL));
    ck_assert(!parse_hex("0x", 8, &value, NULL) && !parse_hex("", 8, &value, NULL));
    ck_assert(parse_signed_hex("-80", 8, &value, NULL) && value == 0x80);
    ck_assert(parse_signed_hex("-1", 64, &value, NULL) && value == UINT64_MAX);
    ck_assert(!parse_signed_hex("-81", 8, &value, NULL) &&
              !parse_signed_hex("--1", 8, &value, NULL));
    ck_assert(!parse_decimal("18446744073709551616", UINT64_MAX, &value, NULL));
    ck_assert(parse_decimal_bits("-128", 8, &value, NULL) && value == 0x80);
    ck_assert(parse_decimal_bits("+255", 8, &value, NULL) && value == 0xFF);
    ck_assert(parse_decimal_bits("-$10", 8, &value, NULL) && value == 0xF0);
    ck_assert(!parse_decimal_bits("-129", 8, &value, NULL));
    ck_assert(!parse_decimal_bits("256", 8, &value, NULL));
    ck_assert(!parse_decimal_bits("1A", 8, &value, NULL));
    ck_assert(parse_seconds(".25", &value, NULL) && value == ML_TICKS_PER_SECOND / 4);
    ck_assert(!parse_seconds(".", &value, NULL) && !parse_seconds("1e3", &value, NULL));
}
END_TEST

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t size;
} encodings[] = {
    {BYTES("a\xC3\xA9\n\nz\n")},
    {BYTES("\xEF\xBB\xBF"
           "a\xC3\xA9\r\n\r\nz")},
    {BYTES("a\xC3\xA9\r\rz\r")},
    {BYTES("\xFF\xFE"
           "a\0\xE9\0\r\0\n\0\r\0\n\0z\0")},
    {BYTES("\xFE\xFF\0a\0\xE9\0\n\0\n\0z\0\n")},
};

START_TEST(every_encoding_gives_the_same_lines)
{
    static const char *const expected[] = {"a\xC3\xA9", "", "z"};
    struct line_reader *reader =
        lines_from_memory("x", encodings[_i].bytes, encodings[_i].size, 80);
    struct line line;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_int_eq(lines_next(reader, &line, NULL), LINE_READ);
        ck_assert_str_eq(line.text, expected[i]);
        ck_assert_uint_eq(line.number, i + 1);
    }
    ck_assert_int_eq(lines_next(reader, &line, NULL), LINE_END);
    lines_close(reader);
}
END_TEST

/* Wherever the reader's buffer ends, it cuts one of these pairs of surrogates in two. */
START_TEST(utf16_is_read_across_buffers)
{
    enum { FACES = 40000 };
    static uint8_t wide[2 + 4 * FACES] = {0xFF, 0xFE};
    for (size_t i = 2; i < sizeof wide; i++)
        wide[i] = (const uint8_t[]){0x3D, 0xD8, 0x00, 0xDE}[(i - 2) % 4];
    struct line_reader *reader = lines_from_memory("x", wide, sizeof wide, MIB);
    struct line line;
    ck_assert_int_eq(lines_next(reader, &line, NULL), LINE_READ);
    ck_assert_uint_eq(line.length, sizeof wide - 2);
    ck_assert(memcmp(line.text, "\xF0\x9F\x98\x80", 4) == 0 &&
              memcmp(line.text, line.text + 4, line.length - 4) == 0);
    lines_close(reader);

    wide[5] = 0; /* a surrogate without its pair */
    reader = lines_from_memory("x", wide, sizeof wide, MIB);
    ck_assert_int_eq(lines_next(reader, &line, NULL), LINE_FAILED);
    lines_close(reader);
}
END_TEST

START_TEST(odd_spaces_become_plain)
{
    char text[] = "a\u00A0b\u202F\u3000\u200Bc\uFEFF\u00E9\xA0\xE2\x80";
    ck_assert_uint_eq(text_tidy(text, strlen(text)), 11);
    ck_assert_str_eq(text, "a b  c\u00E9\xA0\xE2\x80");
}
END_TEST

START_TEST(unsafe_text_is_spelled_out)
{
    char out[64];
    ck_assert_str_eq(text_safe(out, sizeof out, "\xC3\xA9\t\x1B\n\xC2\x9B\xC0\x80\xE2\x80\xA8"),
                     "\xC3\xA9 \\x1B\\x0A\\xC2\\x9B\\xC0\\x80\\xE2\\x80\\xA8");
    ck_assert_str_eq(text_safe(out, 7, "ab\xC3\xA9xyz"), "ab...");
}
END_TEST

START_TEST(extensions_are_replaced)
{
    static const char *const cases[][2] = {{"a/b.lnx", "a/b.sav"},
                                           {"a.d/b", "a.d/b.sav"},
                                           {"b.v2.LNX.GZ", "b.v2.sav"},
                                           {".b", ".b.sav"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *path = path_with_extension(cases[i][0], ".sav");
        ck_assert_str_eq(path, cases[i][1]);
        free(path);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("text");
    TCase *all = tcase_create("all");
    tcase_add_test(all, numbers_reach_their_limits_and_no_further);
    tcase_add_loop_test(all, every_encoding_gives_the_same_lines, 0, COUNT_OF(encodings));
    tcase_add_test(all, utf16_is_read_across_buffers);
    tcase_add_test(all, odd_spaces_become_plain);
    tcase_add_test(all, unsafe_text_is_spelled_out);
    tcase_add_test(all, extensions_are_replaced);
    suite_add_tcase(suite, all);
    return suite;
}
