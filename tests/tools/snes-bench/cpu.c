/* The 65C816 alone, on 16 MiB of RAM. Cycles are from WDC's data sheet: the opcode matrix and its
 * notes, and the table of instruction operation. */
#include "tools/snes-bench/cpu.h"
#include "core/base/compiler.h"
#include "harness/suite.h"
#include "tools/snes-bench/disassemble.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { START = 0x128000, M = P816_SHORT_A, X = P816_SHORT_INDEX };

static uint8_t memory[CPU816_ADDRESS_MASK + 1];
static struct cpu816 cpu;
static unsigned cycles, fetches, irq_cycle;
static char bus_log[256];

static void log_cycle(const char *kind, uint32_t address)
{
    size_t length = strlen(bus_log);
    snprintf(bus_log + length, sizeof bus_log - length, strchr("rw", *kind) ? "%s%s%X" : "%s%s",
             length ? " " : "", kind, (unsigned)address);
    if (++cycles == irq_cycle)
        cpu.irq = true;
}

static uint8_t fetch(void *context, uint32_t address)
{
    (void)context;
    log_cycle("f", address);
    fetches++;
    return memory[address];
}

static uint8_t read_byte(void *context, uint32_t address)
{
    (void)context;
    log_cycle("r", address);
    return memory[address];
}

static void write_byte(void *context, uint32_t address, uint8_t value)
{
    (void)context;
    log_cycle("w", address);
    memory[address] = value;
}

static void idle(void *context)
{
    (void)context;
    log_cycle("-", 0);
}

static void start(unsigned status)
{
    cpu = (struct cpu816){.s = 0x1F0,
                          .pc = START & 0xFFFF,
                          .program_bank = START >> 16,
                          .data_bank = 0x34,
                          .p = (uint8_t)status,
                          .bus = {fetch, read_byte, write_byte, idle, NULL}};
    cycles = fetches = irq_cycle = 0;
    *bus_log = '\0';
    memset(memory, 0, 0x400);
}

/* Cycles and lengths */

/* With 8-bit registers in native mode; no branch taken but BRA, and no page crossed. */
static const char base_cycles[] = "8684535632246465"
                                  "2557546624226475"
                                  "6684335642254465"
                                  "2557446624224475"
                                  "7624735632233465"
                                  "2557746624324475"
                                  "6664335642265465"
                                  "2557446624426475"
                                  "3644333622234445"
                                  "2657444625224555"
                                  "2624333622244445"
                                  "2557444624224445"
                                  "2634335622234465"
                                  "2557646624336475"
                                  "2634335622234465"
                                  "2557546624428475";
/* What a 16-bit A adds. */
static const char wide_a_cycles[] = "0101212101002121"
                                    "0111212101002121"
                                    "0101112101001121"
                                    "0111112101001121"
                                    "0101012111000121"
                                    "0111012101000121"
                                    "0101112111000121"
                                    "0111112101000121"
                                    "0101010101000101"
                                    "0111010101001111"
                                    "0101010101000101"
                                    "0111010101000101"
                                    "0101012101000121"
                                    "0111012101000121"
                                    "0101012101000121"
                                    "0111012101000121";
/* What 16-bit indexes add: a byte more, or an indexed read that no longer saves its cycle. */
static const char wide_index_cycles[] = "0000000000000000"
                                        "0100000001000100"
                                        "0000000000000000"
                                        "0100000001001100"
                                        "0000000000000000"
                                        "0100000001100100"
                                        "0000000000000000"
                                        "0100000001100100"
                                        "0000101000001010"
                                        "0000101000000000"
                                        "1010101000001010"
                                        "0100101001002120"
                                        "1000100000001000"
                                        "0100000001100100"
                                        "1000100000001000"
                                        "0100000001100100";
/* What a direct page that is off a page's start adds. */
static const char direct_cycles[] = "0100111100000000"
                                    "0110111100000000"
                                    "0100111100000000"
                                    "0110111100000000"
                                    "0100011100000000"
                                    "0110011100000000"
                                    "0100111100000000"
                                    "0110111100000000"
                                    "0100111100000000"
                                    "0110111100000000"
                                    "0100111100000000"
                                    "0110111100000000"
                                    "0100111100000000"
                                    "0110111100000000"
                                    "0100111100000000"
                                    "0110011100000000";

