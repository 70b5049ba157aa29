/* The boot ROM's contract, as doc/carts.md states it. */
#include "core/base/compiler.h"
#include "core/cart/cart.h"
#include "core/cart/frames.h"
#include "core/cart/images.h"
#include "core/lynx/inspect.h"
#include "harness/suite.h"

enum {
    SELECT_BLOCK = 0xFE00,
    RESTART = 0xFE19,
    LOAD_FRAME = 0xFE4A,
    LOADER = 0x0200,
    TARGET = 0x05,
    BRA = 0x80,
    BLUERED0 = 0xFDB0,
    CONTRACT_FLAGS = CPU_FLAG_I | CPU_FLAG_Z | CPU_FLAG_D | CPU_FLAG_N | CPU_FLAG_V,
    TIME_LIMIT = ML_TICKS_PER_SECOND * 5 / 2,
};

static struct test_console console;
static const struct machine *machine;
static uint8_t *const rom = image + LNX_HEADER;
static uint8_t plain[FRAME_MAX_BLOCKS * FRAME_BLOCK_PAYLOAD];
static size_t image_size;

static void blank_cart(void)
{
    image_size = make_lnx(1024, 0, (size_t)CART_BLOCKS * 1024);
}

static void switch_on(void)
{
    console = console_of(image, image_size);
    machine = inspect_machine(console.lynx);
}

static void switch_off(void)
{
    test_console_free(console);
}

static bool is_stopped(void)
{
    uint16_t pc = machine->cpu.pc;
    return ml_lynx_peek(console.lynx, pc) == BRA && ml_lynx_peek(console.lynx, pc + 1) == 0xFE;
}

/* Runs until the ROM hands over or stops. Returns whether it handed over. */
static bool run_rom(void)
{
    uint64_t limit = machine->cpu.now + TIME_LIMIT;
    while (machine->cpu.pc != LOADER && !is_stopped() && machine->cpu.now < limit)
        ml_lynx_step(console.lynx);
    ck_assert_uint_lt(machine->cpu.now, limit);
    return machine->cpu.pc == LOADER;
}

static void assert_registers(void)
{
    ck_assert_uint_eq(machine->cpu.a, 0);
    ck_assert_uint_eq(machine->cpu.x, 0);
    ck_assert_uint_eq(machine->cpu.y, 2);
    ck_assert_uint_eq(machine->cpu.p & CONTRACT_FLAGS, CPU_FLAG_I | CPU_FLAG_Z);
}

static void assert_mikey(void)
{
    static const uint8_t readable[][2] = {{0x00, 0x9E}, {0x01, 0x18}, {0x08, 0x68}, {0x09, 0x1F},
                                          {0xA0, 0},    {0xB0, 0},    {0xAF, 0},    {0xBF, 0}};
    for (size_t i = 0; i < COUNT_OF(readable); i++)
        ck_assert_uint_eq(ml_lynx_peek(console.lynx, 0xFD00 | readable[i][0]), readable[i][1]);
    ck_assert_uint_eq(machine->mikey.display.control, 0x0D);
    ck_assert_uint_eq(machine->mikey.display.dispadr, 0x2000);
    ck_assert_uint_eq(machine->mikey.port.direction, 3);
    ck_assert_uint_eq(machine->mikey.port.data, 2);
    ck_assert(machine->sleep.acknowledged);
}

static void assert_filled(unsigned start, unsigned end, uint8_t value)
{
    while (start < end && machine->ram[start] == value)
        start++;
    ck_assert_uint_eq(start, end);
}

/* All but the scratch areas, the stack, $00-$0B and the frame. */
static void assert_rest_of_ram(unsigned frame_end, uint8_t value)
{
    assert_filled(0x0C, 0x0F, value);
    assert_filled(0x10, 0x11, value);
    assert_filled(0xDD, 0x100, value);
    assert_filled(frame_end, 0x5000, value);
    assert_filled(0x5100, ML_RAM_SIZE, value);
}

static void assert_loaded(unsigned address, unsigned blocks)
{
    unsigned size = blocks * FRAME_BLOCK_PAYLOAD;
    ck_assert_mem_eq(machine->ram + address, plain, size);
    ck_assert_uint_eq(little_endian_16(machine->ram + TARGET), address + size);
    assert_registers();
}

START_TEST(a_frame_is_loaded_into_a_clean_console)
{
    unsigned blocks = _i ? FRAME_MAX_BLOCKS : 1;
    size_t frame_size = make_frame(blocks, true, rom, plain);
    switch_on();
    memset(ml_lynx_ram(console.lynx), 0xA5, ML_RAM_SIZE);
    ml_lynx_ram(console.lynx)[MAPCTL_ADDRESS] = 0; /* the CPU cannot reach this byte */
    ml_lynx_poke(console.lynx, BLUERED0, 0x11);
    ml_lynx_poke(console.lynx, BLUERED0 + 7, 0x77);
    ml_lynx_poke(console.lynx, 0xFC52, 0x52);
    uint8_t power_on_s = machine->cpu.s;

    ck_assert(run_rom());
    assert_loaded(LOADER, blocks);
    assert_mikey();
    ck_assert_uint_eq(machine->cpu.s, (uint8_t)(power_on_s + 4));
    ck_assert_uint_eq(machine->mapctl, 0);
    assert_filled(0x00, TARGET, 0);
    assert_filled(0x07, 0x0B, 0);
    ck_assert_uint_eq(machine->ram[0x0B], 0x77);
    ck_assert(machine->ram[0x0F] && machine->ram[0x20]);
    assert_rest_of_ram(LOADER + blocks * FRAME_BLOCK_PAYLOAD, 0);
    ck_assert_uint_eq(ml_lynx_peek(console.lynx, BLUERED0 + 7), 0x77);
    ck_assert_uint_eq(ml_lynx_peek(console.lynx, 0xFC52), 0x52);
    ck_assert_uint_eq(ml_lynx_peek(console.lynx, RCART0), rom[frame_size]);
}
END_TEST

