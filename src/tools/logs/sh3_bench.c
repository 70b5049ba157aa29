#include "tools/logs/sh3_bench.h"

#include "core/base/error.h"

enum { LONG_SIZE = 4 };

void sh3_bench_clear(struct sh3_bench *bench)
{
    bench->registers = (struct sh3_registers){0};
    bench->mac_rests_on = bench->copies_rest_on = 0;
    bench->long_count = 0;
}

static size_t find_long(const struct sh3_bench *bench, uint32_t address)
{
    size_t i = 0;
    while (i < bench->long_count && bench->longs[i].address != address - address % LONG_SIZE)
        i++;
    return i;
}

static uint32_t mask_of(unsigned size)
{
    return size == LONG_SIZE ? UINT32_MAX : UINT16_MAX;
}

uint32_t sh3_bench_load(const struct sh3_bench *bench, uint32_t address, unsigned size)
{
    size_t i = find_long(bench, address);
    if (i == bench->long_count)
        return 0;
    return bench->longs[i].value >> 8 * (address % LONG_SIZE) & mask_of(size);
}

static bool refuse_full(ml_error *error)
{
    return error_set(error, "a case may write to at most %d longs of memory; split it",
                     SH3_BENCH_LONGS);
}

bool sh3_bench_store(struct sh3_bench *bench, uint32_t address, unsigned size, uint32_t value,
                     ml_error *error)
{
    size_t i = find_long(bench, address);
    if (i == SH3_BENCH_LONGS)
        return refuse_full(error);
    if (i == bench->long_count)
        bench->longs[bench->long_count++] = (struct sh3_long){address - address % LONG_SIZE, 0};
    unsigned shift = 8 * (address % LONG_SIZE);
    bench->longs[i].value = (bench->longs[i].value & ~(mask_of(size) << shift)) | value << shift;
    return true;
}

static bool read_memory(void *context, uint32_t address, unsigned size, uint32_t *value)
{
    struct sh3_bench *bench = context;
    *value = sh3_bench_load(bench, address, size);
    bench->accesses[bench->access_count++] = (struct sh3_access){address, *value, size, false};
    return true;
}

static bool write_memory(void *context, uint32_t address, unsigned size, uint32_t value)
{
    struct sh3_bench *bench = context;
    bench->accesses[bench->access_count++] = (struct sh3_access){address, value, size, true};
    return sh3_bench_store(bench, address, size, value, NULL);
}

bool sh3_bench_execute(struct sh3_bench *bench, uint16_t opcode, ml_error *error)
{
    struct sh3_registers *registers = &bench->registers;
    bench->unit.host = (ml_sh3_host){.r = registers->r,
                                     .mach = &registers->mach,
                                     .macl = &registers->macl,
                                     .sr = &registers->sr,
                                     .read = read_memory,
                                     .write = write_memory,
                                     .context = bench};
    bench->access_count = 0;
    bench->outcome = ml_sh3_mac_execute(&bench->unit, opcode);
    bench->mac_rests_on |= bench->outcome.rests_on;
    if (bench->outcome.needs_result)
        bench->copies_rest_on |= bench->mac_rests_on;

    if (bench->outcome.status == ML_SH3_MEMORY_FAULT)
        return refuse_full(error);
    return bench->outcome.status == ML_SH3_DONE ||
           error_set(error,
                     "address error: the operand at %08X is misaligned; a word needs a multiple "
                     "of 2, and a long of 4",
                     bench->outcome.address);
}