static void check_cycles(uint8_t opcode, bool wide_a, bool wide_index, bool off_page,
                         bool emulation)
{
    static const uint8_t branch_flags[] = {P816_NEGATIVE, P816_OVERFLOW, P816_CARRY, P816_ZERO};
    bool branches_if_clear = (opcode & 0x3F) == 0x10;
    start((wide_a ? 0U : M) | (wide_index ? 0U : X) |
          (branches_if_clear ? branch_flags[opcode >> 6] : 0));
    cpu.d = off_page;
    cpu.emulation = emulation;
    memcpy(memory + START, (uint8_t[]){opcode, 0x10, 0x20, 0x30}, CPU816_LONGEST_INSTRUCTION);
    char text[32];
    unsigned length = cpu816_disassemble(memory + START, &cpu, NULL, NULL, text, sizeof text);
    cpu816_step(&cpu);

    int expected = base_cycles[opcode] - '0' + wide_a * (wide_a_cycles[opcode] - '0') +
                   wide_index * (wide_index_cycles[opcode] - '0') +
                   off_page * (direct_cycles[opcode] - '0') -
                   (emulation && (opcode == 0x00 || opcode == 0x02 || opcode == 0x40));
    ck_assert_msg((int)cycles == expected, "%s takes %u cycles, not %d", text, cycles, expected);
    ck_assert_msg(fetches == length - (opcode == OP816_wdm_SIGNATURE),
                  "%s fetches %u bytes, not %u", text, fetches, length);
}

START_TEST(every_opcode_takes_its_cycles)
{
    for (unsigned opcode = 0; opcode <= UINT8_MAX; opcode++) {
        for (unsigned kind = 0; kind < 8; kind++)
            check_cycles((uint8_t)opcode, kind & 1, kind & 2, kind & 4, false);
        check_cycles((uint8_t)opcode, false, false, false, true);
        check_cycles((uint8_t)opcode, false, false, true, true);
    }
}
END_TEST

/* Cases. A state is words such as a=1234 for a register, or 10=3456 for bytes at an address. */

static void apply(const char *state, bool compares)
{
    for (const char *word = state; *word; word += strspn(word, " ")) {
        const char *equals = strchr(word, '=');
        char *end;
        uint32_t value = (uint32_t)strtoul(equals + 1, &end, 16), found;
        uint16_t *const words[] = {&cpu.a, &cpu.x, &cpu.y, &cpu.s, &cpu.d};
        const char *names = "axysd", *name = strchr(names, *word);
        if (name) {
            found = *words[name - names];
            *words[name - names] = (uint16_t)value;
        } else if (*word == 'p' || *word == 'b') {
            uint8_t *byte = *word == 'p' ? &cpu.p : &cpu.data_bank;
            found = *byte;
            *byte = (uint8_t)value;
        } else if (*word == 'e') {
            found = cpu.emulation;
            cpu.emulation = value;
        } else if (*word == '@') {
            found = cpu816_place(&cpu);
        } else {
            uint8_t *bytes = memory + strtoul(word, NULL, 16);
            found = 0;
            for (ptrdiff_t shift = 4 * (end - equals - 3); shift >= 0; shift -= 8) {
                found = found << 8 | *bytes;
                *bytes++ = (uint8_t)(value >> shift);
            }
        }
        ck_assert_msg(!compares || found == value, "in %s, %c... is %X", state, *word,
                      (unsigned)found);
        word = end;
    }
}

