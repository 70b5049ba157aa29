/* The SH-3's unit through its public header. Opcodes are from the programming manual. */
#include "core/base/compiler.h"
#include "harness/suite.h"
#include <mathland/sh3.h>
#include <string.h>

enum { MAC_L = 0x021F, MAC_W = 0x421F, LONGS = 4, MEMORY = 0x100 }; /* @R1+,@R2+ */

static struct registers {
    uint32_t r[16], mach, macl, sr;
} cpu;
static uint32_t memory[LONGS], addresses_read[2];
static size_t read_count;
static ml_sh3_mac *unit;

/* Big-endian, and a word comes with stray bits above it. */
static bool read_memory(void *context, uint32_t address, unsigned size, uint32_t *value)
{
    (void)context;
    if (address - MEMORY >= sizeof memory)
        return false;
    addresses_read[read_count++ % 2] = address;
    *value = memory[(address - MEMORY) / 4] >> (size == 2 && address % 4 == 0 ? 16 : 0);
    return true;
}

static bool write_memory(void *context, uint32_t address, unsigned size, uint32_t value)
{
    (void)context;
    ck_assert_uint_eq(size, 4);
    if (address - MEMORY >= sizeof memory)
        return false;
    memory[(address - MEMORY) / 4] = value;
    return true;
}

static void set_up(void)
{
    cpu = (struct registers){.mach = 0x11111111, .macl = 0x22222222};
    read_count = 0;
    unit = ml_sh3_mac_new(
        &(ml_sh3_host){cpu.r, &cpu.mach, &cpu.macl, &cpu.sr, read_memory, write_memory, NULL});
}

static void tear_down(void)
{
    ml_sh3_mac_free(unit);
}

static uint64_t mac(void)
{
    return (uint64_t)cpu.mach << 32 | cpu.macl;
}

static ml_sh3_outcome execute(uint16_t opcode)
{
    ml_sh3_outcome outcome = ml_sh3_mac_execute(unit, opcode);
    ck_assert_int_eq(outcome.status, ML_SH3_DONE);
    return outcome;
}

static ml_sh3_outcome accumulate(uint16_t opcode, uint64_t before, uint32_t a, uint32_t b)
{
    unsigned offset = opcode == MAC_W ? 2 : 0;
    cpu.mach = (uint32_t)(before >> 32);
    cpu.macl = (uint32_t)before;
    memory[0] = a;
    memory[1] = b;
    cpu.r[1] = MEMORY + offset;
    cpu.r[2] = MEMORY + 4 + offset;
    return ml_sh3_mac_execute(unit, opcode);
}

static const struct {
    uint16_t opcode;
    uint8_t latency;
    uint32_t a, b;
    uint64_t mac;
} multiplies[] = {
    {0x0217, 4, 0xFFFFFFFE, 0x00005555, 0x11111111FFFF5556}, /* MUL.L */
    {0x221F, 3, 0x1234FFFE, 0x56785555, 0x11111111FFFF5556}, /* MULS.W */
    {0x221F, 3, 0x00008000, 0x00008000, 0x1111111140000000},
    {0x221E, 3, 0x1234FFFF, 0x5678FFFF, 0x11111111FFFE0001}, /* MULU.W */
    {0x321D, 5, 0xFFFFFFFE, 0x00005555, 0xFFFFFFFFFFFF5556}, /* DMULS.L */
    {0x321D, 5, 0x80000000, 0x80000000, 0x4000000000000000},
    {0x3215, 5, 0xFFFFFFFF, 0xFFFFFFFF, 0xFFFFFFFE00000001}, /* DMULU.L */
};

START_TEST(multiply)
{
    cpu.sr = ML_SH3_SR_S; /* which only MAC heeds */
    cpu.r[1] = multiplies[_i].a;
    cpu.r[2] = multiplies[_i].b;
    ml_sh3_outcome outcome = execute(multiplies[_i].opcode);
    ck_assert_uint_eq(mac(), multiplies[_i].mac);
    ck_assert_uint_eq(outcome.issue, 2);
    ck_assert_uint_eq(outcome.latency, multiplies[_i].latency);
    ck_assert(!outcome.needs_result);
}
END_TEST

START_TEST(moves_and_flags)
{
    cpu.r[15] = MEMORY + 8;
    ck_assert(execute(0x4F02).needs_result); /* STS.L MACH,@-R15 */
    execute(0x4F12);                         /* STS.L MACL,@-R15 */
    ck_assert(cpu.r[15] == MEMORY && memory[0] == 0x22222222 && memory[1] == 0x11111111);
    execute(0x4F06); /* LDS.L @R15+,MACH */
    execute(0x4F16); /* LDS.L @R15+,MACL */
    ck_assert(cpu.r[15] == MEMORY + 8 && mac() == 0x2222222211111111);
    ck_assert(execute(0x030A).needs_result); /* STS MACH,R3 */
    execute(0x041A);                         /* STS MACL,R4 */
    execute(0x0028);                         /* CLRMAC */
    ck_assert_uint_eq(mac(), 0);
    execute(0x440A); /* LDS R4,MACH */
    execute(0x431A); /* LDS R3,MACL */
    ck_assert_uint_eq(mac(), 0x1111111122222222);
    cpu.sr = 0x700000F1;
    execute(0x0058); /* SETS */
    ck_assert_uint_eq(cpu.sr, 0x700000F3);
    execute(0x0048); /* CLRS */
    ck_assert_uint_eq(cpu.sr, 0x700000F1);
}
END_TEST

