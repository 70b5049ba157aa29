/* Each rule of the hazard check: what it reports and where, and the correct code that it spares. */
#include "tools/check/hazards.h"
#include "core/base/compiler.h"
#include "core/lynx/inspect.h"
#include "harness/suite.h"
#include "tools/check/script.h"
#include <stdlib.h>
#include <string.h>

#define DIVIDE   "NP=0007 EFGH=000003E8 "
#define MULTIPLY "SYS=00 CD=0007 AB=0006 wait "
#define NEGATIVE "SYS=80 CD=FFFD AB=0005 wait "
#define OVERFLOW "SYS=40 JKLM=FFFFFFFF CD=0001 AB=0001 wait "
#define LOST     OVERFLOW "FC04=00 "

static const struct {
    const char *script;
    enum hazard hazard; /* the only one, at the mark */
    const char *message;
} faulty[] = {
    {DIVIDE "@D", HAZARD_EARLY_READ, "ticks before the divide is done"},
    {DIVIDE "@K", HAZARD_EARLY_READ, "K is read"},
    {DIVIDE "@SYS :2940D000", HAZARD_EARLY_READ, "bit 6 of SPRSYS is read"},
    {DIVIDE "@P=01", HAZARD_BUSY_WRITE, "P is written"},
    {DIVIDE "@E=00", HAZARD_BUSY_WRITE, "E is written"},
    {"SYS=C0 CD=0001 AB=0001 @SYS=00", HAZARD_BUSY_WRITE, "a new mode"},
    {"SYS=C0 NP=0001 CD=0001 AB=0001 @E=00", HAZARD_QBERT_ROOT, "before the multiply is done"},

    {NEGATIVE "D=05 B=03 @A=00", HAZARD_STALE_SIGN, "$0005 counts as -5"},
    {"SYS=80 CD=0000 D=05 B=03 @A=00", HAZARD_STALE_SIGN, "$0005 counts as -5"},
    {NEGATIVE DIVIDE "wait B=03 @A=00", HAZARD_STALE_SIGN, "$008E counts as -142"},
    {"SYS=80 D=05 B=03 @A=00", HAZARD_STALE_SIGN, "never been written in signed mode"},
    {"SYS=80 CD=0001 SYS=00 CD=FFFD SYS=80 B=03 @A=00", HAZARD_STALE_SIGN, "before signed mode"},
    {"SYS=80 CD=0002 AB=FFFD wait @A=FE", HAZARD_STALE_SIGN, "B was negated"},
    {"SYS=80 CD=8000 B=02 @A=00", HAZARD_SIGNED_8000, "CD = $8000"},
    {"SYS=80 CD=0002 B=00 @A=80", HAZARD_SIGNED_8000, "AB = $8000"},

    {"SYS=00 C=12 @D=34 AB=0002", HAZARD_WIPED_HIGH_BYTE, "writing D clears C"},
    {"SYS=00 D=00 C=12 @D=34 AB=0002", HAZARD_WIPED_HIGH_BYTE, "writing D clears C"},
    {"N=01 idle @P=02 EFGH=00000001", HAZARD_WIPED_HIGH_BYTE, "writing P clears N"},
    {"SYS=40 K=00 L=01 @M=02 CD=0001 AB=0001", HAZARD_WIPED_HIGH_BYTE, "writing M clears L"},
    {MULTIPLY "A=01 @B=02", HAZARD_WIPED_HIGH_BYTE, "B is written after A"},

    {DIVIDE "wait @M", HAZARD_REMAINDER, "M is read, and holds a remainder"},
    {DIVIDE "wait SYS=40 CD=0001 AB=0001 wait @K", HAZARD_REMAINDER, "a sum that began"},

    {LOST "@SYS :2940D000", HAZARD_LOST_OVERFLOW, "bit 6"},     /* and #$40, bne */
    {LOST "@SYS :8580", HAZARD_LOST_OVERFLOW, "bit 6"},         /* sta */
    {LOST "@SYS :0A0AB000", HAZARD_LOST_OVERFLOW, "bit 6"},     /* asl, asl, bcs */
    {LOST "@SYS :30FB29408580", HAZARD_LOST_OVERFLOW, "bit 6"}, /* bmi, and #$40, sta */
    {LOST "@SYS :A200294060", HAZARD_LOST_OVERFLOW, "bit 6"},   /* as cc65 returns it */
    {"NP=0000 EFGH=00000001 wait draw @SYS :2940D000", HAZARD_LOST_OVERFLOW, "bit 6"},

    {MULTIPLY "draw @H", HAZARD_DRAWN_OVER, "H is read"},
    {MULTIPLY "draw B=02 @A=00", HAZARD_DRAWN_OVER, "D is used"},
    {OVERFLOW "draw CD=0001 AB=0001 wait @L", HAZARD_DRAWN_OVER, "sum"},
    {"SYS=00 go @D=01 C=00 AB=0001 wait H", HAZARD_SPRITES_RUNNING, "D is written"},
    {DIVIDE "@FC91=01", HAZARD_SPRITES_RUNNING, "SPRGO is written"},

    {MULTIPLY "irq EFGH handler @D=09 AB=0009 wait", HAZARD_INTERRUPT, "overwrites H"},
    {MULTIPLY "irq AB=0002 handler @D=09", HAZARD_INTERRUPT, "overwrites D"},
    {MULTIPLY "irq AB=0002 handler @SYS=80", HAZARD_INTERRUPT, "the modes"},
    {NEGATIVE "irq AB=0002 handler @D=03 C=00", HAZARD_INTERRUPT, "overwrites C"},
    {DIVIDE "irq handler @P=01", HAZARD_INTERRUPT, "the interrupted divide"},

    {"SYS=00 B=02 @A=00", HAZARD_UNSET, "D was never set"},
    {"NP=0002 H=01 @E=00", HAZARD_UNSET, "F was never set"},
    {"@H", HAZARD_UNSET, "H was never set"},
    {"SYS=40 M=00 CD=0001 AB=0001 wait @J", HAZARD_UNSET, "K was never set"},
    {"CD=FFFF B=02 @A=00", HAZARD_UNSET, "SPRSYS was never written"},
};

