/* The channels skip what cannot be heard. Here they are held to a model that skips nothing. */
#include "core/mikey/audio_shifter.h"
#include "core/mikey/sound/rig.h"
#include "harness/suite.h"
#include <stdlib.h>

enum { SEEDS = 6, WRITES = 300, LONGEST_PAUSE = 4 * MILLISECOND, MOST_SAMPLES = 256 };

/* Channel 0 of a rig, borrow by borrow. */
struct model {
    struct mixer mixer;
    uint8_t written[0x100];
    unsigned shifter;
    int output, heard[SIDES];
};

static void model_sound(struct model *model, uint64_t tick)
{
    const uint8_t *written = model->written;
    int left = written[AUD_MPAN] & 0x10 ? written[AUD_ATTEN] >> 4 : 16;
    int right = written[AUD_MPAN] & 0x01 ? written[AUD_ATTEN] & 0xF : 16;
    left *= written[MIKEY_MSTEREO] & 0x10 ? 0 : model->output;
    right *= written[MIKEY_MSTEREO] & 0x01 ? 0 : model->output;
    mixer_add(&model->mixer, tick, left - model->heard[LEFT], right - model->heard[RIGHT]);
    model->heard[LEFT] = left;
    model->heard[RIGHT] = right;
}

static int as_signed(unsigned byte)
{
    return (int)((byte & 0xFF) ^ 0x80) - 0x80;
}

static void model_borrow(struct model *model, uint64_t tick)
{
    static const unsigned tap_of_bit[] = {0, 1, 2, 3, 4, 5, 10, 11, 7};
    unsigned taps = model->written[AUD_FEED] | (model->written[AUD_CTLA] & TAP_7 ? 0x100U : 0);
    unsigned input = 1;
    for (unsigned bit = 0; bit < 9; bit++)
        input ^= taps >> bit & model->shifter >> tap_of_bit[bit] & 1;
    model->shifter = (model->shifter << 1 | input) & 0xFFF;

    int change = as_signed(model->written[AUD_VOL]) * (input ? 1 : -1);
    if (model->written[AUD_CTLA] & INTEGRATE) {
        int sum = model->output + change;
        model->output = sum > 127 ? 127 : sum < -128 ? -128 : sum;
    } else {
        model->output = as_signed((unsigned)change);
    }
    model_sound(model, tick);
}

static void write_both(struct rig *rig, struct model *model, unsigned offset, unsigned value)
{
    rig_write(rig, offset, value);
    model->written[offset] = (uint8_t)value;
    if (offset == AUD_OUT)
        model->output = as_signed(value);
    if (offset == AUD_SHIFT)
        model->shifter = (model->shifter & 0xF00) | value;
    if (offset == AUD_CTLB)
        model->shifter = (model->shifter & 0xFF) | value >> 4 << 8;
    model_sound(model, rig->now);
}

/* Returns the greatest difference between the two sounds. */
static int wait_both(struct rig *rig, struct model *model, uint64_t ticks)
{
    struct pulses borrows = timers_borrows(&rig->mikey.timers, FIRST_AUDIO_COUNTER, rig->now);
    rig_wait(rig, ticks);
    for (uint64_t tick = borrows.first; tick <= rig->now; tick += borrows.period)
        model_borrow(model, tick);
    ck_assert_int_eq(as_signed(rig_read(rig, AUD_OUT)), model->output);
    ck_assert_uint_eq(rig_read(rig, AUD_SHIFT), model->shifter & 0xFF);
    ck_assert_uint_eq(rig_read(rig, AUD_CTLB) >> 4, model->shifter >> 8);

    int16_t actual[MOST_SAMPLES][SIDES], expected[MOST_SAMPLES][SIDES];
    mixer_render(&model->mixer, rig->now);
    size_t count = mixer_take(&model->mixer, (int16_t *)expected, MOST_SAMPLES);
    ck_assert_uint_eq(rig_sound(rig, actual, MOST_SAMPLES), count);
    int worst = 0;
    for (size_t i = 0; i < count * SIDES; i++) {
        int error = abs(actual[i / SIDES][i % SIDES] - expected[i / SIDES][i % SIDES]);
        worst = error > worst ? error : worst;
    }
    return worst;
}

/* Leans towards the zeros and the single taps that open the shortcuts. */
static void write_at_random(struct rig *rig, struct model *model, unsigned selector, uint64_t *seed)
{
    static const uint8_t offsets[] = {AUD_VOL,  AUD_FEED, AUD_OUT,   AUD_SHIFT, AUD_BKUP,
                                      AUD_CTLA, AUD_CTLB, AUD_ATTEN, AUD_MPAN,  MIKEY_MSTEREO};
    unsigned offset = offsets[test_random(seed) % sizeof offsets];
    unsigned value = test_random(seed) & 0xFF, style = (unsigned)(test_random(seed) % 4);
    value = style == 0 ? 0 : style == 1 ? 1U << value % 8 : value;
    if (offset == AUD_CTLA)
        value = (value & (TAP_7 | INTEGRATE)) | RUNNING | selector;
    value &= offset == AUD_CTLB ? 0xF0 : offset == AUD_BKUP ? 3 : 0xFF;
    write_both(rig, model, offset, value);
}

static int compare(uint64_t seed, unsigned selector)
{
    struct rig *rig = rig_new(ML_LYNX_2);
    static struct model model;
    model = (struct model){0};
    write_both(rig, &model, AUD_CTLA, selector); /* later, a change of clock could itself count */
    int worst = 0;
    for (int i = 0; i < WRITES; i++) {
        write_at_random(rig, &model, selector, &seed);
        int error = wait_both(rig, &model, test_random(&seed) % LONGEST_PAUSE);
        worst = error > worst ? error : worst;
    }
    free(rig);
    return worst;
}

START_TEST(audible_rates_give_the_same_registers_and_samples)
{
    ck_assert_int_eq(compare((uint64_t)_i, 5), 0);
}
END_TEST

/* Going over to a wave's mean makes a click. It stays under a sixth of one channel's swing. */
START_TEST(ultrasonic_rates_give_the_same_registers_and_nearly_the_same_samples)
{
    ck_assert_int_lt(compare((uint64_t)_i, 0), 256 * 48 / 6);
}
END_TEST

START_TEST(a_jump_equals_its_steps_for_every_set_of_taps)
{
    uint64_t seed = 1;
    for (unsigned choice = 0; choice < 512; choice++) {
        unsigned taps = (choice & 0x3F) | (choice & 0x40) << 1 | (choice & 0x180) << 3;
        unsigned start = test_random(&seed) & SHIFTER_MASK, shifter = start;
        uint64_t steps = test_random(&seed) % 10000;
        for (uint64_t i = 0; i < steps; i++)
            shifter = shifter_step(shifter, taps);
        ck_assert_uint_eq(shifter_jump(start, taps, steps), shifter);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("audio shortcuts");
    TCase *tests = tcase_create("against stepping");
    tcase_add_loop_test(tests, audible_rates_give_the_same_registers_and_samples, 0, SEEDS);
    tcase_add_loop_test(tests, ultrasonic_rates_give_the_same_registers_and_nearly_the_same_samples,
                        0, SEEDS);
    tcase_add_test(tests, a_jump_equals_its_steps_for_every_set_of_taps);
    suite_add_tcase(suite, tests);
    return suite;
}
