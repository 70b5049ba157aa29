/* The judge on the sprite engine's bursts. The gaps are those that a console's captures show. */
#include "sketch.h"

#include "core/base/compiler.h"
#include "harness/suite.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* A script's words: ADDRESS:BYTES is a burst, +TICKS a gap, and ~TICKS one that depends on the
 * data. C is a read by the CPU, S its write to CPUSLEEP, D the display and R a refresh. It starts
 * as timer 0's slot ends, so the refresh asks for the bus at the multiples of 16 and the display a
 * tick before. */
static void draw_word(FILE *file, const char *word, unsigned *row)
{
    char *rest;
    if (*word == '+' || *word == '~') {
        for (long ticks = strtol(word + 1, NULL, 10); ticks > 0; ticks--)
            fputs("--. ", file);
    } else if (word[1] > ' ') {
        unsigned address = (unsigned)strtoul(word, &rest, 16);
        fprintf(file, "%02X. --. ", address >> 8);
        for (long bytes = strtol(rest + 1, NULL, 10); bytes > 0; bytes--)
            fprintf(file, "%02Xr --* ", address++ & 0xFF);
    } else if (*word == 'D') {
        for (int half = 0; half < 2; half++)
            fprintf(file, FETCH("E0", "08", "09", "0A", "0B") REFRESH("%02X"), (*row)++);
    } else if (*word == 'R') {
        fprintf(file, REFRESH("%02X"), (*row)++);
    } else {
        fputs(*word == 'S' ? SLEEP : READ("02", "01"), file);
    }
}

static const char *next_word(const char *word)
{
    word += strcspn(word, " ");
    return word + strspn(word, " ");
}

/* The gap at `altered`, if any, is longer by `change`. */
static struct bus_verdict verdict_on(const char *script, const char *altered, long change)
{
    struct memory_stream drawing;
    unsigned row = 0x0B; /* the display's last byte too, which makes a refresh hard to tell */
    fputs(START ACCESS("FD", "00", ""), memory_stream_open(&drawing));
    for (const char *word = script; *word; word = next_word(word)) {
        char *gap = allocate_text("+%ld", strtol(word + 1, NULL, 10) + change);
        draw_word(drawing.file, word == altered ? gap : word, &row);
        free(gap);
    }
    fputs(END, drawing.file);
    struct bus_verdict verdict = sketch_verdict(memory_stream_text(&drawing));
    free(memory_stream_close(&drawing));
    return verdict;
}

/* It ends at tick 80. It takes two bursts to be sure of the first SCB. */
#define SCB "C S ~6 1000:3 1003:12 +4 100F:8 +8 "

static const struct {
    const char *script;
    unsigned unjudged;
} chains[] = {
    /* Two rows of a line, and the next line. */
    {SCB "2000:1 +28 2001:3 ~24 C000:4 ~6 C004:6 +14 2000:1 +28 2001:3 ~24 C050:4 +18 2004:1 +14",
     5},
    /* With stretch, and with tilt too. */
    {SCB "2000:1 +28 2001:1 ~24 C000:4 +22 2000:1 +28 2001:1 ~24 C050:4 +44 2002:1 +14", 4},
    /* A quadrant, a line without rows, one past the window, one before it, and one beside it. */
    {SCB "2000:1 +18 2001:1 +16 2004:1 +26 2007:1 +28 200A:1 +42 200A:1 +46 200D:1 +14", 2},
    /* More SCBs: one over a page break and without a palette, a skipped one, and a long one. */
    {SCB "2000:1 +10 10FE:2 +0 1100:1 +0 1101:12 +24 2000:1 +10 1200:3 +0 1203:2 +0 1310:3 +0 "
         "1313:16 +4 1323:8 +8 2000:1 +14",
     2},
    /* A last byte of source looks like the next line's offset. */
    {SCB "2000:1 +28 2001:4 ~24 C000:4 ~18 2005:1 ~6 C004:4 +18 2006:1 +14", 5},
    /* A row that writes nothing. */
    {SCB "2000:1 +28 2001:1 ~32 2002:1 ~14", 3},
    /* A new chain. */
    {SCB "2000:1 +14 C S +6 1000:3 +0 1003:8 +24 2000:1 +14", 2},
};