static const char *const correct[] = {
    MULTIPLY "EFGH AB=0002 wait EFGH A=01 wait EFGH",
    "SYS=00 CD=0007 AB=0006 :EAEAEAEAEAEA EFGH",     /* waits by counting */
    "SYS=00 CD=0007 AB=0006 NP=0001 wait M=00 K=00", /* what a multiply does not use */
    DIVIDE "wait :7000",                             /* bvs, once it is done */
    DIVIDE "SYS :858029C030F7",                      /* keeps a copy as it waits */
    DIVIDE "wait ABCD J K", DIVIDE "wait SYS=40 M=00 K=00 CD=0001 AB=0001 wait JKLM",
    NEGATIVE "AB=FFFE wait EFGH D=05 C=00 AB=0003 wait EFGH",
    NEGATIVE "D=00 AB=0003",                      /* zero has no wrong sign */
    "SYS=80 CD=0001 D=05 AB=0003",                /* the old sign is the right one */
    "SYS=80 CD=8000 AB=8000",                     /* the errors cancel */
    "SYS=00 CD=8000 AB=0002",                     /* unsigned */
    "SYS=00 CD=1234 AB=0001 wait D=05 AB=0001",   /* 8 bits after 16 */
    "SYS=00 CD=1234 idle D=05 AB=0001",           /* an abandoned operand */
    "SYS=00 C=00 D=05 AB=0001",                   /* nothing is lost */
    "SYS=00 C=12 D=34 C=12 AB=0001",              /* written again */
    "SYS=00 AB=0000 wait EFGH",                   /* zero times anything */
    "CD=0007 AB=0006 wait EFGH",                  /* the same in any mode */
    "SYS=40 CD=0007 AB=0006 wait EFGH",           /* the sum is ignored */
    "SYS=40 M=00 CD=0007 AB=0006 wait M L",       /* so is its upper half */
    OVERFLOW "JKLM SYS :2940D000",                /* read in time */
    LOST "wait draw SYS :2980D0F9 SYS :30FB8580", /* only waiting */
    LOST "M=00 SYS :2940D000",                    /* cleared on purpose */
    MULTIPLY "EFGH draw " MULTIPLY "EFGH",
    MULTIPLY "draw FC12 FC20",              /* the sprite engine's own registers */
    "SYS=00 B=00 draw D=02 A=01 wait EFGH", /* drawing at x = 0 leaves B as it was */
    MULTIPLY "irq EFGH handler FC04=00",    /* the handler keeps out */
    MULTIPLY "EFGH irq " MULTIPLY "EFGH handler CD=0009 AB=0009 wait EFGH",
    "SYS=00 CD=0009 irq irq handler AB=0009 wait EFGH", /* the math is the handler's alone */
    /* The handler saves, and restores through the sprite addresses. */
    MULTIPLY "irq EFGH AB=0002 handler ABCD EFGH JKLM NP CD=0009 AB=0009 wait FC12=07 FC14=06 "
             "FC20=2A",
    "FFF9=09 A=01 E=01 H", /* RAM is in Suzy's place */
};

