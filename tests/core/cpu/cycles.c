/* What the instructions cost. */
#include "core/base/compiler.h"
#include "core/cpu/flat.h"
#include "harness/suite.h"
#include <string.h>

enum { ORIGIN = 0x2001 };

static struct flat flat;

static void load(uint16_t origin, const char *code, size_t size, bool page_mode)
{
    memset(flat.ram, 0, sizeof flat.ram);
    memcpy(flat.ram + origin, code, size);
    flat_start(&flat, origin, true);
    flat.cpu.page_mode = page_mode;
    flat.cpu.page_open = page_mode;
}

/* Rockwell's R65C02 table, a row for each high nibble. All flags, operands and indexes are 0, so
 * BPL, BVC, BCC, BNE, BRA and BBR are taken, and nothing crosses a page. The table gives
 * INC and DEC abs,x 7 cycles, but captures of a Lynx II show 6. */
static const char *const data_sheet_cycles[16] = {
    "7621535532216466", "3551546524216466", "6621335542214466", "2551446524214466",
    "6621335532213466", "3551446524318466", "6621335542216466", "2551446524416466",
    "3621333522214445", "3651444525214555", "2621333522214445", "2551444524214445",
    "2621335522214465", "3551446524314465", "2621335522214465", "2551446524414465",
};

START_TEST(cycles_follow_the_data_sheet)
{
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        load(ORIGIN, &(char){(char)opcode}, 1, false);
        unsigned cycles = (unsigned)(data_sheet_cycles[opcode / 16][opcode % 16] - '0');
        unsigned ticks = flat_run(&flat, 0);
        ck_assert_msg(ticks == 5 * cycles, "opcode %02X takes %u ticks", opcode, ticks);
    }
}
END_TEST

static const struct {
    const char *name, code[4];
    uint8_t flags;
    unsigned cycles;
} extra_cycles[] = {
    {"lda abs,x across a page", "\xBD\xFF\x30", 0, 5},
    {"lda abs,y across a page", "\xB9\xFF\x30", 0, 5},
    {"sta abs,x across a page", "\x9D\xFF\x30", 0, 5},
    {"asl abs,x across a page", "\x1E\xFF\x30", 0, 7},
    {"dec abs,x across a page", "\xDE\xFF\x30", 0, 7},
    {"bra across a page", "\x80\x80", 0, 4},
    {"decimal adc", "\x69\x01", CPU_FLAG_D, 3},
    {"decimal sbc", "\xE9\x01", CPU_FLAG_D, 3},
};

START_TEST(page_crossings_and_decimal_mode_cost_a_cycle)
{
    load(ORIGIN, extra_cycles[_i].code, 3, false);
    flat.cpu.x = flat.cpu.y = 1;
    flat.cpu.p = extra_cycles[_i].flags;
    ck_assert_msg(flat_run(&flat, 0) == 5 * extra_cycles[_i].cycles, "%s", extra_cycles[_i].name);
}
END_TEST

/* From captures of a Lynx II's bus, and from drhelius's page-mode guide. X is 1. */
static const struct {
    uint16_t origin;
    char code[10];
    unsigned ticks[3];
    bool irq;
} page_mode_examples[] = {
    {0x043F, "\x03\x03\x03", {4, 5, 4}, false},
    {0x200D, "\xA2\xAA\xA2\xBB\xA2\xCC", {8, 9, 8}, false},
    {0x2008, "\xAD\xCC\x2A\xAD\xCC\x2A\xAD\xCC\x2A", {17, 18, 19}, false},
    {0x2001, "\xB0\x02\xA2\x11\x03", {8, 8, 4}, false},
    {0x2001,
     "\x8F\x00\x00\x03\x03",
     {23, 5, 4},
     false},                                     /* inferred: the guide has 4 after a bit branch */
    {0x02BE, "\xEA\xEA\xEA", {8, 10, 8}, false}, /* $02BF is read twice */
    {0x2001,
     "\xBD\xFF\x30\x9D\x00\x30\xEA",
     {22, 23, 9},
     false}, /* indexing is no page-mode cycle */
    {0x2001, "\xEA\xEA\xAD\x00\x30", {8, 9, 19}, true},
};

START_TEST(page_mode_follows_the_captures)
{
    for (enum cpu_hooks hooks = NO_HOOKS; hooks <= ALL_HOOKS; hooks++) {
        load(page_mode_examples[_i].origin, page_mode_examples[_i].code, 9, true);
        flat.cpu.x = 1;
        flat.bus.hooks = hooks;
        flat.bus.irq_seen = page_mode_examples[_i].irq;
        for (unsigned i = 0; i < 3; i++)
            ck_assert_uint_eq(flat_run(&flat, 0), page_mode_examples[_i].ticks[i]);
    }
}
END_TEST

START_TEST(a_lynx_1_skips_bit_instructions_in_one_cycle)
{
    load(ORIGIN, &(char){(char)(_i * 8 + 7)}, 1, true);
    flat.cpu.has_bit_instructions = false;
    ck_assert_uint_eq(flat_run(&flat, 0), 4);
    ck_assert_uint_eq(flat.cpu.pc, ORIGIN + 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("CPU cycles");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, cycles_follow_the_data_sheet);
    tcase_add_loop_test(tests, page_crossings_and_decimal_mode_cost_a_cycle, 0,
                        COUNT_OF(extra_cycles));
    tcase_add_loop_test(tests, page_mode_follows_the_captures, 0, COUNT_OF(page_mode_examples));
    tcase_add_loop_test(tests, a_lynx_1_skips_bit_instructions_in_one_cycle, 0, 32);
    suite_add_tcase(suite, tests);
    return suite;
}