static const struct {
    const char *code, *text, *before, *after, *bus;
} cases[] = {
    /* Each addressing mode, with 16-bit registers. f is a fetch, and - an internal cycle. */
    {"A93412", "lda #$1234", "", "a=1234 p=00", "f f f"},
    {"A5FF", "lda $FF", "d=FF00 FFFF=34 0=92", "a=9234 p=80", "f f rFFFF r0"},
    {"B510", "lda $10,x", "d=0101 x=1000", "p=02", "f f - - r1111 r1112"},
    {"9610", "stx $10,y", "x=ABCD y=2", "12=CDAB", "f f - w12 w13"},
    {"B210", "lda ($10)", "10=FFFF", "", "f f r10 r11 r34FFFF r350000"},
    {"A110", "lda ($10,x)", "x=2 12=0020", "", "f f - r12 r13 r342000 r342001"},
    {"B110", "lda ($10),y", "y=FFFF 10=0020", "", "f f r10 r11 - r351FFF r352000"},
    {"A710", "lda [$10]", "10=002056", "", "f f r10 r11 r12 r562000 r562001"},
    {"B710", "lda [$10],y", "y=2 10=FFFFFF", "", "f f r10 r11 r12 r1 r2"},
    {"9D0020", "sta $2000,x", "p=30 x=1", "", "f f f - w342001"},
    {"B9FF20", "lda $20FF,y", "p=30 y=1", "", "f f f - r342100"},
    {"BF002056", "lda $562000,x", "x=E000", "", "f f f f r570000 r570001"},
    {"A302", "lda $02,s", "", "", "f f - r1F2 r1F3"},
    {"B302", "lda ($02,s),y", "y=1 1F2=0020", "", "f f - r1F2 r1F3 - r342001 r342002"},
    {"EE0020", "inc $2000", "342000=FF7F", "342000=0080 p=80",
     "f f f r342000 r342001 - w342001 w342000"},
    {"4207", "wdm $07", "", "@=128002", "f -"},
    /* Jumps, calls and interrupts */
    {"80FE", "bra $8000", "", "@=128000", "f f -"},
    {"F0F0", "beq $7FF2", "p=32 e=1", "@=127FF2", "f f - -"},
    {"F0F0", "beq $7FF2", "p=32", "@=127FF2", "f f -"},
    {"82FD7F", "brl $0000", "", "@=120000", "f f f -"},
    {"6CFF10", "jmp ($10FF)", "10FF=3412", "@=121234", "f f f r10FF r1100"},
    {"7CFFFF", "jmp ($FFFF,x)", "x=2 120001=3412", "@=121234", "f f f - r120001 r120002"},
    {"DC0010", "jml [$1000]", "1000=563412", "@=123456", "f f f r1000 r1001 r1002"},
    {"5C214365", "jml $654321", "", "@=654321", "f f f f"},
    {"203412", "jsr $1234", "", "@=121234 1EF=0280", "f f f - w1F0 w1EF"},
    {"FC0090", "jsr ($9000,x)", "129000=3412", "@=121234 1EF=0280",
     "f f w1F0 w1EF f - r129000 r129001"},
    {"22214365", "jsl $654321", "", "@=654321 1EE=038012", "f f f w1F0 - f w1EF w1EE"},
    {"60", "rts", "1F1=FFFF", "@=120000", "f - - r1F1 r1F2 -"},
    {"6B", "rtl", "1F1=FFFF65", "@=650000", "f - - r1F1 r1F2 r1F3"},
    {"40", "rti", "x=1234 1F1=10214365", "@=654321 x=34", "f - - r1F1 r1F2 r1F3 r1F4"},
    {"0007", "brk $07", "p=08 FFE6=3412", "@=1234 p=04 1ED=08028012",
     "f f w1F0 w1EF w1EE w1ED rFFE6 rFFE7"},
    {"0007", "brk $07", "p=30 e=1", "1EE=300280", "f f w1F0 w1EF w1EE rFFFE rFFFF"},
    {"0207", "cop $07", "p=30 e=1", "", "f f w1F0 w1EF w1EE rFFF4 rFFF5"},
    /* The stack, and block moves */
    {"F43412", "pea $1234", "", "1EF=3412", "f f f w1F0 w1EF"},
    {"620010", "per $9003", "", "1EF=0390", "f f f - w1F0 w1EF"},
    {"545678", "mvn #$78,#$56", "a=1 x=FFFF y=5", "a=0 x=0 y=6 b=56 @=128000",
     "f f f r78FFFF w560005 - -"},
    {"445678", "mvp #$78,#$56", "p=30 y=5", "a=FFFF x=FF y=4 @=128003",
     "f f f r780000 w560005 - -"},
    /* What wraps in emulation mode, as gilyon's cputest has it */
    {"B5FF", "lda $FF,x", "p=30 e=1 d=200 x=2", "", "f f - r201"},
    {"B5FF", "lda $FF,x", "p=30 e=1 d=201 x=2", "", "f f - - r302"},
    {"B2FF", "lda ($FF)", "p=30 e=1 d=200", "", "f f r2FF r200 r340000"},
    {"A1F7", "lda ($F7,x)", "p=30 e=1 d=11A x=EE", "", "f f - - r2FF r200 r340000"},
    {"A7FF", "lda [$FF]", "p=30 e=1 d=200", "", "f f r2FF r300 r301 r0"},
    {"D4FF", "pei ($FF)", "p=30 e=1 s=100", "s=1FE", "f f rFF r100 w100 wFF"},
    {"68", "pla", "p=30 e=1 s=1FF", "s=100", "f - - r100"},
    {"AB", "plb", "p=30 e=1 s=1FF 200=80", "s=100 b=80 p=B0", "f - - r200"},
    {"2B", "pld", "p=30 e=1 s=1FF 200=3412", "s=101 d=1234", "f - - r200 r201"},
    {"203412", "jsr $1234", "p=30 e=1 s=100", "s=1FE", "f f f - w100 w1FF"},
    {"1B", "tcs", "p=30 e=1 a=1234", "s=134", NULL},
    {"C230", "rep #$30", "p=30 e=1", "p=30", NULL},
    {"FB", "xce", "p=01 x=1234 y=5678 s=2345", "e=1 p=30 x=34 y=78 s=145", NULL},
    /* Widths and flags */
    {"E210", "sep #$10", "x=1234 y=5678", "x=34 y=78 p=10", NULL},
    {"290F", "and #$0F", "p=20 a=12F0", "a=1200 p=22", NULL},
    {"090180", "ora #$8001", "a=0003", "a=8003 p=80", NULL},
    {"49FF", "eor #$FF", "p=20 a=120F", "a=12F0 p=A0", NULL},
    {"2410", "bit $10", "a=1 10=00C0", "p=C2", NULL},
    {"8900C0", "bit #$C000", "a=1", "p=02", NULL},
    {"0410", "tsb $10", "a=0101 10=0202", "10=0303 p=02", NULL},
    {"1410", "trb $10", "a=0101 10=0303", "10=0202 p=00", NULL},
    {"0A", "asl a", "p=21 a=12C0", "a=1280 p=A1", NULL},
    {"2A", "rol a", "p=01 a=4000", "a=8001 p=80", NULL},
    {"4A", "lsr a", "p=21 a=1301", "a=1300 p=23", NULL},
    {"6A", "ror a", "p=01 a=0002", "a=8001 p=80", NULL},
    {"3A", "dec a", "p=20 a=1200", "a=12FF p=A0", NULL},
    {"C90001", "cmp #$0100", "p=01 a=00FF", "p=80", NULL},
    {"E005", "cpx #$05", "p=10 x=5", "p=13", NULL},
    {"C00500", "cpy #$0005", "y=0105", "p=01", NULL},
    {"E8", "inx", "p=10 x=FF", "x=0 p=12", NULL},
    {"88", "dey", "", "y=FFFF p=80", NULL},
    {"AA", "tax", "p=20 a=8001", "x=8001 p=A0", NULL},
    {"98", "tya", "p=20 a=1234 y=8000", "a=1200 p=22", NULL},
    {"9B", "txy", "x=8000", "y=8000 p=80", NULL},
    {"BA", "tsx", "p=10", "x=F0 p=90", NULL},
    {"7B", "tdc", "p=20 d=8000", "a=8000 p=A0", NULL},
    {"EB", "xba", "a=8000", "a=0080 p=80", NULL},
    {"6410", "stz $10", "p=20 10=FFFF", "10=00FF", NULL},
    /* Decimal mode's V, and digits above 9, from Bruce Clark's tutorial on it */
    {"6900", "adc #$00", "p=29 a=79", "a=80 p=E8", NULL},
    {"690F", "adc #$0F", "p=28 a=0F", "a=14 p=28", NULL},
    {"E90F", "sbc #$0F", "p=29 a=00", "a=9B p=A8", NULL},
};

