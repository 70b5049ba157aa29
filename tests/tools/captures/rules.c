/* The decoder and the judge, on waveforms that are drawn here by hand and owe nothing to our VCD.
 */
#include "sketch.h"

#include "core/base/compiler.h"
#include "harness/suite.h"
#include "support/os/memory.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#define HAND_OVER "--. " WAIT_4
#define SUZY_BYTE "30. --. 01r --* "

/* Timer 0's slot is at tick 49, and so timer 1's at 66. The display asks at 80, the refresh at 129.
 */
/* clang-format off */
static const char program[] =
    READ("02", "0C") PAGED("0D") PAGED("0E") PAGED("0F") READ("02", "10") WRITE("01", "FF")
    ACCESS("FC", "92", WAIT_4) READ("02", "11") ACCESS("FD", "00", WAIT_3) READ("02", "12")
    ACCESS("FD", "04", WAIT_3 WAIT_4) READ("02", "13") PAGED("14") PAGED("15") PAGED("16")
    FETCH("C0", "08", "09", "0A", "0B") REFRESH("41") FETCH("C0", "0C", "0D", "0E", "0F")
    REFRESH("42") READ("02", "17") PAGED("17") ACCESS("FC", "52", "") READ("02", "18")
    REFRESH("43") READ("02", "19") SLEEP "FC. " WAIT_4
    FETCH("FC", "10", "11", "12", "13") "--. --. 30. --. --r --* " WAIT_3
    READ("02", "1A") ACCESS("FD", "04", "") END;
/* clang-format on */

/* The first access to a timer may take any time. */
static bool is_judged(double tick)
{
    return (tick > 5 && tick < 41) || (tick > 51 && tick < 176);
}

static const char cycles_of_program[] =
    "read 020C 5, read 020D 4, read 020E 4, read 020F 4, read 0210 5, write 01FF 5, "
    "access FC92 9, read 0211 5, access FD00 8, read 0212 5, access FD04 12, read 0213 5, "
    "read 0214 4, read 0215 4, read 0216 4, display C008 10, refresh 4141 4, display C00C 10, "
    "refresh 4242 4, read 0217 5, read 0217 4, access FC52 5, read 0218 5, refresh 4343 4, "
    "read 0219 5, access FD91 5, idle 0000 5, sprites FC10 10, idle 0000 2, sprites 3030 4, idle "
    "0000 3, "
    "read 021A 5, access FD04 5, read 0300 5, ";

static const struct excerpt whole = {.to = 1e9};

static void expect_program(struct bus_capture *capture)
{
    struct memory_stream list;
    memory_stream_open(&list);
    ck_assert_ptr_nonnull(capture);
    for (struct bus_cycle cycle; capture_next(capture, &cycle);)
        fprintf(list.file, "%s %04X %" PRIu64 ", ", cycle_kind_name(cycle.kind), cycle.address,
                cycle_ticks(&cycle));
    ck_assert_ptr_null(capture_error(capture));
    ck_assert_str_eq(memory_stream_text(&list), cycles_of_program);
    free(memory_stream_close(&list));
    capture_free(capture);
}

static const double megahertz[] = {50, 62.5, 100, 400};

START_TEST(each_shape_is_decoded_at_any_rate)
{
    struct recording recording = sketch_sample(program, 16 / megahertz[_i]);
    expect_program(recording_play(&recording, whole));
    /* An analyser whose clock is out by far more than a crystal's ever is. */
    for (size_t i = 0; i < recording.count; i++)
        recording.items[i].time *= 1.003;
    expect_program(recording_play(&recording, whole));
    free(recording.items);
}
END_TEST

START_TEST(every_cycle_is_judged_or_has_a_reason)
{
    struct bus_verdict verdict = sketch_verdict(program);
    const uint64_t unjudged[EXCUSE_COUNT] = {
        [EXCUSE_START] = 1, [EXCUSE_PHASE] = 1, [EXCUSE_SLEEP] = 1, [EXCUSE_SPRITES] = 2};
    ck_assert_uint_eq(verdict.mismatch_count, 0);
    ck_assert_uint_eq(verdict.judged, 26);
    ck_assert_mem_eq(verdict.unjudged, unjudged, sizeof unjudged);
}
END_TEST

START_TEST(a_tick_lost_or_gained_at_any_sample_is_found)
{
    struct recording recording = sketch_sample(program, 0.16);
    for (size_t i = 0; i < recording.count; i++) {
        struct excerpt altered = {0, whole.to, recording.items[i].time + 0.01, _i ? -0.96 : 0.96};
        if (is_judged(altered.cut))
            ck_assert_msg(recording_mismatches(&recording, altered), "at tick %g", altered.cut);
    }
    free(recording.items);
}
END_TEST