/* The narrowest races are lost if the display takes the bus, so each script gets a few tries. */
static struct hazard_check *check_script(const char *text, struct script *script, unsigned delay)
{
    char padded[512] = "";
    for (unsigned i = 0; i < delay; i++)
        strncat(padded, ":EAEAEA ", sizeof padded - strlen(padded) - 1);
    strncat(padded, text, sizeof padded - strlen(padded) - 1);
    *script = script_load(padded);
    struct hazard_check *check = hazard_check_new(script->console.lynx, NULL, NULL);
    script_run(script);
    return check;
}

static void finish(struct hazard_check *check, const struct script *script)
{
    hazard_check_free(check);
    test_console_free(script->console);
}

START_TEST(reports_faulty_code)
{
    size_t found = 0;
    for (unsigned delay = 0; delay < 3; delay++) {
        struct script script;
        struct hazard_check *check = check_script(faulty[_i].script, &script, delay);
        for (size_t i = 0; i < hazard_check_findings(check)->count; i++, found++) {
            const struct finding *report = &hazard_check_findings(check)->items[i];
            ck_assert_msg(i == 0 && hazard_of(report->kind) == faulty[_i].hazard &&
                              report->place.address == script.mark && report->count == 1 &&
                              strstr(report->message, faulty[_i].message),
                          "%s: %s at %04X, mark %04X: %s", faulty[_i].script, report->kind->name,
                          report->place.address, script.mark, report->message);
        }
        finish(check, &script);
    }
    ck_assert_msg(found >= 2, "%s: not reported", faulty[_i].script);
}
END_TEST

START_TEST(spares_correct_code)
{
    struct script script;
    struct hazard_check *check = check_script(correct[_i], &script, 0);
    ck_assert_msg(hazard_check_findings(check)->count == 0, "%s: %s", correct[_i],
                  hazard_check_findings(check)->items->message);
    finish(check, &script);
}
END_TEST

START_TEST(sees_the_overflow_bit_through_bit_and_bvs)
{
    struct script script;
    struct hazard_check *check = check_script(LOST "wait :7000", &script, 0);
    ck_assert_uint_eq(hazard_check_findings(check)->count, 1);
    ck_assert_int_eq(hazard_of(hazard_check_findings(check)->items->kind), HAZARD_LOST_OVERFLOW);
    finish(check, &script);
}
END_TEST

#define DIVIDING "NP=0001 EFGH=000003E8 "

