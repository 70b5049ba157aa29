/* What the engine leaves in RAM and in its registers. */
#include "core/suzy/sprites/random_chain.h"
#include "core/suzy/sprites/reference.h"
#include "harness/suite.h"

enum { SEEDS = 8, CHAINS_PER_SEED = 250, GO = 0x01, GO_WITH_EVERON = 0x05 };

static struct stage stage;

static void set_up(void)
{
    stage = stage_open();
}

static void tear_down(void)
{
    stage_close(&stage);
}

/* The pens of the video buffer from a point rightward, as hexadecimal digits. */
static void expect_pens(int x, int y, const char *expected)
{
    char pens[SPRITE_WINDOW_WIDTH + 1] = "";
    for (int i = 0; expected[i]; i++)
        pens[i] = "0123456789ABCDEF"[stage_pixel(&stage, STAGE_VIDEO, x + i, y)];
    ck_assert_str_eq(pens, expected);
}

static void put_pens(const char *digits)
{
    stage_begin_line(&stage);
    for (; *digits; digits++)
        stage_put_bits(&stage, (unsigned)(*digits - (*digits > '9' ? 'A' - 10 : '0')), 4);
    stage_end_line(&stage);
}

/* Of the 4-bit data that has been put so far. */
static uint16_t put_unscaled_scb(unsigned sprctl0, unsigned sprctl1, int x, int y)
{
    stage_put(&stage, 0);
    return stage_put_scb(&stage, (struct stage_scb){.sprctl0 = (uint8_t)(FOUR_BITS | sprctl0),
                                                    .sprctl1 = (uint8_t)(RELOAD_SIZE | sprctl1),
                                                    .sprcoll = 5,
                                                    .data = STAGE_SPRITES,
                                                    .x = x,
                                                    .y = y,
                                                    .hsize = 0x100,
                                                    .vsize = 0x100});
}

static void brief_reference(struct reference *model, uint16_t head, bool everon)
{
    memcpy(model->ram, stage.ram, sizeof model->ram);
    model->hoff = stage_get(&stage, SPR_HOFF);
    model->voff = stage_get(&stage, SPR_VOFF);
    model->vidbas = stage_get(&stage, SPR_VIDBAS);
    model->collbas = stage_get(&stage, SPR_COLLBAS);
    model->colloff = stage_get(&stage, SPR_COLLOFF);
    model->hsizoff = stage_get(&stage, SPR_HSIZOFF);
    model->vsizoff = stage_get(&stage, SPR_VSIZOFF);
    model->scbnext = head;
    model->dont_collide = stage.lynx->machine.suzy.sprites.dont_collide;
    model->vstretch = ml_lynx_peek(stage.lynx, SPRSYS) & SPRSYS_VSTRETCH;
    model->everon = everon;
}

static void expect_reference(const struct reference *model, int chain)
{
    if (memcmp(stage.ram, model->ram, ML_RAM_SIZE) != 0) {
        unsigned at = 0;
        while (stage.ram[at] == model->ram[at])
            at++;
        ck_abort_msg("chain %d: $%04X is $%02X, not $%02X", chain, at, stage.ram[at],
                     model->ram[at]);
    }
    uint16_t words[] = {model->scbnext, model->sprdline, model->hposstrt, model->vposstrt,
                        model->sprhsiz, model->sprvsiz,  model->stretch,  model->tilt};
    for (unsigned i = 0; i < sizeof words / sizeof *words; i++)
        ck_assert_uint_eq(stage_get(&stage, SPR_SCBNEXT + i), words[i]);
    ck_assert_uint_eq(stage_get(&stage, SPR_SCBADR), model->scbadr);
}

START_TEST(random_chains_match_the_reference)
{
    static struct reference model;
    memset(&model, 0, sizeof model);
    uint64_t seed = (uint64_t)_i;
    random_fill(&seed, stage.ram + STAGE_VIDEO, ML_RAM_SIZE - STAGE_VIDEO);
    /* In two runs a buffer is misaligned, and wraps round the end of RAM. */
    if (_i < 2)
        stage_set(&stage, _i ? SPR_VIDBAS : SPR_COLLBAS, 0xF00B);

    for (int chain = 0; chain < CHAINS_PER_SEED; chain++) {
        uint16_t head = random_chain(&stage, &seed);
        brief_reference(&model, head, chain % 3 == 0);
        reference_draw(&model);
        stage_start(&stage, head, model.everon ? GO_WITH_EVERON : GO);
        stage_sleep(&stage);
        expect_reference(&model, chain);
    }
}
END_TEST

/* Pens 0, E, F and 1 with number 5, over pen 3 with number 9. From the table "Pen behavior by
 * type" in drhelius's Lynx Sprite Performance Guide, which lynx-tests checks on a console. */