START_TEST(a_capture_may_start_and_end_anywhere)
{
    struct recording recording = sketch_sample(program, 0.16);
    for (size_t i = 0; i < recording.count; i++) {
        double time = recording.items[i].time;
        ck_assert_msg(!recording_mismatches(&recording, (struct excerpt){.from = time, .to = 1e9}),
                      "from tick %g", time);
        ck_assert_msg(!recording_mismatches(&recording, (struct excerpt){.to = time}), "to tick %g",
                      time);
    }
    free(recording.items);
}
END_TEST

/* As in our own VCD, which lacks the sprite engine's cycles. */
START_TEST(a_sleep_that_began_earlier_is_no_access_to_hardware)
{
    struct bus_verdict verdict = sketch_verdict(WAIT_4 REFRESH("FB") WAIT_4 WAIT_4 REFRESH("FC")
                                                    WAIT_4 WAIT_4 WAIT_4 REFRESH("FD") WAIT_4 END);
    ck_assert_uint_eq(verdict.mismatch_count, 0);
    ck_assert_uint_eq(verdict.judged, 3);
}
END_TEST

static const struct {
    const char *drawing, *rule;
    unsigned address, ticks;
} faults[] = {
    {START READ("02", "0F") PAGED("0F") END, "page-mode", 0x020F, 5},
    {START READ("02", "0F") PAGED("10") END, "page-mode", 0x0210, 5},
    {START READ("02", "01") PAGED("07") END, "page-mode", 0x0207, 5},
    {START ACCESS("FC", "92", WAIT_3) END, "ticks", 0xFC92, 9},
    {START ACCESS("FD", "80", "--. ") END, "ticks", 0xFD80, 5},
    {START ACCESS("FD", "00", "") READ("02", "01") ACCESS("FD", "00", "") END, "ticks", 0xFD00, 11},
    {START ACCESS("FD", "00", "") READ("02", "01") REFRESH("41") END, "turn", 0x4141, 0},
    {START SLEEP REFRESH("41") REFRESH("43") END, "row", 0x4343, 0},
    {START SLEEP HAND_OVER SUZY_BYTE "--. " SUZY_BYTE END, "turn", 0x3001, 0},
    {START SLEEP HAND_OVER SUZY_BYTE READ("02", "01") ACCESS("FC", "04", "--. " WAIT_4) END,
     "ticks", 0xFC04, 11},
    {START READ("02", "01") WAIT_3 END, "awake", 0, 0},
    {START READ("02", "01") FETCH("C0", "08", "09", "0A", "0B") END, "awake", 0xC008, 0},
    {START "--. 02. 01r --r --r " END, "shape", 0x0201, 0},
};

START_TEST(each_rule_is_held)
{
    struct bus_verdict verdict = sketch_verdict(faults[_i].drawing);
    ck_assert_uint_eq(verdict.mismatch_count, 1);
    ck_assert_str_eq(verdict.mismatches[0].rule, faults[_i].rule);
    ck_assert_uint_eq(verdict.mismatches[0].observed.address, faults[_i].address);
    ck_assert_uint_eq(verdict.mismatches[0].ticks, faults[_i].ticks);
}
END_TEST

/* Files */

static void expect_error(struct bus_capture *capture, const char *words)
{
    struct bus_verdict verdict = {0};
    judge_capture(capture, &verdict);
    ck_assert_ptr_nonnull(capture_error(capture));
    ck_assert_ptr_nonnull(strstr(capture_error(capture)->message, words));
    capture_free(capture);
}

static void add_entry(zip_t *zip, char *name, const void *data, size_t size)
{
    void *copy = memcpy(allocate(size, 1), data, size);
    ck_assert_int_ge(zip_file_add(zip, name, zip_source_buffer(zip, copy, size, true), 0), 0);
    free(name);
}

enum { BLOCKS = 3, BLOCK_SAMPLES = 392, FIRST_CHANNEL = 3 };

static void add_block(zip_t *zip, bool is_dsl, unsigned block, const struct pin_levels *samples)
{
    uint8_t words[BLOCK_SAMPLES][2], bits[PIN_COUNT][BLOCK_SAMPLES / 8] = {0};
    for (unsigned i = 0; i < BLOCK_SAMPLES; i++) {
        words[i][0] = (uint8_t)(samples[i].levels << FIRST_CHANNEL);
        words[i][1] = (uint8_t)(samples[i].levels << FIRST_CHANNEL >> 8);
        for (unsigned pin = 0; pin < PIN_COUNT; pin++)
            bits[pin][i / 8] |= (uint8_t)((samples[i].levels >> pin & 1) << i % 8);
    }
    for (unsigned pin = 0; is_dsl && pin < PIN_COUNT; pin++)
        add_entry(zip, allocate_text("L-%u/%u", FIRST_CHANNEL + pin, block), bits[pin],
                  sizeof bits[pin]);
    if (!is_dsl)
        add_entry(zip, allocate_text("logic-1-%u", block + 1), words, sizeof words);
}

