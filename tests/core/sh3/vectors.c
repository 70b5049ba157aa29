/* Runs the .json.bin files of SingleStepTests/sh4 that are named on the command line, passing over
 * other instructions than the unit's.
 *
 * The vectors ignore alignment. A misaligned one must give an address error here, and is then run
 * again with its pointer moved down to a multiple of 4. */
#include "support/os/file.h"
#include "tools/logs/sh3_bench.h"
#include "tools/logs/sh3_syntax.h"
#include <stdlib.h>
#include <string.h>

/* Offsets in a record, in bytes. */
enum {
    STATE_SIZE = 8 + 69 * 4,
    STATE_R = 8,
    STATE_SR = STATE_R + 58 * 4,
    STATE_MACL = STATE_R + 64 * 4,
    STATE_MACH = STATE_R + 65 * 4,

    CYCLES = 4,
    CYCLE_SIZE = 36,
    CYCLE_WRITE = 12, /* an address, then a value */
    CYCLE_READ = 24,
    ACTION_READ = 1,
    ACTION_WRITE = 2,

    INITIAL = 4,
    FINAL = INITIAL + STATE_SIZE,
    FIRST_CYCLE = FINAL + STATE_SIZE + 12,
    TESTED_OPCODE = FIRST_CYCLE + CYCLES * CYCLE_SIZE + 8 + 4,
    RECORD_SIZE = TESTED_OPCODE + 4 * 4,
};

struct vector {
    uint16_t opcode;
    struct sh3_registers initial, final;
    bool has_access;
    struct sh3_access access;
};

struct tally {
    unsigned long count, realigned, wrong;
};

static uint32_t long_at(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static struct sh3_registers registers_at(const uint8_t *state)
{
    struct sh3_registers registers = {.mach = long_at(state + STATE_MACH),
                                      .macl = long_at(state + STATE_MACL),
                                      .sr = long_at(state + STATE_SR)};
    for (size_t i = 0; i < SH3_REGISTER_COUNT; i++)
        registers.r[i] = long_at(state + STATE_R + 4 * i);
    return registers;
}

static struct vector vector_at(const uint8_t *record)
{
    struct vector vector = {.opcode = (uint16_t)long_at(record + TESTED_OPCODE),
                            .initial = registers_at(record + INITIAL),
                            .final = registers_at(record + FINAL)};
    for (size_t i = 0; i < CYCLES; i++) {
        const uint8_t *cycle = record + FIRST_CYCLE + i * CYCLE_SIZE;
        if (long_at(cycle) & (ACTION_READ | ACTION_WRITE)) {
            bool write = long_at(cycle) & ACTION_WRITE;
            const uint8_t *access = cycle + (write ? CYCLE_WRITE : CYCLE_READ);
            vector.has_access = true;
            vector.access = (struct sh3_access){long_at(access), long_at(access + 4), 4, write};
        }
    }
    return vector;
}

static bool agrees(struct sh3_bench *bench, const struct vector *vector, struct tally *tally)
{
    const struct sh3_access *wanted = &vector->access, *made = &bench->accesses[0];
    uint32_t excess = wanted->address % 4;
    uint32_t *pointer = &bench->registers.r[sh3_field(vector->opcode, SH3_N_SHIFT)];
    sh3_bench_clear(bench);
    bench->registers = vector->initial;
    if (excess) {
        tally->realigned++;
        if (sh3_bench_execute(bench, vector->opcode, NULL) ||
            bench->outcome.address != wanted->address)
            return false;
    }
    if (vector->has_access && !wanted->write)
        sh3_bench_store(bench, wanted->address - excess, 4, wanted->value, NULL);
    *pointer -= excess;
    bool done = sh3_bench_execute(bench, vector->opcode, NULL);
    *pointer += excess;
    bench->registers.r[1] *= 2; /* every vector goes on with ADD R1,R1 */
    return done && memcmp(&bench->registers, &vector->final, sizeof vector->final) == 0 &&
           bench->access_count == vector->has_access &&
           (!vector->has_access || (made->address == wanted->address - excess &&
                                    made->value == wanted->value && made->write == wanted->write));
}

static bool run_file(const char *path, struct tally *tally, ml_error *error)
{
    static struct sh3_bench bench;
    struct bytes file;
    if (!file_read(path, 64 * MIB, &file, error))
        return false;
    bool ok = file.size && file.size % RECORD_SIZE == 0 && long_at(file.data) == RECORD_SIZE;
    for (size_t at = 0; ok && at < file.size; at += RECORD_SIZE) {
        struct vector vector = vector_at(file.data + at);
        if (!sh3_decode(vector.opcode))
            continue;
        char text[SH3_TEXT_SIZE];
        tally->count++;
        if (!agrees(&bench, &vector, tally)) {
            tally->wrong++;
            printf("%s: vector %zu, %s, differs\n", path, at / RECORD_SIZE,
                   sh3_disassemble(vector.opcode, text));
        }
    }
    free(file.data);
    return ok || file_error(error, path, "not a .json.bin file of SingleStepTests/sh4");
}

int main(int argc, char **argv)
{
    struct tally tally = {0};
    for (int i = 1; i < argc; i++) {
        ml_error error;
        if (!run_file(argv[i], &tally, &error)) {
            fprintf(stderr, "%s\n", error.message);
            return 2;
        }
    }
    printf("%lu vectors, %lu of them realigned, %lu wrong\n", tally.count, tally.realigned,
           tally.wrong);
    return tally.count == 0 ? 2 : tally.wrong > 0;
}
