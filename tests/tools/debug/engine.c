/* The engine against a console that runs without it. */
#include "harness/console.h"
#include "harness/suite.h"
#include "program/symbols/symbols.h"
#include "support/os/file.h"
#include "tools/debug/debugger.h"
#include <stdlib.h>
#include <zlib.h>

enum { STEPS = 150, FRAMES = 24 };

static struct session *session, *plain;
static struct debugger *debugger;
static unsigned player_buttons;
static const struct step_rule instruction = {0}, over_calls = {.over_calls = true},
                              out = {.out = true};

static struct session *open_workout(void)
{
    ml_error error;
    struct session *opened = session_open(test_path("tests/carts/debug/workout.o"),
                                          &(struct session_options){0}, &error);
    ck_assert_msg(opened, "%s", error.message);
    return opened;
}

static unsigned hold_buttons(void *context)
{
    (void)context;
    return player_buttons;
}

static void start_with(size_t history_bytes)
{
    debugger_free(debugger);
    debugger =
        debugger_new(session, &(struct debug_settings){history_bytes, ML_TICKS_PER_SECOND * 5ULL,
                                                       .host = {.frame = hold_buttons}});
}

static void set_up(void)
{
    session = open_workout();
    plain = open_workout();
    debugger = NULL;
    player_buttons = 0;
    start_with(64 * (size_t)MIB);
}

static void tear_down(void)
{
    debugger_free(debugger);
    session_close(session);
    session_close(plain);
}

static struct breakpoint *add(enum trigger trigger, unsigned causes, const char *place,
                              const char *condition)
{
    ml_error error;
    struct scope scope = debugger_scope(debugger);
    struct breakpoint *breakpoint = breakpoints_add(
        debugger_breakpoints(debugger),
        &(struct breakpoint_request){trigger, causes, false, place, .condition = condition}, &scope,
        &error);
    ck_assert_msg(breakpoint, "%s", error.message);
    return breakpoint;
}

static void delete_all(void)
{
    breakpoints_free(debugger_breakpoints(debugger));
}

static int64_t value_of(const char *text)
{
    ml_error error;
    struct scope scope = debugger_scope(debugger);
    struct typed_value value;
    ck_assert_msg(evaluate_number(text, &scope, &value, &error), "%s", error.message);
    return value.number;
}

static uint64_t now(void)
{
    return ml_lynx_ticks(session->lynx);
}

static void run_to(const char *place, const char *condition)
{
    add(ON_ARRIVAL, 0, place, condition);
    ck_assert_int_eq(debugger_continue(debugger)->reason, STOP_HIT);
    delete_all();
}

static unsigned long fingerprint(void)
{
    uint8_t *state = test_state(session->lynx);
    /* A state ends with its own CRC, which would make the CRC of the whole a constant. */
    unsigned long sum = crc32_z(0, state, ml_lynx_state_size(session->lynx) - 4);
    free(state);
    return sum;
}

static void expect_plain_state(void)
{
    while (inspect_machine(session->lynx)->sleep.asleep)
        debugger_step(debugger, instruction, 1);
    debugger_step(debugger, instruction, 1);
    test_run_until(plain->lynx, now());
    ck_assert_uint_eq(ml_lynx_ticks(plain->lynx), now());
    ck_assert(test_same_state(session->lynx, plain->lynx));
}

static void add_one_of_each(const char *condition)
{
    add(ON_ARRIVAL, 0, "square", condition);
    add(ON_ACCESS, BY_CPU, "SPRSYS", condition);
    add(ON_READ, BY_CPU, "JOYSTICK", condition);
    add(ON_CHANGE, BY_CPU | BY_SUZY, "DC00:2", condition);
    add(ON_CHANGE, BY_CPU | BY_SUZY, "EFGH", condition);
    for (enum trigger trigger = ON_MATH_START; trigger <= ON_IRQ; trigger++)
        add(trigger, 0, NULL, condition);
}

