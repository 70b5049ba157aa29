/* What comes out, held to Fourier analysis. */
#include "core/base/compiler.h"
#include "core/mikey/sound/rig.h"
#include "harness/suite.h"
#include <math.h>
#include <stdlib.h>

/* A tenth of a second, so every multiple of 10 Hz is a bin of its own. */
enum { SAMPLES = ML_SAMPLE_RATE / 10, SETTLING_BLOCKS = 6, VOLUME = 100, UNITS_PER_STEP = 48 };

static int16_t sound[SAMPLES][SIDES];

static double windowed_sinc(double x)
{
    double angle = 2 * M_PI * x / (MIXER_TAPS - 1);
    double blackman = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle);
    return blackman * (x == 0 ? 0.8 : sin(0.8 * M_PI * x) / (M_PI * x));
}

START_TEST(the_kernel_is_a_windowed_sinc)
{
    enum { WIDTH = (MIXER_TAPS - 1) * MIXER_PHASES };
    static double integral[WIDTH + 1];
    for (int i = 0; i < WIDTH; i++)
        integral[i + 1] = integral[i] + windowed_sinc((i + 0.5 - WIDTH / 2.0) / MIXER_PHASES);
    for (int phase = 0; phase < MIXER_PHASES; phase++) {
        int step = 0;
        for (int tap = 0; tap < MIXER_TAPS; tap++) {
            int position = (tap + 1) * MIXER_PHASES - phase;
            double share = position < WIDTH ? integral[position] / integral[WIDTH] : 1;
            step += mixer_kernel[phase][tap];
            ck_assert_double_eq_tol(step, share * (1 << MIXER_KERNEL_BITS), 0.501);
        }
    }
}
END_TEST

static void start_square(struct rig *rig, unsigned channel, unsigned half_period_us)
{
    unsigned base = channel * AUD_STRIDE, selector = half_period_us > 256 ? 2 : 0;
    rig_write(rig, base + AUD_VOL, VOLUME);
    rig_write(rig, base + AUD_FEED, 1);
    rig_write(rig, base + AUD_BKUP, (half_period_us >> selector) - 1);
    rig_write(rig, base + AUD_CTLA, RUNNING | selector);
}

static void record_and_free(struct rig *rig)
{
    for (int i = 0; i < SETTLING_BLOCKS; i++)
        rig_record(rig, sound, SAMPLES);
    free(rig);
}

static double amplitude_at(unsigned side, double hertz)
{
    double real = 0, imaginary = 0;
    for (int i = 0; i < SAMPLES; i++) {
        real += sound[i][side] * cos(2 * M_PI * hertz * i / ML_SAMPLE_RATE);
        imaginary += sound[i][side] * sin(2 * M_PI * hertz * i / ML_SAMPLE_RATE);
    }
    return hypot(real, imaginary) * 2 / SAMPLES;
}

static double power(unsigned side)
{
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++)
        sum += sound[i][side] * sound[i][side];
    return sum / SAMPLES;
}

/* A square wave's fundamental, behind one pole at 4 kHz. */
static double expected_amplitude(double hertz)
{
    return 4 / M_PI * VOLUME * UNITS_PER_STEP / hypot(1, hertz / 4000);
}

static const unsigned half_periods[] = {1000, 400, 200, 125, 80, 50};

START_TEST(a_square_wave_has_its_pitch_and_loudness_and_no_aliases)
{
    struct rig *rig = rig_new(ML_LYNX_2);
    start_square(rig, 0, half_periods[_i]);
    record_and_free(rig);
    int hertz = (int)(500000 / half_periods[_i]);
    ck_assert_double_eq_tol(amplitude_at(LEFT, hertz) / expected_amplitude(hertz), 1, 0.06);
    double stray = power(LEFT);
    for (int harmonic = hertz; harmonic < ML_SAMPLE_RATE / 2; harmonic += 2 * hertz)
        stray -= pow(amplitude_at(LEFT, harmonic), 2) / 2;
    ck_assert_double_lt(stray, power(LEFT) * 1e-6);
}
END_TEST

static const unsigned ultrasonic_half_periods[] = {1, 3, 10, 11, 14, 17};