START_TEST(one_pointer_multiplies_neighbours)
{
    memcpy(memory, (uint32_t[]){3, 5, 0xFFFE0007}, 12);
    cpu = (struct registers){.r[7] = MEMORY};
    execute(0x077F);
    ck_assert(mac() == 15 && cpu.r[7] == MEMORY + 8);
    execute(0x477F);
    ck_assert(mac() == 1 && cpu.r[7] == MEMORY + 12);
}
END_TEST

START_TEST(rn_is_read_first)
{
    accumulate(MAC_L, 0, 1, 1);
    ck_assert(addresses_read[0] == MEMORY + 4 && addresses_read[1] == MEMORY);
    ck_assert(cpu.r[1] == MEMORY + 4 && cpu.r[2] == MEMORY + 8);
}
END_TEST

static const struct {
    uint16_t opcode;
    uint32_t r1, r2;
    ml_sh3_status status;
    uint32_t address;
} faults[] = {
    {MAC_L, MEMORY, MEMORY + 2, ML_SH3_READ_ADDRESS_ERROR, MEMORY + 2},
    {MAC_L, MEMORY + 2, MEMORY, ML_SH3_READ_ADDRESS_ERROR, MEMORY + 2},
    {MAC_W, MEMORY + 3, MEMORY + 1, ML_SH3_READ_ADDRESS_ERROR, MEMORY + 1},
    {MAC_W, 0x2000, MEMORY, ML_SH3_MEMORY_FAULT, 0x2000},
    {0x4206, 0, MEMORY + 1, ML_SH3_READ_ADDRESS_ERROR, MEMORY + 1},
    {0x4216, 0, 0x2000, ML_SH3_MEMORY_FAULT, 0x2000},
    {0x4202, 0, MEMORY + 6, ML_SH3_WRITE_ADDRESS_ERROR, MEMORY + 2},
    {0x4212, 0, 0, ML_SH3_MEMORY_FAULT, 0xFFFFFFFC},
    {0x0009, 0, 0, ML_SH3_OTHER_OPCODE, 0}, /* NOP */
    {0x422A, 0, 0, ML_SH3_OTHER_OPCODE, 0}, /* LDS R2,PR */
};

START_TEST(a_fault_changes_no_register)
{
    cpu.r[1] = faults[_i].r1;
    cpu.r[2] = faults[_i].r2;
    struct registers before = cpu;
    ml_sh3_outcome outcome = ml_sh3_mac_execute(unit, faults[_i].opcode);
    ck_assert_int_eq(outcome.status, faults[_i].status);
    ck_assert_uint_eq(outcome.address, faults[_i].address);
    ck_assert_mem_eq(&cpu, &before, sizeof cpu);
}
END_TEST

__extension__ typedef __int128 wide;

static uint64_t clamped(wide value, unsigned bits)
{
    wide limit = (wide)1 << (bits - 1);
    return (uint64_t)(value >= limit ? limit - 1 : value < -limit ? -limit : value);
}

/* Of any magnitude, so that sums land on both sides of each limit. */
static int64_t random_signed(uint64_t *seed, unsigned bits)
{
    int64_t value = (int64_t)test_random(seed) >> (64 - bits);
    return test_random(seed) % 2 ? value : value >> test_random(seed) % bits;
}

START_TEST(sums_agree_with_wide_arithmetic)
{
    uint64_t seed = 3;
    bool right = true, saturates = _i;
    cpu.sr = saturates ? ML_SH3_SR_S : 0;
    for (int i = 0; i < 50000; i++) {
        int64_t before = random_signed(&seed, 64);
        int64_t a = random_signed(&seed, 32), b = random_signed(&seed, 32);
        wide sum = (wide)before + (wide)a * b;
        accumulate(MAC_L, (uint64_t)before, (uint32_t)a, (uint32_t)b);
        right &= mac() == (saturates ? clamped(sum, 48) : (uint64_t)sum);

        sum = (wide)(saturates ? (int32_t)before : before) + (wide)(int16_t)a * (int16_t)b;
        bool over = saturates && sum != (int32_t)sum;
        right &= accumulate(MAC_W, (uint64_t)before, (uint32_t)a, (uint32_t)b).saturated == over;
        right &= saturates ? cpu.macl == (uint32_t)clamped(sum, 32) &&
                                 cpu.mach == ((uint32_t)((uint64_t)before >> 32) | over)
                           : mac() == (uint64_t)sum;
    }
    ck_assert(right);
}
END_TEST

