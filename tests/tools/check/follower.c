/* The follower against the CPU itself: no bit that it leaves without a tag may depend on one that
 * had a tag. */
#include "tools/check/follower.h"

#include "core/cpu/disassemble.h"
#include "core/lynx/sandbox.h"
#include "harness/console.h"
#include "harness/suite.h"

enum { ROUTINE = 0x0300, LOW_BYTES = 0x0300, INSTRUCTIONS = 5, RTS = 0x60 };

static struct test_console console;
static struct sandbox *sandbox;
static struct follower follower;
static unsigned uses; /* bit N for `enum tag_use` N */
static uint64_t seed = 1;

static uint8_t random_byte(void)
{
    return (uint8_t)test_random(&seed);
}

static void note_use(void *context, enum tag_use use, value_tag tag, uint16_t address)
{
    (void)context, (void)tag, (void)address;
    uses |= 1U << use;
}

static void open_sandbox(enum tag_rule rule)
{
    console = test_console_idle();
    sandbox = sandbox_new(console.lynx);
    memset(&follower, 0, sizeof follower);
    follower.rule = rule;
    follower.used = note_use;
    follower_start(&follower, sandbox_console(sandbox));
}

static void close_sandbox(void)
{
    follower_stop(&follower);
    sandbox_free(sandbox);
    test_console_free(console);
}

struct sample_state {
    ml_registers registers;
    uint8_t ram[LOW_BYTES];
};

static struct sample_state call(const uint8_t *code, size_t size, struct sample_state state)
{
    sandbox_rewind(sandbox);
    uint8_t *ram = ml_lynx_ram(sandbox_console(sandbox));
    memcpy(ram, state.ram, LOW_BYTES);
    memcpy(ram + ROUTINE, code, size);
    memcpy(ram + ROUTINE + size, (uint8_t[]){0x4C, 0xF8, 0xFF}, 3); /* to the end of the call */
    state.registers.pc = ROUTINE;
    uses = 0;
    struct sandbox_outcome outcome = sandbox_run(sandbox, state.registers, 10000);
    ck_assert_int_eq(outcome.end, SANDBOX_RETURNED);
    state.registers = ml_lynx_registers(sandbox_console(sandbox));
    memcpy(state.ram, ram, LOW_BYTES);
    return state;
}

/* Any instruction that goes on to the next. A branch leads there too. */
static size_t random_instruction(uint8_t *code)
{
    static const uint8_t leaps[] = {0x00, 0x20, 0x40, 0x4C, RTS, 0x6C, 0x7C};
    do
        code[0] = random_byte();
    while (memchr(leaps, code[0], sizeof leaps));
    bool is_branch = (code[0] & 0x1F) == 0x10 || code[0] == 0x80;
    code[1] = is_branch ? 0 : random_byte() & 0x87;
    code[2] = 0;
    return cpu_instruction_length(code[0], inspect_machine(console.lynx)->cpu.has_bit_instructions);
}

/* Tags some bits of a byte, and changes only those in its twin. */
static byte_tag vary(uint8_t *byte, uint8_t *twin)
{
    uint8_t bits = random_byte() % 3 ? 0 : random_byte() & (random_byte() % 2 ? 0xFF : 0x31);
    *byte = random_byte() % 4 ? random_byte() : 0;
    *twin = *byte ^ (random_byte() & bits);
    return byte_tag_of(1U << random_byte() % 32, bits);
}

static void expect_covered(uint8_t byte, uint8_t twin, byte_tag tag)
{
    if ((byte ^ twin) & ~tagged_bits(tag)) /* an assertion that passes is slow */
        ck_abort_msg("$%02X and $%02X differ outside $%02X", byte, twin, tagged_bits(tag));
}

