#include "program/symbols/symbols.h"
#include "core/base/compiler.h"
#include "harness/suite.h"
#include "support/os/file.h"
#include "tools/snes-bench/rom.h"
#include <stdlib.h>
#include <string.h>

static struct symbols *parse(const char *text)
{
    ml_error error;
    struct symbols *symbols = symbols_parse(NULL, text, strlen(text), "game.sym", &error);
    ck_assert_msg(symbols, "%s", error.message);
    return symbols;
}

static struct symbols *load(const char *path)
{
    ml_error error;
    struct symbols *symbols = symbols_load(test_path(path), &error);
    ck_assert_msg(symbols, "%s", error.message);
    return symbols;
}

static uint16_t address_of(const struct symbols *symbols, const char *name)
{
    uint16_t address;
    ck_assert_msg(symbols_find(symbols, name, &address), "%s", name);
    return address;
}

static void expect_place(const struct symbols *symbols, uint32_t address, const char *expected)
{
    char place[SYMBOL_PLACE_SIZE];
    ck_assert_str_eq(symbols_place(symbols, address, place, sizeof place), expected);
}

static void expect_refusal(const void *data, size_t size, const char *message)
{
    ml_error error;
    ck_assert(!symbols_parse(NULL, data, size, "game.sym", &error));
    ck_assert_msg(strstr(error.message, "game.sym: ") && strstr(error.message, message), "%s",
                  error.message);
}

static const char *const label_files[] = {
    "al 000200 .Start\nal 000080 .Count\n",
    "al C:0200 .Start\r\nal C:0080 .Count",
    "Start                    EQU 512\nCount                    EQU 128\nHuge EQU 70000\n",
    "\xEF\xBB\xBFStart EQU $00000200\nCount\t\tEQU $80 ; a comment\n\x1A",
    "Start = $0200\nCount=$80\n",
    "mads 2.1.5\nLabel table:\n00\t0200\tStart\n00\t0080\tCount\nFFF9\t0204\tM\n",
    "mads 2.1.8\nmy game.asm -t:a.lab \nLabel table:\n00\t0200\tStart\n00\t0080\tCount\n",
    "[labels]\n00:0200 Start\n00:0080 Count\n",
    "00000200 T Start\n00000080 B Count\n         U missing\n",
};

START_TEST(each_label_format_gives_the_same_table)
{
    struct symbols *symbols = parse(label_files[_i]);
    ck_assert_uint_eq(symbols_count(symbols), 2);
    ck_assert_uint_eq(address_of(symbols, "Start"), 0x200);
    ck_assert_uint_eq(address_of(symbols, "count"), 0x80);
    expect_place(symbols, 0x20C, "Start+12");
    expect_place(symbols, 0x100, "");
    symbols_free(symbols);
}
END_TEST

START_TEST(names_are_found_in_order_of_exactness)
{
    struct symbols *symbols = parse(
        "al 200 ._main\nal 210 .Main\nal 204 .@loop\nal 220 .__BSS_SIZE__\nal 230 .e\033[2J\n");
    ck_assert_uint_eq(address_of(symbols, "main"), 0x200);
    ck_assert_uint_eq(address_of(symbols, "MAIN"), 0x210);
    ck_assert_uint_eq(address_of(symbols, "matha"), 0xFC55);
    expect_place(symbols, 0x206, "_main+6");
    expect_place(symbols, 0x220, "Main+16");
    expect_place(symbols, 0x230, "e\\x1B[2J");
    ck_assert_str_eq(symbols_suggest(symbols, "mian"), "main");
    symbols_free(symbols);
}
END_TEST

/* ld65 writes both files in one link, so each checks the reader of the other. */
START_TEST(a_debug_file_agrees_with_its_label_file)
{
    struct symbols *debug = load("lynxrom/examples/dot-product.dbg");
    struct symbols *labels = load("lynxrom/examples/dot-product.sym");
    static const char *const names[] = {"main", "dot_product", "total", "print", "pushax"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint16_t address = address_of(labels, names[i]);
        ck_assert_uint_eq(address_of(debug, names[i]), address);
        ck_assert_uint_eq(symbols_function(debug, address + 1)->address, address);
    }
    symbols_free(debug);
    symbols_free(labels);
}
END_TEST

START_TEST(lines_lead_to_code_and_back)
{
    struct symbols *symbols = load("lynxrom/examples/dot-product.dbg");
    struct source_line at_main, found;
    ml_error error;
    ck_assert(symbols_line_at(symbols, address_of(symbols, "main") + 1, &at_main));
    ck_assert(at_main.is_c);
    ck_assert_str_eq(path_base(at_main.file), "dot-product.c");
    /* The line before has only the function's brace. */
    ck_assert(symbols_find_line(symbols, "dot-product.c", at_main.number - 1, &found, &error));
    ck_assert_uint_eq(found.start, address_of(symbols, "main"));
    ck_assert_uint_eq(found.number, at_main.number);
    ck_assert(!symbols_line_at(symbols, address_of(symbols, "pushax"), &found));
    ck_assert(!symbols_find_line(symbols, "product.c", 1, &found, &error));
    ck_assert(!symbols_find_line(symbols, "dot-product.c", 9999, &found, &error));
    symbols_free(symbols);
}
END_TEST