START_TEST(an_ultrasonic_wave_is_silent)
{
    struct rig *rig = rig_new(ML_LYNX_2);
    start_square(rig, 0, ultrasonic_half_periods[_i]);
    record_and_free(rig);
    ck_assert_double_lt(power(LEFT), 1);
}
END_TEST

static const struct {
    ml_model model;
    unsigned attenuation, panning, silenced; /* the last two as for channel 0 */
    double sixteenths[SIDES];
} stereo[] = {
    {ML_LYNX_2, 0x00, 0x00, 0x00, {16, 16}}, {ML_LYNX_2, 0x00, 0x00, 0x10, {0, 16}},
    {ML_LYNX_2, 0x00, 0x00, 0x01, {16, 0}},  {ML_LYNX_2, 0xF4, 0x11, 0x00, {15, 4}},
    {ML_LYNX_2, 0x84, 0x10, 0x00, {8, 16}},  {ML_LYNX_2, 0x84, 0x11, 0x01, {8, 0}},
    {ML_LYNX_1, 0x84, 0x11, 0x01, {16, 16}},
};

START_TEST(each_side_gets_its_share)
{
    for (unsigned channel = 0; channel < AUDIO_CHANNELS; channel++) {
        struct rig *rig = rig_new(stereo[_i].model);
        start_square(rig, channel, 1000);
        rig_write(rig, AUD_ATTEN + channel, stereo[_i].attenuation);
        rig_write(rig, AUD_MPAN, stereo[_i].panning << channel);
        rig_write(rig, MIKEY_MSTEREO, stereo[_i].silenced << channel);
        record_and_free(rig);
        for (unsigned side = 0; side < SIDES; side++)
            ck_assert_double_eq_tol(16 * amplitude_at(side, 500) / expected_amplitude(500),
                                    stereo[_i].sixteenths[side], 0.05);
    }
}
END_TEST

START_TEST(four_dacs_at_full_scale_fit_and_then_die_away)
{
    struct rig *rig = rig_new(ML_LYNX_2);
    for (unsigned i = 0; i < AUDIO_CHANNELS; i++)
        rig_write(rig, AUD_OUT + i * AUD_STRIDE, 0x80);
    rig_record(rig, sound, SAMPLES);
    ck_assert_double_eq_tol(sound[24][RIGHT] / (-4.0 * 128 * UNITS_PER_STEP), 1, 0.01);
    record_and_free(rig);
    ck_assert_double_eq(power(RIGHT), 0);
}
END_TEST

START_TEST(the_rate_is_exact_and_only_old_sound_is_dropped)
{
    static int16_t all[ML_SAMPLE_RATE][SIDES], late[ML_SAMPLE_RATE][SIDES];
    struct rig *prompt = rig_new(ML_LYNX_2), *lazy = rig_new(ML_LYNX_2);
    start_square(prompt, 0, 77);
    start_square(lazy, 0, 77);
    rig_record(prompt, all, ML_SAMPLE_RATE);
    ck_assert_uint_eq(prompt->now, ML_TICKS_PER_SECOND);
    rig_wait(lazy, ML_TICKS_PER_SECOND);
    size_t count = rig_sound(lazy, late, 100);
    count += rig_sound(lazy, late + count, ML_SAMPLE_RATE - count);
    ck_assert_uint_ge(count, ML_SAMPLE_RATE / 10);
    ck_assert_mem_eq(late, all + ML_SAMPLE_RATE - count, count * sizeof late[0]);
    free(prompt);
    free(lazy);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mixer");
    TCase *tests = tcase_create("spectra");
    tcase_add_test(tests, the_kernel_is_a_windowed_sinc);
    tcase_add_loop_test(tests, a_square_wave_has_its_pitch_and_loudness_and_no_aliases, 0,
                        COUNT_OF(half_periods));
    tcase_add_loop_test(tests, an_ultrasonic_wave_is_silent, 0, COUNT_OF(ultrasonic_half_periods));
    tcase_add_loop_test(tests, each_side_gets_its_share, 0, COUNT_OF(stereo));
    tcase_add_test(tests, four_dacs_at_full_scale_fit_and_then_die_away);
    tcase_add_test(tests, the_rate_is_exact_and_only_old_sound_is_dropped);
    suite_add_tcase(suite, tests);
    return suite;
}