START_TEST(breakpoints_that_are_not_hit_change_nothing)
{
    add_one_of_each("[SERDAT] + [RCART0] + [MATHH] + [FC00] + [TIM1CNT] + [AUD0OUT] < 0");
    ck_assert_int_eq(debugger_run_frames(debugger, FRAMES)->reason, STOP_ARRIVED);
    ck_assert_int_gt(value_of("{laps}"), 256);
    expect_plain_state();
}
END_TEST

START_TEST(any_walk_through_time_changes_nothing)
{
    uint64_t seed = (uint64_t)_i;
    struct profile profile;
    debugger_run_frames(debugger, 8);
    add_one_of_each(NULL);
    for (int i = 0; i < 60; i++) {
        uint64_t choice = test_random(&seed), count = 1 + (choice >> 8) % 40;
        struct step_rule rule = {.over_calls = choice >> 32 & 1};
        struct breakpoints *list = debugger_breakpoints(debugger);
        list->items[(choice >> 40) % list->count].enabled ^= true;
        if (choice % 6 == 0)
            debugger_continue(debugger);
        else if (choice % 6 == 1)
            debugger_step_back(debugger, rule, rule.over_calls ? 1 : count);
        else if (choice % 6 == 2)
            debugger_tick(debugger, count);
        else if (choice % 6 == 3)
            debugger_continue_back(debugger);
        else
            debugger_step(debugger, rule, count);
    }
    ck_assert(debugger_profile(debugger, now() - now() / 8, NULL, &profile));
    profile_free(&profile);
    delete_all();
    expect_plain_state();
}
END_TEST

/* The steps cross interrupts, sleeps and the snapshot that a button causes. */
START_TEST(steps_back_retrace_the_steps_forward)
{
    unsigned long states[STEPS];
    debugger_tick(debugger, ML_TICKS_PER_SECOND / 20);
    debugger_step(debugger, instruction, 1);
    for (int i = 0; i < STEPS; i++) {
        if (i == STEPS / 2)
            debugger_press(debugger, ML_BUTTON_A);
        states[i] = fingerprint();
        debugger_step(debugger, instruction, 1);
    }
    for (int i = STEPS - 1; i >= 30; i--) {
        debugger_step_back(debugger, instruction, 1);
        ck_assert_uint_eq(fingerprint(), states[i]);
    }
    debugger_step_back(debugger, instruction, 30);
    ck_assert_uint_eq(fingerprint(), states[0]);
}
END_TEST

START_TEST(next_passes_over_calls_and_interrupts_both_ways)
{
    enum { LAP_LENGTH = 9, LAPS = 6 };
    int64_t places[LAP_LENGTH * LAPS];
    run_to("lap", NULL);
    for (int i = 0; i < LAP_LENGTH * LAPS; i++) {
        places[i] = value_of("pc");
        ck_assert_int_eq(places[i], places[i % LAP_LENGTH]);
        debugger_step(debugger, over_calls, 1);
    }
    ck_assert_int_eq(value_of("{laps}"), LAPS);
    ck_assert_int_gt(value_of("[irqs]"), LAPS);
    for (int i = LAP_LENGTH * LAPS; i-- > 0;) {
        debugger_step_back(debugger, over_calls, 1);
        ck_assert_int_eq(value_of("pc"), places[i]);
    }
}
END_TEST

START_TEST(calls_are_followed_out_and_back)
{
    unsigned depth;
    run_to("wait", NULL);
    const struct call *calls = debugger_calls(debugger, &depth);
    ck_assert_uint_eq(depth, 3);
    ck_assert_int_eq(calls[1].from, value_of("lap"));
    ck_assert_int_eq(calls[1].to, value_of("square"));
    uint16_t call = calls[2].from;
    debugger_step_back(debugger, out, 1);
    ck_assert_int_eq(value_of("pc"), call);
    debugger_step(debugger, out, 1);
    ck_assert_int_eq(value_of("pc"), value_of("lap + 3"));
}
END_TEST

