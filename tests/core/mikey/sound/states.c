/* Random traffic to the audio and the UART: slicing, saving and loading must change nothing. */
#include "core/mikey/sound/rig.h"
#include "harness/suite.h"
#include <stdlib.h>
#include <string.h>

enum { SEEDS = 4, ACTIONS = 1500, DAMAGED_STATES = 400, STATE_ROOM = 4096, MOST_SAMPLES = 256 };

struct state {
    uint8_t bytes[STATE_ROOM];
    size_t size;
};

static struct state save(struct rig *rig)
{
    struct state state = {0};
    struct archive archive = {.target = state.bytes, .size = sizeof state.bytes};
    rig_archive(rig, &archive);
    ck_assert(!archive.damaged);
    state.size = archive.position;
    return state;
}

/* Clears the units first. Returns whether the state was accepted. */
static bool load(struct rig *rig, const struct state *state, uint64_t now)
{
    struct archive archive = {.source = state->bytes, .size = state->size};
    timers_power_on(&rig->mikey.timers);
    uart_power_on(&rig->mikey.uart);
    audio_power_on(&rig->mikey.audio, false);
    rig->now = now;
    rig_archive(rig, &archive);
    return !archive.damaged;
}

static void act(struct rig *rig, uint64_t choice)
{
    static const uint8_t others[] = {TIM4BKUP,     TIM4CTLA,     TIM4CNT,      TIM4CTLB,
                                     TIM7CTLA,     AUD_ATTEN,    AUD_MPAN,     MIKEY_MSTEREO,
                                     MIKEY_SERCTL, MIKEY_SERDAT, MIKEY_SERDAT, MIKEY_MTEST0};
    uint8_t value = (uint8_t)(choice >> 8);
    if (choice >> 16 & 1)
        value &= RUNNING | 1;
    unsigned which = (unsigned)(choice >> 24 & 0xFFFF), kind = choice % 16;
    if (kind < 7) {
        rig_write(rig, AUD_VOL + which % (AUDIO_CHANNELS * AUD_STRIDE), value);
    } else if (kind < 14) {
        rig_write(rig, others[which % sizeof others], value);
    } else if (kind == 14) {
        rig_read(rig, MIKEY_SERDAT);
    } else {
        uart_queue(&rig->mikey.uart, &value, 1, rig->now);
        mikey_follow_uart(&rig->mikey, rig->now);
    }
}

static uint64_t random_pause(uint64_t *seed)
{
    uint64_t longest = UINT64_C(1) << test_random(seed) % 16;
    return 1 + test_random(seed) % longest;
}

START_TEST(a_run_that_is_sliced_and_resumed_equals_one_that_is_not)
{
    uint64_t seed = (uint64_t)_i;
    struct rig *plain = rig_new(ML_LYNX_2), *sliced = rig_new(ML_LYNX_2);
    for (int i = 0; i < ACTIONS; i++) {
        uint64_t choice = test_random(&seed), pause = random_pause(&seed);
        int16_t expected[MOST_SAMPLES][SIDES], actual[MOST_SAMPLES][SIDES];
        act(plain, choice);
        rig_wait(plain, pause);
        size_t count = rig_sound(plain, expected, MOST_SAMPLES);

        act(sliced, choice);
        rig_wait(sliced, test_random(&seed) % pause);
        rig_read(sliced, AUD_OUT + (unsigned)choice % AUDIO_CHANNELS * AUD_STRIDE);
        size_t done = rig_sound(sliced, actual, MOST_SAMPLES);
        struct state state = save(sliced);
        ck_assert(load(sliced, &state, sliced->now));
        rig_wait(sliced, plain->now - sliced->now);
        ck_assert_uint_eq(done + rig_sound(sliced, actual + done, MOST_SAMPLES - done), count);
        ck_assert(memcmp(actual, expected, count * sizeof actual[0]) == 0);
    }
    struct state first = save(plain), second = save(sliced);
    ck_assert_mem_eq(first.bytes, second.bytes, first.size);
    free(plain);
    free(sliced);
}
END_TEST

static void damage(struct state *state, uint64_t *seed)
{
    for (int i = 0; i < 4; i++) {
        uint64_t choice = test_random(seed);
        int fill = choice & 1 ? 0 : choice & 2 ? 0x3F : (uint8_t)(choice >> 8);
        memset(state->bytes + (choice >> 32) % state->size, fill, 1 + (choice >> 16) % 8);
    }
}

/* The sanitizers and Check's time limit watch the states that are accepted. */
START_TEST(a_damaged_state_is_refused_or_harmless)
{
    uint64_t seed = (uint64_t)_i;
    struct rig *source = rig_new(ML_LYNX_2), *rig = rig_new(ML_LYNX_2);
    int refused = 0;
    for (int i = 0; i < DAMAGED_STATES; i++) {
        act(source, test_random(&seed));
        rig_wait(source, random_pause(&seed));
        struct state state = save(source);
        damage(&state, &seed);
        bool accepted = load(rig, &state, source->now);
        refused += !accepted;
        for (int j = 0; accepted && j < 8; j++) {
            int16_t sound[MOST_SAMPLES][SIDES];
            rig_wait(rig, random_pause(&seed));
            rig_sound(rig, sound, MOST_SAMPLES);
            act(rig, test_random(&seed));
        }
    }
    ck_assert(refused > 0 && refused < DAMAGED_STATES);
    free(source);
    free(rig);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("audio and UART states");
    TCase *tests = tcase_create("random traffic");
    tcase_add_loop_test(tests, a_run_that_is_sliced_and_resumed_equals_one_that_is_not, 0, SEEDS);
    tcase_add_loop_test(tests, a_damaged_state_is_refused_or_harmless, 0, SEEDS);
    suite_add_tcase(suite, tests);
    return suite;
}