START_TEST(what_has_no_tag_depends_on_none)
{
    static const uint8_t prologue[] = {0x28}, epilogue[] = {0x08}; /* PLP and PHP show the flags */
    open_sandbox(_i ? KEEP_GREATEST : KEEP_ALL);
    struct cpu_tags *tags = &follower.state.cpu;
    unsigned judged = 0;
    for (unsigned round = 0; round < 10000; round++) {
        uint8_t code[3 * INSTRUCTIONS + 2] = {prologue[0]};
        size_t size = 1;
        for (unsigned i = 0; i < INSTRUCTIONS; i++)
            size += random_instruction(code + size);
        code[size++] = epilogue[0];

        struct sample_state one = {.registers.s = 0x80}, twin = one;
        *tags = (struct cpu_tags){.a = vary(&one.registers.a, &twin.registers.a),
                                  .x = vary(&one.registers.x, &twin.registers.x),
                                  .y = vary(&one.registers.y, &twin.registers.y)};
        memset(follower.state.ram, 0, 2 * LOW_BYTES * sizeof(byte_tag));
        for (unsigned i = 0; i < 8; i++)
            for (unsigned address = i; address < 0x200; address += 0x80)
                follower.state.ram[address] = vary(&one.ram[address], &twin.ram[address]);

        ml_lynx *lynx = sandbox_console(sandbox);
        follower_pause(&follower, false);
        one = call(code, size, one);
        if (uses & ~(1U << USE_BRANCH) || memcmp(ml_lynx_ram(lynx) + ROUTINE, code, size) != 0)
            continue;
        follower_pause(&follower, true);
        twin = call(code, size, twin);
        expect_covered(one.registers.a, twin.registers.a, tags->a);
        expect_covered(one.registers.x, twin.registers.x, tags->x);
        expect_covered(one.registers.y, twin.registers.y, tags->y);
        for (unsigned address = 0; address < LOW_BYTES; address++)
            expect_covered(one.ram[address], twin.ram[address], follower.state.ram[address]);
        judged++;
    }
    ck_assert_uint_gt(judged, 3000);
    close_sandbox();
}
END_TEST

/* Each starts with tag 1 on all of $80, and tag 2 on all of $81. */
static const struct {
    uint8_t code[20];
    unsigned size;
    value_tag tag_of_a;
    unsigned bits, uses;
} rows[] = {
    {{0xA5, 0x80, 0x29, 0x0F}, 4, 1, 0x0F, 0},                           /* lda, and #$0F */
    {{0xA5, 0x80, 0x18, 0x65, 0x81}, 5, 3, 0xFF, 0},                     /* lda, clc, adc */
    {{0xA5, 0x80, 0x09, 0x01, 0xD0, 0x00}, 6, 1, 0xFE, 0},               /* ora #1, bne */
    {{0xA5, 0x80, 0xD0, 0x00}, 4, 1, 0xFF, 1 << USE_BRANCH},             /* lda, bne */
    {{0x38, 0x66, 0x80, 0xA5, 0x80, 0x30, 0x00}, 7, 1, 0x7F, 0},         /* sec, ror, lda, bmi */
    {{0xB2, 0x80}, 2, 0, 0, 1 << USE_ADDRESS},                           /* lda ($80) */
    {{0xA5, 0x81, 0x8D, 0x06, 0x03, 0xA9, 0x00}, 7, 2, 0xFF, 0},         /* into an operand */
    {{0xA5, 0x81, 0x8D, 0x52, 0xFC, 0x9C, 0x55, 0xFC, 0xAD, 0x60, 0xFC}, /* through a multiply */
     11,
     2,
     0xFF,
     1 << USE_HARDWARE},
};

START_TEST(tags_go_no_further_than_their_bits)
{
    open_sandbox(KEEP_ALL);
    follower.state.ram[0x80] = byte_tag_of(1, 0xFF);
    follower.state.ram[0x81] = byte_tag_of(2, 0xFF);
    call(rows[_i].code, rows[_i].size, (struct sample_state){.registers.s = 0xFF});
    ck_assert_uint_eq(follower.state.cpu.a, byte_tag_of(rows[_i].tag_of_a, rows[_i].bits));
    ck_assert_uint_eq(uses, rows[_i].uses);
    close_sandbox();
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Follower");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, what_has_no_tag_depends_on_none, 0, 2);
    tcase_add_loop_test(cases, tags_go_no_further_than_their_bits, 0, COUNT_OF(rows));
    suite_add_tcase(suite, cases);
    return suite;
}