static const struct {
    enum trigger trigger;
    unsigned causes;
    const char *place, *condition;
} repeated[] = {
    {ON_ARRIVAL, 0, "draw", "[laps] % 64 == 0"},
    {ON_MATH_START, 0, NULL, NULL},
    {ON_MATH_DONE, 0, NULL, NULL},
    {ON_MATH_OVERFLOW, 0, NULL, NULL},
    {ON_MATH_DIVZERO, 0, NULL, NULL},
    {ON_IRQ, 1 << 1, NULL, NULL},
    {ON_BRK, 0, NULL, NULL},
    {ON_CHANGE, BY_SUZY, "DC00:160", NULL},
};

START_TEST(going_back_meets_the_same_stops)
{
    enum { STOPS = 4 };
    unsigned long states[STOPS];
    add(repeated[_i].trigger, repeated[_i].causes, repeated[_i].place, repeated[_i].condition);
    for (int i = 0; i < STOPS; i++) {
        ck_assert_int_eq(debugger_continue(debugger)->reason, STOP_HIT);
        states[i] = fingerprint();
    }
    for (int i = STOPS - 1; i-- > 0;) {
        ck_assert_int_eq(debugger_continue_back(debugger)->reason, STOP_HIT);
        ck_assert_uint_eq(fingerprint(), states[i]);
    }
    ck_assert_int_eq(debugger_continue_back(debugger)->reason, STOP_HISTORY_START);
    ck_assert_uint_eq(now(), 0);
    for (int i = 0; i < STOPS; i++) {
        debugger_continue(debugger);
        ck_assert_uint_eq(fingerprint(), states[i]);
    }
}
END_TEST

START_TEST(a_watchpoint_going_back_stops_before_the_write)
{
    run_to("draw", "{laps} == 5");
    add(ON_CHANGE, BY_CPU, "laps", NULL);
    for (int laps = 4; laps >= 0; laps--) {
        const struct stop *stop = debugger_continue_back(debugger);
        ck_assert_int_eq(stop->hits[0].touch.value, laps + 1);
        ck_assert_int_eq(value_of("[laps]"), laps);
        ck_assert_int_eq(value_of("pc"), stop->hits[0].instruction);
    }
}
END_TEST

START_TEST(the_history_keeps_the_players_buttons)
{
    unsigned long states[FRAMES];
    for (unsigned i = 0; i < FRAMES; i++) {
        player_buttons = i % 3 ? i : 0;
        debugger_run_frames(debugger, 1);
        states[i] = fingerprint();
    }
    ck_assert_int_eq(debugger_continue_back(debugger)->reason, STOP_HISTORY_START);
    for (unsigned i = 0; i < FRAMES; i++) {
        debugger_run_frames(debugger, 1);
        ck_assert_uint_eq(fingerprint(), states[i]);
    }

    /* A player who moves during the replay takes over. */
    debugger_continue_back(debugger);
    player_buttons = ML_BUTTON_UP;
    debugger_run_frames(debugger, FRAMES / 2);
    ck_assert_int_eq(value_of("JOYSTICK != 0"), 1);
    ck_assert_uint_ne(fingerprint(), states[FRAMES / 2 - 1]);
    ck_assert_uint_eq(history_extent(debugger_history(debugger)).last_tick, now());
}
END_TEST

START_TEST(a_change_is_undone_and_replayed)
{
    run_to("lap", "{laps} == 3");
    ck_assert(debugger_assign(debugger, &(struct target){NULL, 0x9000, 2}, 0x1234, NULL));
    debugger_step(debugger, instruction, 5);
    unsigned long state = fingerprint();
    debugger_step_back(debugger, instruction, 5);
    ck_assert_int_eq(value_of("{9000}"), 0x1234);
    debugger_step_back(debugger, instruction, 1);
    ck_assert_int_eq(value_of("{9000}"), 0);
    ck_assert(debugger_step(debugger, instruction, 6)->replayed_edit);
    ck_assert_uint_eq(fingerprint(), state);
}
END_TEST

START_TEST(the_history_stays_within_its_memory)
{
    start_with(MIB / 4);
    debugger_run_frames(debugger, 125);
    struct history_extent history = history_extent(debugger_history(debugger));
    ck_assert_uint_le(history.bytes, MIB / 4);
    ck_assert_uint_gt(history.first_tick, 0);
    ck_assert_int_eq(debugger_continue_back(debugger)->reason, STOP_HISTORY_START);
    ck_assert_uint_eq(now(), history.first_tick);
    expect_plain_state();
}
END_TEST