static const struct {
    const char *video;
    uint16_t collisions;
    uint8_t depository;
} TYPES[] = {
    [SPRITE_BACKGROUND] = {"0EF1", 0x5955, 0x77},
    [SPRITE_BACKGROUND_NO_COLLISION] = {"0EF1", 0x9999, 0x77},
    [SPRITE_BOUNDARY_SHADOW] = {"3E31", 0x9955, 9},
    [SPRITE_BOUNDARY] = {"3E31", 0x9555, 9},
    [SPRITE_NORMAL] = {"3EF1", 0x9555, 9},
    [SPRITE_NON_COLLIDABLE] = {"3EF1", 0x9999, 0x77},
    [SPRITE_XOR] = {"3DC2", 0x9955, 9},
    [SPRITE_SHADOW] = {"3EF1", 0x9955, 9},
};

START_TEST(each_type_treats_the_special_pens_its_own_way)
{
    memset(stage.ram + STAGE_VIDEO, 0x33, 2);
    memset(stage.ram + STAGE_COLLISIONS, 0x99, 2);
    put_pens("0EF100");
    uint16_t scb = put_unscaled_scb((unsigned)_i, SPRCTL1_LITERAL, 0, 0);
    stage.ram[scb - 1] = 0x77;
    stage_draw(&stage, scb);
    expect_pens(0, 0, TYPES[_i].video);
    ck_assert_uint_eq(stage.ram[STAGE_COLLISIONS] * 256U + stage.ram[STAGE_COLLISIONS + 1],
                      TYPES[_i].collisions);
    ck_assert_uint_eq(stage.ram[scb - 1], TYPES[_i].depository);
}
END_TEST

START_TEST(quadrants_go_anticlockwise_without_overlap)
{
    static const char *const QUADRANTS[] = {"1200", "3400", "5600", "7800"};
    for (unsigned i = 0; i < 4; i++) {
        put_pens(QUADRANTS[i]);
        stage_put(&stage, 1);
    }
    stage_draw(&stage, put_unscaled_scb(SPRITE_NORMAL, SPRCTL1_LITERAL, 10, 10));
    expect_pens(7, 9, "065340");
    expect_pens(7, 10, "087120");
}
END_TEST

/* Specified: Epyx 6.4.2. */
START_TEST(a_pen_that_ends_on_the_last_bit_is_lost)
{
    put_pens("1234");
    stage_draw(&stage, put_unscaled_scb(SPRITE_NORMAL, SPRCTL1_LITERAL, 0, 0));
    expect_pens(0, 0, "1230");
}
END_TEST

START_TEST(a_zero_header_ends_a_packed_line)
{
    stage_begin_line(&stage);
    stage_put_bits(&stage, 0x02 << 4 | 0xA, 9);   /* three of pen A */
    stage_put_bits(&stage, 0x11 << 8 | 0xBC, 13); /* B and C */
    stage_put_bits(&stage, 0x00, 5);
    stage_put_bits(&stage, 0xFFFF, 16);
    stage_end_line(&stage);
    stage_draw(&stage, put_unscaled_scb(SPRITE_NORMAL, 0, 0, 0));
    expect_pens(0, 0, "AAABC000");
}
END_TEST

/* Specified: Epyx 3.1.5. */
START_TEST(a_palette_at_fa_keeps_the_last_four_old_pens)
{
    put_pens("BCDEF0");
    stage_draw(&stage, put_unscaled_scb(SPRITE_NORMAL, SPRCTL1_LITERAL, 0, 0));
    stage.at = 0x20FA - 17;
    uint16_t scb = put_unscaled_scb(SPRITE_NORMAL, SPRCTL1_LITERAL, 0, 1);
    memset(stage.ram + 0x20FA, 0x11, SCB_PALETTE_BYTES);
    stage_draw(&stage, scb);
    expect_pens(0, 1, "1CDEF");
    ck_assert_uint_eq(scb_decode(stage.ram, scb).pen_count, 12);
}
END_TEST

/* Measured: the protection check of Alpine Games, in lynx-tests. Flipped, the sprite draws left,
 * but the offset makes its first pen a pixel wide, so that its fifth reaches the window. */
START_TEST(the_size_offset_follows_the_quadrant_and_not_the_flip)
{
    put_pens("000050");
    uint16_t scb = put_unscaled_scb(SPRITE_NORMAL | SPRCTL0_HFLIP, SPRCTL1_LITERAL, 163, 0);
    memcpy(stage.ram + scb + 11, (uint8_t[]){0xFF, 0x00}, 2);
    stage_draw(&stage, scb);
    expect_pens(158, 0, "00");
    stage_set(&stage, SPR_HSIZOFF, 0x7F);
    stage_draw(&stage, scb);
    expect_pens(158, 0, "05");
}
END_TEST

START_TEST(everon_marks_a_sprite_that_never_reaches_the_window)
{
    put_pens("000000");
    for (int x = -5; x <= -4; x++) {
        uint16_t scb = put_unscaled_scb(SPRITE_NORMAL, SPRCTL1_LITERAL, x, 0);
        stage_start(&stage, scb, GO_WITH_EVERON);
        stage_sleep(&stage);
        ck_assert_uint_eq(stage.ram[scb - 1], x == -5 ? 0x80 : 0);
    }
}
END_TEST