static const struct {
    const char *script;
    size_t reports, distinct;
    uint64_t accesses; /* of the first report */
    const char *later_letters;
} wide[] = {
    {DIVIDING "ABCD", 4, 1, 1, "CBA"},
    {DIVIDING "A B C D", 4, 1, 1, "BCD"},
    {DIVIDING ":A203BD52FCCA10FA", 1, 1, 1, "BCD"}, /* lda MATHD,x in a loop */
    {DIVIDING "CD CD", 4, 2, 1, "C"},
    {DIVIDING "D K", 2, 2, 1, ""},
    {DIVIDING "D E=00 C", 3, 3, 1, ""},
    {DIVIDING "JKLM=00000000", 4, 1, 1, "LKJ"},
    {"EFGH", 4, 1, 1, "GFE"},
    {"H idle idle idle G", 2, 2, 1, ""},
    {":A002 EFGH :88D0F1", 4, 1, 2, "GFE"},
};

START_TEST(the_bytes_of_one_access_are_one_hazard)
{
    struct script script;
    struct hazard_check *check = check_script(wide[_i].script, &script, 0);
    ck_assert_uint_eq(hazard_check_findings(check)->count, wide[_i].reports);
    ck_assert_uint_eq(findings_distinct(hazard_check_findings(check), FINDING_HAZARD),
                      wide[_i].distinct);
    ck_assert_uint_eq(hazard_check_findings(check)->items->count -
                          hazard_check_findings(check)->items->continued,
                      wide[_i].accesses);
    ck_assert_str_eq(hazard_check_findings(check)->items->later_letters, wide[_i].later_letters);
    finish(check, &script);
}
END_TEST

static void count_call(void *calls, const struct occurrence *occurrence)
{
    *(uint64_t *)calls += finding_of(occurrence).count;
}

/* LDY #5, then five times: a divide of 358 ticks, and a read 22 or more ticks into it. */
#define FIVE_EARLY_READS "NP=0007 EFGH=000003E8 wait :A005 E=00 @D wait :88D0F0"

START_TEST(counts_a_place_once_even_when_replayed)
{
    struct script script = script_load(FIVE_EARLY_READS);
    ml_lynx *lynx = script.console.lynx;
    uint64_t calls = 0;
    size_t size;
    struct hazard_check *check = hazard_check_new(lynx, count_call, &calls);
    void *memory = hazard_check_memory(check, &size), *saved = memcpy(malloc(size), memory, size);
    uint8_t *state = test_state(lynx);

    script_run(&script);
    ck_assert(ml_lynx_load_state(lynx, state, ml_lynx_state_size(lynx), NULL));
    memcpy(memory, saved, size);
    script_run(&script);

    ck_assert_uint_eq(calls, 10);
    ck_assert_uint_eq(hazard_check_findings(check)->count, 1);
    ck_assert_uint_eq(hazard_check_findings(check)->items->count, 5);
    ck_assert_uint_eq(hazard_check_findings(check)->items->margin, 358 - 22);
    ck_assert_uint_eq(hazard_check_extent(check).operations, 6);
    free(state);
    free(saved);
    finish(check, &script);
}
END_TEST

START_TEST(trusts_what_was_set_before_it_began)
{
    struct script script = script_load(NEGATIVE "idle idle idle AB=0002 wait EFGH");
    while (inspect_machine(script.console.lynx)->suzy.math.operation.done_at == 0)
        ml_lynx_step(script.console.lynx);
    struct hazard_check *check = hazard_check_new(script.console.lynx, NULL, NULL);
    script_run(&script);
    ck_assert_uint_eq(hazard_check_extent(check).operations, 1);
    ck_assert_uint_eq(hazard_check_findings(check)->count, 0);
    finish(check, &script);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("hazards");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, reports_faulty_code, 0, COUNT_OF(faulty));
    tcase_add_loop_test(tests, spares_correct_code, 0, COUNT_OF(correct));
    tcase_add_test(tests, sees_the_overflow_bit_through_bit_and_bvs);
    tcase_add_loop_test(tests, the_bytes_of_one_access_are_one_hazard, 0, COUNT_OF(wide));
    tcase_add_test(tests, counts_a_place_once_even_when_replayed);
    tcase_add_test(tests, trusts_what_was_set_before_it_began);
    suite_add_tcase(suite, tests);
    return suite;
}
