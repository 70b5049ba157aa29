/* The check's counts of cycles, missing or spare, are put to the test: the wait is changed by just
 * that much, and plain arithmetic says whether the program then works for all its operands. */
#include "core/base/compiler.h"
#include "harness/suite.h"
#include "tools/snes-bench/check.h"
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 200, OPERANDS = 0x1000, RESULTS = 0x1800, STRIDE = 4, LONGEST_WAIT = 24 };

struct piece {
    unsigned cycles, length;
    uint8_t bytes[5];
};

static const struct piece paddings[] = {
    {2, 1, {0xEA}},             /* nop */
    {2, 2, {0x42, 0x00}},       /* wdm */
    {3, 2, {0x80, 0x00}},       /* bra to the next */
    {3, 2, {0xE2, 0x00}},       /* sep #0 */
    {4, 3, {0x82, 0x00, 0x00}}, /* brl to the next */
    {6, 2, {0xEB, 0xEB}},       /* xba, xba */
    {7, 2, {0x8B, 0xAB}},       /* phb, plb */
    {9, 3, {0x08, 0xEA, 0x28}}, /* php, nop, plp */
    {9, 2, {0x0B, 0x2B}},       /* phd, pld */
};

/* Each reads one result byte with D at $4200, after so many cycles. */
static const struct piece readers[] = {
    {2, 2, {0xA5, 0x00}},             /* lda dp */
    {3, 3, {0xAD, 0x00, 0x42}},       /* lda absolute */
    {4, 4, {0xAF, 0x00, 0x42, 0x80}}, /* lda long, in a mirror */
};

struct program {
    const struct piece *reader;
    unsigned wait;  /* 0, or at least 2 */
    uint8_t result; /* the low byte of its address */
    bool divides;
    bool restarts; /* the wait comes between two starts, and the read is in good time */
};

struct verdict {
    bool works;
    unsigned missing, spare;
    uint64_t outcomes[OUTCOME_COUNT];
};

static uint64_t seed = 19;
static uint8_t code[256];
static size_t length;

static void emit(const uint8_t *bytes, size_t count)
{
    memcpy(code + length, bytes, count);
    length += count;
}
#define EMIT(...) emit((const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void emit_wait(unsigned cycles)
{
    while (cycles > 0) {
        const struct piece *piece = &paddings[test_random(&seed) % COUNT_OF(paddings)];
        if (piece->cycles <= cycles && cycles - piece->cycles != 1) {
            emit(piece->bytes, piece->length);
            cycles -= piece->cycles;
        }
    }
}

static void assemble(const struct program *program)
{
    uint8_t starter = program->divides ? 0x06 : 0x03;
    length = 0;
    EMIT(0xF4, 0x00, 0x42, 0x2B, 0xC2, 0x10); /* D = $4200, and 16-bit X */
    size_t loop = length;
    EMIT(0xBD, 0x00, OPERANDS >> 8, 0x85, 0x02, 0x85, 0x04); /* WRMPYA and WRDIVL */
    EMIT(0xBD, 0x01, OPERANDS >> 8, 0x85, 0x05);
    EMIT(0xBD, 0x02, OPERANDS >> 8, 0x85, starter);
    emit_wait(program->wait);
    if (program->restarts)
        EMIT(0x8D, starter, 0x42, 0x0B, 0x2B, 0x0B, 0x2B);
    emit(program->reader->bytes, program->reader->length);
    code[length - program->reader->length + 1] = program->result;
    EMIT(0x9D, 0x00, RESULTS >> 8, 0xE8, 0xE8, 0xE8, 0xE8);
    EMIT(0xE0, ROUNDS * STRIDE & 0xFF, ROUNDS * STRIDE >> 8, 0xD0);
    code[length] = (uint8_t)(loop - length - 1);
    length++;
}

static uint8_t expected_byte(const struct program *program, const uint8_t *operands)
{
    unsigned dividend = operands[0] | (unsigned)operands[1] << 8, right = operands[2];
    unsigned value = !program->divides        ? operands[0] * right
                     : program->result < 0x16 ? dividend / right
                                              : dividend % right;
    return (uint8_t)(program->result & 1 ? value >> 8 : value);
}