START_TEST(a_case)
{
    char code[32], text[32];
    start(0);
    snprintf(code, sizeof code, "%X=%s", START, cases[_i].code);
    apply(code, false);
    apply(cases[_i].before, false);
    cpu816_disassemble(memory + START, &cpu, NULL, NULL, text, sizeof text);
    ck_assert_str_eq(text, cases[_i].text);
    cpu816_step(&cpu);
    apply(cases[_i].after, true);
    if (cases[_i].bus)
        ck_assert_str_eq(bus_log, cases[_i].bus);
}
END_TEST

static unsigned to_digits(int value, int base)
{
    unsigned digits = 0;
    for (unsigned shift = 0; value > 0; shift += 4, value /= base)
        digits |= (unsigned)(value % base) << shift;
    return digits;
}

START_TEST(sums_agree_with_arithmetic)
{
    bool wide = _i & 1, decimal = _i & 2, subtracts = _i & 4;
    int base = decimal ? 10 : 16, range = wide ? base * base * base * base : base * base;
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        int a = (int)(test_random(&seed) % (unsigned)range),
            b = (int)(test_random(&seed) % (unsigned)range);
        int carry = round & 1, sum = subtracts ? a - b - !carry + range : a + b + carry;
        start((wide ? 0U : M) | (decimal ? P816_DECIMAL : 0U) | (unsigned)carry);
        cpu.a = (uint16_t)to_digits(a, base);
        memory[START] = subtracts ? OP816_sbc_IMMEDIATE_M : OP816_adc_IMMEDIATE_M;
        memory[START + 1] = (uint8_t)to_digits(b, base);
        memory[START + 2] = (uint8_t)(to_digits(b, base) >> 8);
        cpu816_step(&cpu);
        ck_assert_uint_eq(cpu.a, to_digits(sum % range, base));
        ck_assert_int_eq(cpu.p & P816_CARRY, sum >= range);
        int signed_a = a < range / 2 ? a : a - range, signed_b = b < range / 2 ? b : b - range;
        int signed_sum = subtracts ? signed_a - signed_b - !carry : signed_a + signed_b + carry;
        if (!decimal)
            ck_assert_int_eq(!!(cpu.p & P816_OVERFLOW),
                             signed_sum < -range / 2 || signed_sum >= range / 2);
    }
}
END_TEST