/* Epyx 12.1.3: a plain multiply takes 44 ticks. */
START_TEST(tick_walks_through_an_operation)
{
    add(ON_MATH_START, 0, NULL, NULL);
    uint64_t started = debugger_continue(debugger)->hits[0].operation.record.started;
    add(ON_MATH_DONE, 0, NULL, NULL);
    for (uint64_t tick = now() + 1; tick <= started + 44; tick++) {
        ck_assert_int_eq(value_of("busy"), 1);
        const struct stop *stop = debugger_tick(debugger, 1);
        ck_assert_uint_eq(debugger_scope(debugger).now, tick);
        ck_assert_uint_le(now(), tick);
        ck_assert_int_eq(stop->reason, tick == started + 44 ? STOP_HIT : STOP_ARRIVED);
    }
    ck_assert_int_eq(value_of("busy"), 0);
    ck_assert_int_eq(debugger_continue(debugger)->hits[0].trigger, ON_MATH_START);
}
END_TEST

static const struct profile_function *row_of(const struct profile *profile, const char *name)
{
    for (size_t i = 0; i < profile->functions.count; i++)
        if (profile->functions.items[i]->place.address == value_of(name))
            return profile->functions.items[i];
    ck_abort_msg("no row for %s", name);
}

START_TEST(a_profile_accounts_for_every_tick)
{
    struct profile profile;
    run_to("lap", NULL);
    uint64_t start = now(), sum = 0;
    run_to("lap", "{laps} == 100");
    ck_assert(debugger_profile(debugger, start, NULL, &profile));
    for (size_t i = 0; i < profile.functions.count; i++)
        sum += profile.functions.items[i]->cost.own;
    ck_assert_uint_eq(profile.ticks, now() - start);
    ck_assert_uint_eq(sum, profile.ticks);
    ck_assert_uint_eq(row_of(&profile, "square")->calls, 100);
    ck_assert_uint_eq(row_of(&profile, "square")->math_ticks, 0);
    ck_assert_uint_gt(row_of(&profile, "draw")->cost.own, profile.drawing_ticks);
    ck_assert_uint_gt(profile.drawing_ticks, 0);
    profile_free(&profile);

    /* A division by zero takes 400 ticks, and the JSR to `wait` uses up the first 30 or so. */
    run_to("misbehave", NULL);
    start = now();
    run_to("misbehave::trap", NULL);
    ck_assert(debugger_profile(debugger, start, NULL, &profile));
    ck_assert_uint_eq(row_of(&profile, "wait")->math_ticks, profile.math_ticks);
    ck_assert_uint_gt(profile.math_ticks, 100);
    ck_assert_uint_lt(profile.math_ticks, 400 + 54 + 100);
    profile_free(&profile);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("debugger engine");
    TCase *cases = tcase_create("workout");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, breakpoints_that_are_not_hit_change_nothing);
    tcase_add_loop_test(cases, any_walk_through_time_changes_nothing, 0, 2);
    tcase_add_test(cases, steps_back_retrace_the_steps_forward);
    tcase_add_test(cases, next_passes_over_calls_and_interrupts_both_ways);
    tcase_add_test(cases, calls_are_followed_out_and_back);
    tcase_add_loop_test(cases, going_back_meets_the_same_stops, 0, COUNT_OF(repeated));
    tcase_add_test(cases, a_watchpoint_going_back_stops_before_the_write);
    tcase_add_test(cases, the_history_keeps_the_players_buttons);
    tcase_add_test(cases, a_change_is_undone_and_replayed);
    tcase_add_test(cases, the_history_stays_within_its_memory);
    tcase_add_test(cases, tick_walks_through_an_operation);
    tcase_add_test(cases, a_profile_accounts_for_every_tick);
    suite_add_tcase(suite, cases);
    return suite;
}