START_TEST(a_second_stage_leaves_other_memory_alone)
{
    make_frame(3, true, rom + 1024, plain);
    switch_on();
    memset(ml_lynx_ram(console.lynx) + 0x07, 0xA5, ML_RAM_SIZE - 0x07);
    ml_lynx_ram(console.lynx)[TARGET + 1] = 0x03;
    select_block(console.lynx, 1);
    ml_lynx_set_registers(console.lynx,
                          (ml_registers){.pc = LOAD_FRAME, .s = 0xFF, .p = CPU_FLAG_I});
    ck_assert(run_rom());
    assert_loaded(0x0300, 3);
    assert_filled(LOADER, 0x0300, 0xA5);
    assert_rest_of_ram(0x0300 + 3 * FRAME_BLOCK_PAYLOAD, 0xA5);
}
END_TEST

START_TEST(a_restart_begins_at_block_0)
{
    make_frame(1, true, rom, plain);
    switch_on();
    select_block(console.lynx, 99);
    ml_lynx_set_registers(
        console.lynx,
        (ml_registers){.pc = RESTART, .s = 0xFF, .p = CPU_FLAG_I | CPU_FLAG_D | CPU_FLAG_V});
    ck_assert(run_rom());
    assert_loaded(LOADER, 1);
}
END_TEST

START_TEST(every_block_can_be_selected)
{
    switch_on();
    ml_lynx_ram(console.lynx)[0x01FF] = (LOADER - 1) >> 8;
    ml_lynx_ram(console.lynx)[0x01FE] = (LOADER - 1) & 0xFF;
    for (size_t block = 0; block < CART_BLOCKS; block++) {
        ml_lynx_set_registers(
            console.lynx,
            (ml_registers){
                .pc = SELECT_BLOCK, .a = (uint8_t)block, .y = 0x5A, .s = 0xFD, .p = CPU_FLAG_I});
        ck_assert(run_rom());
        ck_assert(machine->cpu.a == 0 && machine->cpu.x == 2 && machine->cpu.y == 0x5A);
        ck_assert(machine->cpu.p & CPU_FLAG_C);
        ck_assert_uint_eq(read_cart(console.lynx, RCART0), pattern_at(block * 1024));
    }
}
END_TEST

START_TEST(a_bad_frame_shows_the_error_screen_and_is_foreseen)
{
    static const char *const causes[] = {"not a block count", "block at offset 65", "last byte"};
    make_frame(1, _i != 2, rom, plain);
    rom[0] = _i == 0 ? 0xFA : rom[0];
    rom[7] ^= _i == 1;
    switch_on();
    ml_error error;
    ck_assert(!ml_cart_check(console.cart, &error));
    assert_mentions(error.message, causes[_i]);

    ck_assert(!run_rom());
    test_run_for(console.lynx, ML_TICKS_PER_SECOND / 10);
    const uint32_t *picture = ml_lynx_picture(console.lynx);
    ck_assert_uint_eq(picture[0], 0x880000);
    ck_assert_uint_eq(picture[48 * ML_SCREEN_WIDTH + 48], 0xFFFFFF);
}
END_TEST

START_TEST(the_host_decrypts_as_the_rom_does)
{
    size_t size = make_frame(FRAME_MAX_BLOCKS, true, rom, plain);
    switch_on();
    struct loader_frame frame = frame_decrypt((struct byte_view){rom, size});
    ck_assert_int_eq(frame.fault, FRAME_GOOD);
    ck_assert_mem_eq(frame.plain, plain, sizeof plain);
    ck_assert_uint_eq(console.cart->loader_blocks, FRAME_MAX_BLOCKS);
}
END_TEST

START_TEST(a_bll_program_starts_as_if_loaded)
{
    console = test_console_new("\x00\x42", 2, ML_LYNX_2);
    machine = inspect_machine(console.lynx);
    ck_assert_uint_eq(machine->cpu.pc, TEST_ORIGIN);
    assert_registers();
    assert_mikey();
    ck_assert_uint_eq(machine->mapctl, MAPCTL_HIDE_VECTORS);
    ck_assert(!machine->suzy.left_handed);
}
END_TEST

START_TEST(a_stray_brk_stops_with_memory_intact)
{
    console = test_console_new("\x00\x42", 2, ML_LYNX_2);
    machine = inspect_machine(console.lynx);
    ml_lynx_poke(console.lynx, MAPCTL_ADDRESS, 0);
    test_run_for(console.lynx, ML_TICKS_PER_SECOND / 10);
    ck_assert(is_stopped());
    ck_assert_uint_eq(machine->ram[TEST_ORIGIN + 1], 0x42);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("boot");
    tcase_add_checked_fixture(tests, blank_cart, switch_off);
    tcase_add_loop_test(tests, a_frame_is_loaded_into_a_clean_console, 0, 2);
    tcase_add_test(tests, a_second_stage_leaves_other_memory_alone);
    tcase_add_test(tests, a_restart_begins_at_block_0);
    tcase_add_test(tests, every_block_can_be_selected);
    tcase_add_loop_test(tests, a_bad_frame_shows_the_error_screen_and_is_foreseen, 0, 3);
    tcase_add_test(tests, the_host_decrypts_as_the_rom_does);
    tcase_add_test(tests, a_bll_program_starts_as_if_loaded);
    tcase_add_test(tests, a_stray_brk_stops_with_memory_intact);
    Suite *suite = suite_create("boot ROM");
    suite_add_tcase(suite, tests);
    return suite;
}