/* Interrupts */

static void run(const char *code, unsigned status, unsigned irq_after, unsigned steps)
{
    start(status);
    irq_cycle = irq_after;
    apply(code, false);
    while (steps-- > 0)
        cpu816_step(&cpu);
}

START_TEST(an_irq_must_come_before_the_last_cycle)
{
    run("128000=EAEA", 0, 1, 2);
    ck_assert_str_eq(bus_log, "f - r128001 - w1F0 w1EF w1EE w1ED rFFEE rFFEF");
    run("128000=EAEA", 0, 2, 2);
    ck_assert_str_eq(bus_log, "f - f -");
    run("128000=58EA", P816_NO_IRQ, 1, 3); /* CLI takes effect after the next instruction */
    apply("1ED=00028012", true);
}
END_TEST

START_TEST(a_masked_irq_ends_a_wait)
{
    run("128000=CBEA", P816_NO_IRQ, 5, 5);
    ck_assert_str_eq(bus_log, "f - - - - - - f -");
}
END_TEST

START_TEST(an_nmi_is_taken_once_and_pushes_no_b_flag)
{
    run("128000=EA FFFA=0010 1000=EAEA", M | X | P816_NO_IRQ, 0, 0);
    cpu.nmi = cpu.emulation = true;
    for (int i = 0; i < 4; i++)
        cpu816_step(&cpu);
    apply("@=1002 1EE=240180", true);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("65C816");
    TCase *all = tcase_create("all");
    tcase_add_test(all, every_opcode_takes_its_cycles);
    tcase_add_loop_test(all, a_case, 0, COUNT_OF(cases));
    tcase_add_loop_test(all, sums_agree_with_arithmetic, 0, 8);
    tcase_add_test(all, an_irq_must_come_before_the_last_cycle);
    tcase_add_test(all, a_masked_irq_ends_a_wait);
    tcase_add_test(all, an_nmi_is_taken_once_and_pushes_no_b_flag);
    suite_add_tcase(suite, all);
    return suite;
}