START_TEST(an_scb_and_its_data_may_wrap_round_ram)
{
    uint16_t scb = stage_put_box(&stage, 7, (struct stage_scb){.hsize = 0x200, .vsize = 0x100});
    if (_i == 0) {
        stage.at = 0xFFF4;
        scb = stage_put_box(&stage, 7, (struct stage_scb){.hsize = 0x200, .vsize = 0x100});
    } else {
        stage.at = 0xFFFE;
        put_pens("7777");
        stage_put(&stage, 0);
        memcpy(stage.ram + scb + 5, (uint8_t[]){0xFE, 0xFF}, 2);
    }
    stage_draw(&stage, scb);
    expect_pens(0, 0, _i == 0 ? "770" : "7777770");
}
END_TEST

START_TEST(each_row_reads_its_data_again)
{
    /* The line lies where its own first row lands, a pixel to the right. */
    stage.at = STAGE_VIDEO + SPRITE_LINE_BYTES - 1;
    put_pens("1230");
    uint16_t data = stage.line;
    stage.at = STAGE_SPRITES;
    stage_draw(&stage,
               stage_put_scb(&stage, (struct stage_scb){.sprctl0 = FOUR_BITS | SPRITE_NORMAL,
                                                        .sprctl1 = SPRCTL1_LITERAL | RELOAD_SIZE,
                                                        .data = data,
                                                        .x = 1,
                                                        .y = 1,
                                                        .hsize = 0x100,
                                                        .vsize = 0x200}));
    expect_pens(0, 1, "1123");
    expect_pens(0, 2, "0112");
}
END_TEST

START_TEST(drawing_overwrites_the_math_registers)
{
    for (unsigned address = 0xFC52; address <= 0xFC6F; address++)
        if (address <= 0xFC57 || (address >= 0xFC60 && address <= 0xFC63) || address >= 0xFC6C)
            ml_lynx_poke(stage.lynx, (uint16_t)address, 0x99);
    test_run_for(stage.lynx, math_divide_ticks(0));
    uint16_t scb = stage_put_box(
        &stage, 1, (struct stage_scb){.x = 0x34, .y = 0x21, .hsize = 0x100, .vsize = 0x300});
    stage_draw(&stage, scb);

    const struct ml_suzy_math *math = &stage.lynx->machine.suzy.math;
    unsigned last_offset_byte = STAGE_SPRITES + 2;
    ck_assert_uint_eq(math_group(math, MATH_ABCD), 0x34U << 16 | last_offset_byte);
    ck_assert_uint_eq(math->cells[MATH_NP], 0x21);
    ck_assert_uint_eq(math_group(math, MATH_EFGH), 0x24U << 16);
    ck_assert_uint_eq(math_group(math, MATH_JKLM), (last_offset_byte + 1) << 16 | scb);
}
END_TEST

START_TEST(the_decoder_reads_what_the_engine_loads)
{
    struct stage_scb fields = {0xC4, RELOAD_STRETCH, 9, 0x1234, 0x5678, -1, 2, 3, 4, 5, 6};
    struct scb scb = scb_decode(stage.ram, stage_put_scb(&stage, fields));
    ck_assert_str_eq(scb_type_name(scb.sprctl0), "normal");
    ck_assert_uint_eq(scb.next, 0x1234);
    ck_assert_mem_eq(scb.words, ((uint16_t[]){0x5678, 0xFFFF, 2, 3, 4, 5, 0}), sizeof scb.words);
    ck_assert_uint_eq(scb.pens[11], 11);
    ck_assert_uint_eq(scb.length, 25);

    fields.sprctl1 = SPRCTL1_REUSE_PALETTE;
    ck_assert_uint_eq(scb_decode(stage.ram, stage_put_scb(&stage, fields)).length, 11);
    fields.sprctl1 = RELOAD_TILT | SPRCTL1_SKIP;
    ck_assert_uint_eq(scb_decode(stage.ram, stage_put_scb(&stage, fields)).length, 5);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sprite painting");
    TCase *tests = tcase_create("painting");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, random_chains_match_the_reference, 0, SEEDS);
    tcase_add_loop_test(tests, each_type_treats_the_special_pens_its_own_way, 0, 8);
    tcase_add_test(tests, quadrants_go_anticlockwise_without_overlap);
    tcase_add_test(tests, a_pen_that_ends_on_the_last_bit_is_lost);
    tcase_add_test(tests, a_zero_header_ends_a_packed_line);
    tcase_add_test(tests, a_palette_at_fa_keeps_the_last_four_old_pens);
    tcase_add_test(tests, the_size_offset_follows_the_quadrant_and_not_the_flip);
    tcase_add_test(tests, everon_marks_a_sprite_that_never_reaches_the_window);
    tcase_add_loop_test(tests, an_scb_and_its_data_may_wrap_round_ram, 0, 2);
    tcase_add_test(tests, each_row_reads_its_data_again);
    tcase_add_test(tests, drawing_overwrites_the_math_registers);
    tcase_add_test(tests, the_decoder_reads_what_the_engine_loads);
    suite_add_tcase(suite, tests);
    return suite;
}