static struct verdict run(const struct program *program)
{
    struct snes_rom rom;
    assemble(program);
    ck_assert(snes_rom_recognise(code, length, &rom, NULL));
    struct snes_bench *bench = snes_bench_new(&rom);
    for (unsigned i = 0; i < ROUNDS * STRIDE; i++)
        bench->work_ram[OPERANDS + i] = (uint8_t)(1 + test_random(&seed) % 255);
    struct findings findings = {0};
    struct snes_check *check = snes_check_new(bench, &findings, false);
    ck_assert_int_eq(snes_bench_run(bench, SNES_CLOCKS_PER_SECOND, NULL), SNES_CODE_ENDED);
    snes_check_finish(check);

    uint64_t wrong = 0;
    for (unsigned i = 0; i < ROUNDS * STRIDE; i += STRIDE)
        wrong +=
            bench->work_ram[RESULTS + i] != expected_byte(program, bench->work_ram + OPERANDS + i);
    struct verdict verdict = {.works = wrong == 0};
    ck_assert_uint_le(findings_distinct(&findings, FINDING_HAZARD), 1);
    for (const struct finding *found = findings.items; found < findings.items + findings.count;
         found++) {
        if (found->weight == FINDING_HAZARD) {
            ck_assert_str_eq(found->kind->name, program->restarts ? "restart" : "early-read");
            ck_assert_uint_eq(found->count, ROUNDS);
            ck_assert(program->restarts || found->outcomes[OUTCOME_WRONG] == wrong);
            memcpy(verdict.outcomes, found->outcomes, sizeof verdict.outcomes);
        }
        *(found->weight == FINDING_HAZARD ? &verdict.missing : &verdict.spare) = found->margin;
    }
    findings_free(&findings);
    snes_bench_free(bench);
    return verdict;
}

/* The shortest wait that the check allows is just enough, and one cycle less is not. */
static void check_shortest(struct program program)
{
    struct verdict verdict = run(&program);
    ck_assert(verdict.works && verdict.missing == 0 && (program.restarts || verdict.spare == 0));
    program.wait--;
    verdict = run(&program);
    ck_assert(!verdict.works && verdict.missing == 1);
}

static void check_waits(struct program program)
{
    for (unsigned wait = 0; wait <= LONGEST_WAIT; wait += wait == 0 ? 2 : 1) {
        program.wait = wait;
        struct verdict verdict = run(&program);
        ck_assert(verdict.works == (verdict.missing == 0));
        if (program.restarts && verdict.works)
            continue;
        program.wait = wait + verdict.missing - (program.restarts ? 0 : verdict.spare);
        check_shortest(program);
    }
}

START_TEST(reads)
{
    static const struct program kinds[] = {
        {.result = 0x16},
        {.result = 0x17},
        {.divides = true, .result = 0x14},
        {.divides = true, .result = 0x15},
        {.divides = true, .result = 0x16},
    };
    struct program program = kinds[(size_t)_i / COUNT_OF(readers)];
    program.reader = &readers[(size_t)_i % COUNT_OF(readers)];
    check_waits(program);
}
END_TEST

START_TEST(restarts)
{
    check_waits(
        (struct program){.divides = _i, .restarts = true, .reader = readers, .result = 0x16});
}
END_TEST

/* Two cycles short, a product is right whenever WRMPYA is below $40, or a refresh comes. */
START_TEST(luck_is_told_apart)
{
    struct verdict verdict = run(&(struct program){.reader = readers, .result = 0x17, .wait = 4});
    ck_assert_uint_eq(verdict.missing, 2);
    ck_assert_uint_gt(verdict.outcomes[OUTCOME_BY_REFRESH], 0);
    ck_assert_uint_gt(verdict.outcomes[OUTCOME_BY_SMALL_FACTOR], ROUNDS / 6);
    ck_assert_uint_lt(verdict.outcomes[OUTCOME_BY_SMALL_FACTOR], ROUNDS / 3);
    ck_assert_uint_eq(verdict.outcomes[OUTCOME_BY_INTERRUPT], 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("SNES waits");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, reads, 0, 5 * COUNT_OF(readers));
    tcase_add_loop_test(all, restarts, 0, 2);
    tcase_add_test(all, luck_is_told_apart);
    suite_add_tcase(suite, all);
    return suite;
}