static const struct {
    const char *setting;
    uint16_t opcode;
    uint32_t a;
    uint64_t before, after; /* of adding a x 1 */
    unsigned rests_on;
} saturations[] = {
    {"mac-w-overflow=set-bit", MAC_W, 1, 0xABCD00007FFFFFFE, 0xABCD00007FFFFFFF, 0},
    {"mac-w-overflow=set-bit", MAC_W, 1, 0xABCD00007FFFFFFF, 0xABCD00017FFFFFFF, 1},
    {"mac-w-overflow=keep", MAC_W, 0xFFFF, 0xABCD000080000000, 0xABCD000080000000, 1},
    {"MAC-W-OVERFLOW=ONE", MAC_W, 1, 0xABCD00007FFFFFFF, 0x000000017FFFFFFF, 1},
    {"mac-l-top=sign", MAC_L, 1, 0x00007FFFFFFFFFFF, 0x00007FFFFFFFFFFF, 0},
    {"mac-l-top=sign", MAC_L, 0xFFFFFFFF, 0, 0xFFFFFFFFFFFFFFFF, 2},
    {"mac-l-top=keep", MAC_L, 0xFFFFFFFF, 0, 0x0000FFFFFFFFFFFF, 2},
    {"mac-l-top=keep", MAC_L, 0xFFFFFFFF, 0x1234800000000000, 0x1234800000000000, 2},
    {"mac-l-top=sign", MAC_L, 0xFFFFFFFF, 0x0001000000000000, 0x00007FFFFFFFFFFF, 2},
    {"mac-l-top=product", MAC_L, 0xFFFFFFFF, 0x0001000000000000, 0xFFFF800000000000, 2},
    {"mac_l_top = product", MAC_L, 1, 0x8000000000000000, 0x00007FFFFFFFFFFF, 2},
    {"mac-l-top=product", MAC_L, 1, 5, 6, 0},
};

START_TEST(saturation_follows_the_assumption)
{
    cpu.sr = ML_SH3_SR_S;
    ck_assert(ml_sh3_mac_assume(unit, saturations[_i].setting, NULL, 0));
    ml_sh3_outcome outcome =
        accumulate(saturations[_i].opcode, saturations[_i].before, saturations[_i].a, 1);
    ck_assert_uint_eq(mac(), saturations[_i].after);
    ck_assert_uint_eq(outcome.rests_on, saturations[_i].rests_on);
}
END_TEST

START_TEST(a_bad_setting_lists_the_good_ones)
{
    char message[200], small[8];
    ck_assert(!ml_sh3_mac_assume(unit, "mac-l-top=", small, sizeof small));
    ck_assert(!ml_sh3_mac_assume(unit, "mac-l", message, sizeof message));
    ck_assert_ptr_nonnull(strstr(message, "choose mac-w-overflow or mac-l-top"));
}
END_TEST

START_TEST(null_is_an_error)
{
    char message[40];
    uint32_t r[16] = {0}, other = 0;
    ck_assert_ptr_null(ml_sh3_mac_new(NULL));
    ck_assert_ptr_null(ml_sh3_mac_new(&(ml_sh3_host){.r = r}));
    ck_assert_int_eq(ml_sh3_mac_execute(NULL, MAC_L).status, ML_SH3_NO_UNIT);
    ck_assert(!ml_sh3_mac_assume(unit, NULL, NULL, 0));
    ck_assert(!ml_sh3_mac_assume(NULL, "mac-l-top=keep", message, sizeof message));
    ck_assert_ptr_nonnull(strstr(message, "NULL"));

    ml_sh3_mac *without_memory =
        ml_sh3_mac_new(&(ml_sh3_host){.r = r, .mach = &other, .macl = &other, .sr = &other});
    ck_assert_int_eq(ml_sh3_mac_execute(without_memory, MAC_L).status, ML_SH3_MEMORY_FAULT);
    ck_assert_int_eq(ml_sh3_mac_execute(without_memory, 0x4002).status, ML_SH3_MEMORY_FAULT);
    ml_sh3_mac_free(without_memory);
    ml_sh3_mac_free(NULL);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("SH-3");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, set_up, tear_down);
    tcase_add_loop_test(all, multiply, 0, COUNT_OF(multiplies));
    tcase_add_test(all, moves_and_flags);
    tcase_add_test(all, one_pointer_multiplies_neighbours);
    tcase_add_test(all, rn_is_read_first);
    tcase_add_loop_test(all, a_fault_changes_no_register, 0, COUNT_OF(faults));
    tcase_add_loop_test(all, sums_agree_with_wide_arithmetic, 0, 2);
    tcase_add_loop_test(all, saturation_follows_the_assumption, 0, COUNT_OF(saturations));
    tcase_add_test(all, a_bad_setting_lists_the_good_ones);
    tcase_add_test(all, null_is_an_error);
    suite_add_tcase(suite, all);
    return suite;
}