/* The program as DSView or sigrok would save it, less the block `lost`. */
static struct bus_capture *packed(bool is_dsl, const char *rate, unsigned lost, ml_error *error)
{
    static const struct channel_names usual;
    zip_source_t *source = zip_source_buffer_create(NULL, 0, false, NULL);
    zip_t *zip = zip_open_from_source(source, ZIP_TRUNCATE, NULL);
    struct memory_stream header;
    fprintf(memory_stream_open(&header), "[x]\r\nsamplerate = %s\r\ntotal samples=%d\nunitsize=2\n",
            rate, BLOCKS * BLOCK_SAMPLES);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++)
        fprintf(header.file, "probe%u = %s\n", FIRST_CHANNEL + pin + !is_dsl, pin_names[pin]);
    char *text = memory_stream_close(&header);
    add_entry(zip, allocate_text(is_dsl ? "header" : "metadata"), text, strlen(text));
    free(text);

    struct recording recording = sketch_sample(program, 0.16);
    ck_assert_uint_ge(recording.count, BLOCKS * BLOCK_SAMPLES);
    for (unsigned block = 0; block < BLOCKS; block++)
        if (block != lost)
            add_block(zip, is_dsl, block, recording.items + block * BLOCK_SAMPLES);
    free(recording.items);
    zip_source_keep(source);
    ck_assert_int_eq(zip_close(zip), 0);
    return capture_new(waveform_of_zip(source, "file", &usual, error));
}

START_TEST(both_kinds_of_zip_are_read)
{
    ml_error error;
    expect_program(packed(_i, "100 MHz", BLOCKS, &error));
    expect_program(packed(_i, "100000000", BLOCKS, &error));
    ck_assert_ptr_null(packed(_i, "25 MHz", BLOCKS, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "sample rate of 25 MHz is too low"));

    /* sigrok does not say how many samples there are, so its last block can go unnoticed. */
    for (unsigned lost = 0; lost < BLOCKS - !_i; lost++)
        expect_error(packed(_i, "100 MHz", lost, &error), "damaged");
}
END_TEST

/* As a simulator writes it, with a vector and codes that look like keywords and times. */
static char *as_vcd(const char *drawing, unsigned nanoseconds)
{
    struct recording recording = sketch_sample(drawing, nanoseconds / 62.5);
    struct memory_stream text;
    fputs("$timescale\n\t1ps\n$end $scope module top $end $var reg 8 # addr[7:0] $end\n"
          "$var wire 1 $ ras_n $end $var wire 1 b1 /CAS $end $var real 64 v volts $end\n"
          "$upscope $end $enddefinitions $end $dumpvars bx # x$ zb1 r4.9 v $end $comment #0 $end\n",
          memory_stream_open(&text));
    for (size_t i = 0; i < recording.count; i++) {
        unsigned levels = recording.items[i].levels;
        fprintf(text.file, "#%u000 %u$ %ub1 b", (unsigned)i * nanoseconds, levels >> PIN_RAS & 1,
                levels >> PIN_CAS & 1);
        for (unsigned bit = 0x80; bit; bit >>= 1)
            if (bit <= (levels & 0xFF) || bit == 1)
                fputc(levels & bit ? '1' : '0', text.file);
        fputs(" #\n", text.file);
    }
    free(recording.items);
    return memory_stream_close(&text);
}

static struct bus_capture *capture_of_vcd(const char *text)
{
    static const struct channel_names usual;
    return capture_new(
        waveform_of_vcd(lines_from_memory("file", text, strlen(text), 200), "file", &usual, NULL));
}

START_TEST(a_vcd_is_read_and_its_rate_is_seen)
{
    char *text = as_vcd(program, 10);
    expect_program(capture_of_vcd(text));
    free(text);

    char *longer = allocate_text("%s%s%s%s%s", program, program, program, program, program);
    text = as_vcd(longer, 40);
    expect_error(capture_of_vcd(text), "sample rate of 25 MHz is too low");
    free(text);

    struct recording slow = sketch_sample(longer, 0.8);
    expect_error(recording_play(&slow, whole), "do not keep to a 16 MHz clock");
    free(slow.items);
    free(longer);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("captures");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, each_shape_is_decoded_at_any_rate, 0, COUNT_OF(megahertz));
    tcase_add_test(cases, every_cycle_is_judged_or_has_a_reason);
    tcase_add_loop_test(cases, a_tick_lost_or_gained_at_any_sample_is_found, 0, 2);
    tcase_add_test(cases, a_capture_may_start_and_end_anywhere);
    tcase_add_test(cases, a_sleep_that_began_earlier_is_no_access_to_hardware);
    tcase_add_loop_test(cases, each_rule_is_held, 0, COUNT_OF(faults));
    tcase_add_loop_test(cases, both_kinds_of_zip_are_read, 0, 2);
    tcase_add_test(cases, a_vcd_is_read_and_its_rate_is_seen);
    suite_add_tcase(suite, cases);
    return suite;
}
