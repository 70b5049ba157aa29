/* The pacer in a simulated host, whose monitor and sound device keep their own time. */
#include "apps/sdl/pacer.h"
#include "core/base/compiler.h"
#include "harness/suite.h"

#include <math.h>

static const double EMULATION_TIME = 0.001, SMALL_BITE = 512.0 / 48000;

struct host {
    double monitor_rate;
    double crystal; /* the sound device's speed: 1 is exact */
    double bite;    /* the sound that it takes at once */

    struct pacer pacer;
    double now, shown_at, next_bite, queued;
    double emulated, longest_queue, longest_unshown;
    unsigned gaps, drops;
    uint64_t seed;
};

static struct host host_new(double monitor_rate, double crystal, double bite)
{
    return (struct host){monitor_rate, crystal, bite, .pacer = pacer_new(0)};
}

static void pass_time(struct host *host, double until)
{
    host->now = fmax(host->now, until);
    while (host->next_bite <= host->now) {
        host->gaps += host->queued < host->bite && host->emulated > 0;
        host->queued = fmax(0, host->queued - host->bite);
        host->next_bite += host->bite / host->crystal;
    }
}

/* As the viewer does it. Every sleep ends up to 4 ms late. */
static void play(struct host *host, double lynx_rate, double seconds)
{
    for (double end = host->now + seconds; host->now < end;) {
        pass_time(host, host->now + EMULATION_TIME);
        struct sound_plan plan =
            pacer_sounding_frame(&host->pacer, host->now, 1 / lynx_rate, host->queued);
        host->queued += plan.silence + (plan.drop ? 0 : 1 / lynx_rate);
        host->drops += plan.drop;
        host->emulated += 1 / lynx_rate;
        host->longest_queue = fmax(host->longest_queue, host->queued);

        if (pacer_may_show(&host->pacer, host->now, host->shown_at)) {
            pass_time(host, ceil(host->now * host->monitor_rate) / host->monitor_rate);
            host->longest_unshown = fmax(host->longest_unshown, host->now - host->shown_at);
            host->shown_at = host->now;
        }
        if (host->now < host->pacer.due)
            pass_time(host, host->pacer.due + (double)(test_random(&host->seed) % 4000) / 1e6);
    }
}

static const double lynx_rates[] = {25, 33.3, 47.7, 50.1, 59.9, 60, 74.99, 91.3, 125, 400};
static const double monitor_rates[] = {50, 59.94, 60, 75, 144};
static const double crystals[] = {0.995, 1, 1.005};

START_TEST(five_minutes_have_no_gap_and_no_drift)
{
    for (size_t m = 0; m < COUNT_OF(monitor_rates); m++) {
        for (size_t c = 0; c < COUNT_OF(crystals); c++) {
            struct host host = host_new(monitor_rates[m], crystals[c], SMALL_BITE);
            play(&host, lynx_rates[_i], 300);
            ck_assert_uint_eq(host.gaps + host.drops, 0);
            ck_assert_double_eq_tol(host.emulated, host.now * host.crystal, 0.1);
            ck_assert_double_lt(host.longest_queue, 0.08 + 1 / lynx_rates[_i]);
            ck_assert_double_lt(host.longest_unshown, 0.1);
        }
    }
}

START_TEST(a_cart_may_change_its_rate)
{
    struct host host = host_new(60, 1, SMALL_BITE);
    for (size_t i = 0; i < 100; i++)
        play(&host, lynx_rates[i * 7 % COUNT_OF(lynx_rates)], 0.7);
    ck_assert_uint_eq(host.gaps + host.drops, 0);
}

START_TEST(a_device_that_takes_large_bites_gets_a_longer_queue)
{
    struct host host = host_new(60, 1, 4096.0 / 48000);
    play(&host, 75, 30);
    host.gaps = 0;
    play(&host, 75, 300);
    ck_assert_uint_eq(host.gaps + host.drops, 0);
}

START_TEST(so_does_a_host_that_is_often_busy)
{
    struct host host = host_new(60, 1, SMALL_BITE);
    for (int second = 0; second < 100; second++) {
        if (second == 20)
            host.gaps = 0;
        play(&host, 60, 1);
        pass_time(&host, host.now + 0.07);
    }
    ck_assert_uint_eq(host.gaps + host.drops, 0);
}

START_TEST(a_stalled_host_does_not_race_afterwards)
{
    struct host host = host_new(60, 1, SMALL_BITE);
    play(&host, 60, 5);
    pass_time(&host, host.now + 3);
    double before = host.emulated;
    host.gaps = 0;
    play(&host, 60, 5);
    ck_assert_uint_eq(host.gaps + host.drops, 0);
    ck_assert_double_eq_tol(host.emulated - before, 5, 0.05);
}

START_TEST(a_device_that_stops_taking_sound_does_not_stop_the_game)
{
    struct host host = host_new(60, 1e-9, SMALL_BITE);
    play(&host, 60, 60);
    ck_assert_double_lt(host.longest_queue, 0.6);
    ck_assert_double_eq_tol(host.emulated, 60, 0.2);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("pacing");
    TCase *cases = tcase_create("pacing");
    tcase_add_loop_test(cases, five_minutes_have_no_gap_and_no_drift, 0, COUNT_OF(lynx_rates));
    tcase_add_test(cases, a_cart_may_change_its_rate);
    tcase_add_test(cases, a_device_that_takes_large_bites_gets_a_longer_queue);
    tcase_add_test(cases, so_does_a_host_that_is_often_busy);
    tcase_add_test(cases, a_stalled_host_does_not_race_afterwards);
    tcase_add_test(cases, a_device_that_stops_taking_sound_does_not_stop_the_game);
    suite_add_tcase(suite, cases);
    return suite;
}