START_TEST(an_elf_file_gives_its_symbols)
{
    struct bytes file;
    ck_assert(
        file_read(test_path("tests/program/symbols/fuzz_symbols.seeds/elf"), MIB, &file, NULL));
    struct symbols *symbols = symbols_parse(NULL, file.data, file.size, "game.elf", NULL);
    ck_assert_uint_eq(address_of(symbols, "count"), 0x80);
    ck_assert_uint_eq(address_of(symbols, "__stack"), 0x204);
    expect_place(symbols, 0x204, "main+4");
    expect_place(symbols, 0x208, "");
    symbols_free(symbols);
    expect_refusal(file.data, file.size - 1, "cut short");
    file.data[18] = 3; /* e_machine: the 80386 */
    expect_refusal(file.data, file.size, "not for the 6502");
    free(file.data);
}
END_TEST

START_TEST(a_bad_file_is_refused_with_its_line)
{
    struct bytes file;
    static const char mixed[] = "al 200 .a\n\nlda #1\n";
    expect_refusal(mixed, strlen(mixed), "line 3: \"lda #1\" is not a label");
    expect_refusal("a\0b", 3, "line 1");
    expect_refusal("", 0, "no symbols");
    ck_assert(file_read(test_path("lynxrom/examples/stale-sign.dbg"), MIB, &file, NULL));
    char *symbol_records = strstr((char *)file.data, "\nsym\t");
    expect_refusal(file.data, (size_t)(symbol_records - (char *)file.data), "cut short");
    free(file.data);
}
END_TEST

static const char *const far_files[] = {
    "al 808000 .reset\nal 7E0010 .count\n",
    "; wla\n[information]\nversion 2\n[labels]\n80:8000 reset\n80:8004 :neg_1_0\n7e:0010 count\n"
    "[definitions]\n00000002 size\n",
    "00808000 reset ; no$sns\r\n00808100 .byt:0010\r\n7E0010 count",
    "version major=2,minor=0\nseg id=0,name=\"CODE\",start=0x808000,size=9\n"
    "sym id=0,name=\"reset\",val=0x808000,seg=0,type=lab\n"
    "sym id=1,name=\"count\",val=0x7E0010,type=lab\n",
};

START_TEST(each_far_format_gives_the_same_labels)
{
    struct snes_rom rom = {.size = 1 << 16, .layout = SNES_LOROM};
    struct address_space space = snes_address_space(&rom);
    char path[32];
    snprintf(path, sizeof path, "far-%d.sym", _i);
    ck_assert(file_write(path, far_files[_i], strlen(far_files[_i]), NULL));
    struct symbols *symbols = symbols_load_in(&space, path, NULL);
    remove(path);
    struct code_place place;
    ck_assert_uint_eq(symbols_count(symbols), 2);
    ck_assert(symbols_find_place(symbols, "reset", &place) && place.address == 0x808000);
    ck_assert(symbols_find_place(symbols, "rdmpyl", &place) && place.address == 0x4216);
    ck_assert(!symbols_find_place(symbols, "MATHA", &place));
    expect_place(symbols, 0x808003, "reset+3");
    expect_place(symbols, 0x008003, "reset+3");
    expect_place(symbols, 0x818003, "");
    expect_place(symbols, 0x000010, "count");
    expect_place(symbols, 0x7F0010, "");
    symbols_free(symbols);
}
END_TEST

START_TEST(the_format_tells_the_toolchain)
{
    struct symbols *tables[] = {NULL, parse("al 000200 ._main"), parse("00000200 T main"),
                                parse("Start EQU 512"), parse("al C:0200 .main")};
    const enum toolchain expected[] = {TOOLCHAIN_UNKNOWN, TOOLCHAIN_CC65, TOOLCHAIN_LLVM_MOS,
                                       TOOLCHAIN_OTHER, TOOLCHAIN_OTHER};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        ck_assert_int_eq(symbols_toolchain(tables[i]), expected[i]);
        symbols_free(tables[i]);
    }
}
END_TEST

START_TEST(the_user_names_an_address)
{
    struct symbols *symbols = parse("Start EQU $200\nData EQU $300\n");
    ck_assert(symbols_name_address(symbols, "inner", 0x210, NULL));
    expect_place(symbols, 0x212, "inner+2");
    ck_assert(symbols_name_address(symbols, "inner", 0x220, NULL));
    expect_place(symbols, 0x212, "Start+18");
    ck_assert_uint_eq(address_of(symbols, "inner"), 0x220);
    ck_assert(symbols_name_address(symbols, "level", 0x300, NULL));
    expect_place(symbols, 0x300, "level");
    ck_assert(!symbols_name_address(symbols, "Start", 0x210, NULL));
    ck_assert(!symbols_name_address(symbols, "MATHA", 0x210, NULL));
    symbols_free(symbols);
}
END_TEST

START_TEST(too_many_symbols_are_refused)
{
    static const char line[] = "a=1\n";
    size_t size = (SYMBOL_RECORD_LIMIT + 1) * strlen(line);
    char *text = malloc(size);
    for (size_t i = 0; i < size; i++)
        text[i] = line[i % strlen(line)];
    expect_refusal(text, size, "which is the limit");
    free(text);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("symbols");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, each_label_format_gives_the_same_table, 0, COUNT_OF(label_files));
    tcase_add_test(cases, names_are_found_in_order_of_exactness);
    tcase_add_test(cases, a_debug_file_agrees_with_its_label_file);
    tcase_add_test(cases, lines_lead_to_code_and_back);
    tcase_add_test(cases, an_elf_file_gives_its_symbols);
    tcase_add_test(cases, a_bad_file_is_refused_with_its_line);
    tcase_add_loop_test(cases, each_far_format_gives_the_same_labels, 0, COUNT_OF(far_files));
    tcase_add_test(cases, the_format_tells_the_toolchain);
    tcase_add_test(cases, the_user_names_an_address);
    tcase_add_test(cases, too_many_symbols_are_refused);
    suite_add_tcase(suite, cases);
    return suite;
}