START_TEST(a_chain_is_judged_where_it_can_be)
{
    struct bus_verdict verdict = verdict_on(chains[_i].script, NULL, 0);
    ck_assert_uint_eq(verdict.mismatch_count, 0);
    ck_assert_uint_eq(verdict.unjudged[EXCUSE_SPRITES], chains[_i].unjudged);
}
END_TEST

/* Two ticks would turn some gaps into others. */
START_TEST(each_fixed_gap_is_held)
{
    const char *script = chains[_i].script;
    for (const char *gap = strchr(script, '+'); gap; gap = strchr(gap + 1, '+')) {
        unsigned long address = strtoul(next_word(gap), NULL, 16);
        for (long change = gap[1] == '0' ? 4 : -4; change <= 4; change += 8) {
            struct bus_verdict verdict = verdict_on(script, gap, change);
            ck_assert_msg(verdict.mismatch_count, "%+ld at %s", change, gap);
            ck_assert_str_eq(verdict.mismatches[0].rule, "gap");
            if (verdict.mismatches[0].observed.kind == CYCLE_SPRITES)
                ck_assert_uint_eq(verdict.mismatches[0].observed.address, address);
        }
    }
}
END_TEST

static const struct {
    const char *script, *rule;
} loans[] = {
    /* She takes over 5 ticks after the CPU, or at the next edge of her clock. */
    {"C S +5 C000:4 +1", NULL},
    {"C S +4 C000:4 +1", "gap"},
    /* The refresh asks at 96, while she is idle, and gets the bus at 101. */
    {SCB "2000:1 +17 R +7 2001:1 +1", NULL},
    {SCB "2000:1 +15 R +9 2001:1 +1", "turn"},
    {SCB "2000:1 +19 R +5 2001:1 +1", "turn"},
    /* The display asks at 95, and keeps her waiting; or at 143, in a gap that hides it. */
    {SCB "2000:1 +15 D +5 2001:1 +1", NULL},
    {SCB "2000:1 +15 D +7 2001:1 +1", "gap"},
    {SCB "2000:1 +28 2001:1 +26 C000:1 +1 D +11 2000:1 +1", NULL},
    /* The refresh asks at 144. She finishes a burst that starts by 148, and both halves of one. */
    {SCB "2000:1 +28 2001:1 +32 C000:4 +1 R +5 C004:4 +1", NULL},
    {SCB "2000:1 +28 2001:1 +34 C000:4 +1 R +5 C004:4 +1", "turn"},
    {SCB "2000:1 +28 2001:1 +32 C000:4 +1 R +3 C004:4 +1", "gap"},
    {SCB "2000:1 +28 2001:1 +32 C0FE:2 C100:2 +1 R +5 C102:4 +1", NULL},
    {SCB "2000:1 +28 2001:1 +32 C0F0:2 C0F2:2 +1 R +5 C0F4:4 +1", "turn"},
    /* An interrupt wakes the CPU a tick after an edge, or after the display. She has worked on. */
    {SCB "2000:1 +7 C S +11 2001:1 +1", NULL},
    {SCB "2000:1 +7 C C C C S +6 2001:1 +1", NULL},
    {SCB "2000:1 +7 C C C C S +8 2001:1 +1", "gap"},
    {SCB "2000:1 +15 D", NULL},
    {SCB "2000:1 +8", "gap"},
    /* Once she has finished, the display need not wait for her. */
    {SCB "2000:1 +11 D +5", NULL},
};

START_TEST(the_bus_changes_hands_by_the_rules)
{
    struct bus_verdict verdict = verdict_on(loans[_i].script, NULL, 0);
    ck_assert_uint_eq(verdict.mismatch_count, loans[_i].rule != NULL);
    if (loans[_i].rule)
        ck_assert_str_eq(verdict.mismatches[0].rule, loans[_i].rule);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sprites in captures");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, a_chain_is_judged_where_it_can_be, 0, COUNT_OF(chains));
    tcase_add_loop_test(cases, each_fixed_gap_is_held, 0, COUNT_OF(chains));
    tcase_add_loop_test(cases, the_bus_changes_hands_by_the_rules, 0, COUNT_OF(loans));
    suite_add_tcase(suite, cases);
    return suite;
}
