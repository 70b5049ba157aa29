/* Logs as people have them give the clean log's result, or a message with the line and the cause.
 * The expected values are plain arithmetic: 2 x 255, -3 x 5, 65536 / 10. */
#include "harness/suite.h"
#include "tools/logs/outcome.h"

#include <string.h>

#define TEXT(literal) literal, sizeof(literal) - 1
#define START         "chip suzy\ncase a\nwrite CD 00FF\nwrite AB 0002\nwait done\n"
#define SCRIPT        START "read EFGH 000001FE\n"
#define HEADER        "op,ab,cd,efgh_out\n"
#define ROW           "mul,0002,00FF,000001FE\n"
#define STAMPED(stamp)                                                                             \
    stamp "chip suzy\n" stamp "case a\n" stamp "\n" stamp "write D FF\n" stamp                     \
          "write AB 2\n" stamp "read EFGH 1FE\n"
/* The sum is that of Python's binascii.crc_hqx(values, 0xFFFF). */
#define SCREEN_TOP "POWER 0000 0000\nREM 0006 C350\nEARLY 0000 0007\n"
#define SCREEN_END "QBERT 0000 0123\nLOSS 4000 0040\nTICKS 8080 8080\nSUM D542\n"

enum { SCREEN_READS = 13 };

static const struct clean {
    const char *text;
    size_t size;
    unsigned reads, notes;
} clean[] = {
    {TEXT(SCRIPT), 1, 0},
    {TEXT("\xEF\xBB\xBF"
          "CHIP Suzy\r\n\r\nCase A\r\n\tWRITE\tmathd\t$ff\r\nwrite FC54 0x2\r\n"
          "write $fc55 0 # go\r\nWAIT Done\r\nRead efgh 1fe / FFFF\r\n"),
     1, 0},
    {TEXT("chip suzy\rcase a\rwrite\xC2\xA0"
          "CD 1\rwrite AB 0\rread EFGH 0\r"),
     1, 0},
    {TEXT("\x1B[32m" SCRIPT "\x1B[0m"), 1, 0},
    {TEXT("```\n" SCRIPT "```\n"), 1, 0},
    {TEXT(STAMPED("[10:37:53.120] ")), 1, 0},
    {TEXT(STAMPED("[Mon Jan 02 10:37:53.120 2026] ")), 1, 0},
    {TEXT(STAMPED("2026-01-02T10:37:53.120Z ")), 1, 0},
    {TEXT(STAMPED("Jan  2 10:37:53 ")), 1, 0},
    {TEXT(STAMPED("10:37:53.120 -> ")), 1, 0},
    {TEXT(STAMPED("1767350273.120\t")), 1, 0},
    {TEXT("\xFF\0\xFE\n~x\n" SCRIPT), 1, 1},
    {TEXT("\xFF\0~x" SCRIPT), 1, 1},
    {TEXT("=~=~= PuTTY log 2026.01.02 10:37:53 =~=~=\n" SCRIPT), 1, 1},
    {TEXT(SCRIPT "\0\xF8"), 1, 1},
    {TEXT(START "read EFGH 000001FE"), 1, 0},
    {TEXT(START "read EFGH 1FEh # no line end"), 1, 1},
    {TEXT("Mine gave:\n\n[code]\n" SCRIPT "[/code]\n\nRead that as you like. OK?"), 1, 2},
    {TEXT("[quote=\"A name\"]See [code]" START "read EFGH 000001FE[/code] above[/quote]"), 1, 0},
    {TEXT("<pre><code>" START "read EFGH 000001FE\n</code></pre>\n<p>Thanks</p>"), 1, 1},
    {TEXT("~~~ text\n" START "~~~\nand then\n```log\nread EFGH 000001FE\n```"), 1, 1},
    {TEXT("On Monday, you wrote:\n" STAMPED("> > ") ">\nWhy\nread EFGH 0\n-- \nSent at 10:37"), 1,
     2},
    {TEXT(SCRIPT "\nAnd once more:\n" SCRIPT "\nTerminating...\nThanks for using picocom\n"), 2, 2},
    {TEXT(SCRIPT "\nScript done on 2026-01-02 10:37:53+00:00 [COMMAND_EXIT_CODE=\"0\"]\n"), 1, 1},
    {TEXT("chip suzy\ncase at $0289 <code>\nwrite D FF\nwrite AB 2\nread EFGH 1FE\n"), 1, 0},

    {TEXT(HEADER ROW), 1, 0},
    {TEXT("OP;AB;CD;EFGH_Out\n;;;\nSMUL;5;fffd;FFFFFFF1\n"), 1, 0},
    {TEXT("op\tnp\tefgh\tabcd out\tlm-out\ndiv\tA\t10000\t1999\t6\n"), 2, 0},
    {TEXT("| op | ab | cd | efgh_out |\n|---|--:|---|---|\n| mul | 2 | FF | 1FE |\n"), 1, 0},
    {TEXT("Chip tests,,,\nRead me first\nResults for chip suzy\n,,,\n" HEADER ROW), 1, 1},
    {TEXT("\xFF,\0~" HEADER ROW), 1, 0},
    {TEXT("[10:37:53] " HEADER "[10:37:54] " ROW), 1, 0},
    {TEXT("time,op,ab,cd,efgh_out\n10:37:53," ROW), 1, 0},
    {TEXT("#,op,ab,cd,efgh_out\n1," ROW "# a comment\n#2," ROW), 2, 0},
    {TEXT("note,op,ab,cd,efgh_out\n\"two, \"\"\nlines\"," ROW "only a note,,,,\n"), 1, 0},
    {TEXT(HEADER "mul,'0002,=\"00FF\",\"000001FE\"\n"), 1, 0},
    {TEXT("op,a,b,c,d,efgh_out\nmul,01,00,02,00,00020000\n"), 1, 0},
    {TEXT("op,b,d,h_out\nmul,3,5,F\n"), 1, 0},
    {TEXT(
         "op,efgh,ab,cd,jklm,efgh_out,jklm_out,sprsys_out\nmac,1234,10,10,FFFFFFF0,100,F0,40/40\n"),
     3, 1},
    {TEXT(HEADER ROW HEADER ROW SCRIPT HEADER ROW), 4, 0},
    {TEXT("op,ab,cd,efgh_out,efghout\n" ROW), 1, 1},
    {TEXT(HEADER "mul,2,FF,1FE"), 1, 0},
    {TEXT("See:\n> # mathland-decimal-file: a\n> " HEADER
          "> mul,10,10,100\n> # mathland-file: b\n> " HEADER "> mul,10,11,110\n"),
     2, 1},
    {TEXT("# mathland-file: a\n" SCREEN_TOP SCREEN_END
          "# mathland-file: b\n" SCREEN_TOP SCREEN_END),
     2 * SCREEN_READS, 0},
    {TEXT("Operation,AB (hex),CD [16-bit],Product (hex)\nmultiply,2,FF,0000 01FE\n"), 1, 0},
    {TEXT("op,dividend,divisor,quotient,remainder\ndiv,10000,A,1999,00000006\n"), 2, 0},
    {TEXT("op,multiplicand,multiplier,result,carry\nsmul,5,FFFD,FFFFFFF1,yes\n"), 2, 0},
    {TEXT("op,efgh in,np in,result,overflow\n/,1,0,FFFFFFFF,1\n"), 2, 0},
    {TEXT("op,first factor (AB),CD (dec),EFGH after (decimal)\nsmul,5,-3,-15\n"), 1, 0},
    {TEXT("| **op** | `ab` | *cd* | np | __EFGH_out__ | lm\\_out |\n|:-|-|-|-|-|-|\n"
          "| **mul** | `2` | FF | \xE2\x80\x94 | **1FE** | n/a |\n"),
     1, 0},
    {TEXT("op ab cd efgh_out notes\nmul 0002 00FF 000001FE as I thought\n"
          "mul 2 FF 1FE\n"),
     2, 0},
    {TEXT("name        op    ab    cd      efgh  np  EFGH out  quotient (hex)\n"
          "----------  ----  ----  ----  ------  --  --------  --------\n"
          "2 by 255    mul   0002  00FF              000001FE\n"
          "a tenth     div                10000   A            1999\n"),
     2, 0},
    {TEXT("I ran:\n> " HEADER "> " ROW "> Signed:\n> smul,0005,FFFD,FFFFFFF1\n\nThanks, and bye"),
     2, 3},
    {TEXT("op,ab,cd,efgh_out,notes\nmul,2,FF,1FE,a\n\",\",\",\",\"\nmul,1,\",FF,\"\n"), 3, 1},
    {TEXT("op,ab,cd,efgh_out,notes\nmul,2,FF,1FE,\"a\nmul,2,FF,1FE,b\nmul,2,FF,1FE,3.5\"\n"), 3, 1},
    {TEXT("op,ab,cd,efgh_out,result\nmul,2,FF,1FE,ok\n"), 1, 0},
    {TEXT("op|notes|ab|cd|efgh_out\nmul|one<br>two|2|FF|1FE\n"), 1, 0},
    {TEXT("op\t\tab\t\tcd\t\tefgh_out\nsmul\tFFFD\t\t5\tFFFFFFF1\n"), 1, 0},
    {TEXT(STAMPED("> ") "\nThanks.\nCase closed\n"), 1, 1},
    {TEXT("op,ab,cd,efgh\nmul,2,FF,1FE\n"), 1, 1},

    {TEXT("MATHLAND SCREEN 1\n" SCREEN_TOP SCREEN_END), SCREEN_READS, 0},
    {TEXT(SCREEN_END SCREEN_TOP), SCREEN_READS, 0},
    {TEXT("[code]" SCREEN_TOP SCREEN_END "[/code]\nIs that good?\n"), SCREEN_READS, 1},
    {TEXT("My Lynx\nsource a Lynx II\npower: oooo oooo, rem=0006c350 early 0000-0007\n"
          "qubert 0000 0l23\nloss 40 00 00 40\ntick 8O8O 8O8O\nchecksum d542"),
     SCREEN_READS, 1},
    {TEXT("0000 0000\n0006 C350\n0000 0007\n0000 0123\n4000 0040\n8080 8080\nD542\n"), SCREEN_READS,
     0},
    {TEXT("000000000006C35000000007000001234000004080808080D542"), SCREEN_READS, 0},
};

static void expect_clean(const struct clean *log, const void *data, size_t size)
{
    struct outcome outcome = outcome_of(data, size, NULL);
    ck_assert_msg(outcome.understood, "line %lu: %s", outcome.fault.line,
                  outcome.fault.error.message);
    ck_assert_uint_eq(outcome.tally.reads, log->reads);
    ck_assert_int_eq(outcome.result, LOG_AGREES);
    ck_assert_msg(outcome.notes == log->notes, "%u notes: %s", outcome.notes,
                  outcome.note.error.message);
}

START_TEST(gives_the_clean_result)
{
    expect_clean(&clean[_i], clean[_i].text, clean[_i].size);
}
END_TEST

START_TEST(reads_utf16_of_either_order)
{
    uint8_t wide[2 * sizeof SCRIPT] = {0};
    wide[_i] = 0xFF;
    wide[!_i] = 0xFE;
    for (size_t i = 0; i < strlen(SCRIPT); i++)
        wide[2 + 2 * i + (size_t)_i] = (uint8_t)SCRIPT[i];
    expect_clean(&clean[0], wide, sizeof wide);
}
END_TEST

static const struct refused {
    const char *text;
    size_t size;
    unsigned long line;
    const char *cause;
} refused[] = {
    {TEXT(""), 0, "no reads"},
    {TEXT(START), 0, "no reads"},
    {TEXT(HEADER), 0, "no reads"},
    {TEXT("\nDear diary\n"), 2, "not a log"},
    {TEXT("PK\3\4\n"), 0, "save the sheet as CSV"},
    {TEXT(STAMPED("&gt; ")), 1, "HTML source"},
    {TEXT(START "read EFGH 000001FE<br>\n"), 6, "HTML source"},
    {TEXT("op\u2502ab\u2502cd\u2502product\nmul\u2502 2\u2502 FF\u2502 1FE\n"), 1, "box-drawing"},
    {TEXT("chip z80\ncase a\nread A 00\n"), 1, "unknown chip 'z80'"},
    {TEXT("case a\nwrite AB 0002\n" SCRIPT), 2, "no chip"},
    {TEXT("chip suzy\nread A 00\n"), 2, "no case"},
    {TEXT(START "raed EFGH 000001FE\n"), 6, "did you mean 'read'"},
    {TEXT(START "\nead EFGH 000001FE\n"), 7, "did you mean 'read'"},
    {TEXT(SCRIPT "\nread EFGH = 000001FE\n"), 8, "not a hexadecimal number"},
    {TEXT(START "readEFGH 000001FE\n"), 6, "unknown word"},
    {TEXT(START "read EFGH 0000\n01FE\n"), 7, "unknown word"},
    {TEXT(START "Lost text\nread EFGH 000001FE\n"), 6, "unknown word 'Lost'"},
    {TEXT(START "read EFGI 000001FE\n"), 6, "unknown register 'EFGI'"},
    {TEXT(START "read EFGH\n"), 6, "missing"},
    {TEXT(START "read EFGH 0000 01FE\n"), 6, "not a hexadecimal number"},
    {TEXT(START "read EFGH 00000\0"
                "FE\n"),
     6, "line noise"},
    {TEXT(START "\0\0\0\n" SCRIPT), 6, "line noise"},
    {TEXT(START "read AB 10000\n"), 6, "too wide"},
    {TEXT(START "read AB 10000000000000000\n"), 6, "too wide"},
    {TEXT(START "write AB 1/1\n"), 6, "mask"},
    {TEXT(START "write AB -3\n"), 6, "two's complement"},
    {TEXT(START "wait 2C\n"), 6, "decimal"},
    {TEXT(START "wait 4294967296\n"), 6, "up to"},
    {TEXT(START "exec clrmac\n"), 6, "sh3"},
    {TEXT(START "read EFGH 00000"), 6, "cut off"},
    {TEXT(START "read EFGH 1FE"), 6, "cut off"},
    {TEXT(START "read SPRSYS 04/6"), 6, "cut off"},
    {TEXT(SCRIPT "write CD 00"), 7, "cut off"},
    {TEXT(SCRIPT "rea"), 7, "cut off"},

    {TEXT(HEADER "mul,2,FF,1.00E+05\n"), 2, "scientific"},
    {TEXT("op;ab;cd;efgh_out\nmul;2;FF;1,00E+05\n"), 2, "scientific"},
    {TEXT(HEADER "mul,2.0,FF,1FE\n"), 2, "decimal number"},
    {TEXT(HEADER "mul,2,FF,#NAME?\n"), 2, "error mark"},
    {TEXT(HEADER ROW "sqrt,2,FF,1FE\n"), 3, "the op is 'sqrt'"},
    {TEXT(HEADER ROW "mul;2;FF;1FE\n"), 3, "the op is"},
    {TEXT("op,ab,cd,product\nmul,2,FF,1GE\n"), 2, "column product: '1GE'"},
    {TEXT("op ab cd np efgh_out\nmul 0002 00FF 000001FE\n"), 2, "unclear which column"},
    {TEXT(HEADER ",2,FF,1FE\n"), 2, "the op is ''"},
    {TEXT(HEADER "mul,,FF,0\n"), 2, "needs a value for AB"},
    {TEXT(HEADER "mul,2,FF,1,510\n"), 2, "more cells"},
    {TEXT(HEADER "mul,2,\"FF,1FE\n" ROW), 2, "never closed"},
    {TEXT(HEADER ROW "mul,0002,00"), 3, "cut off"},
    {TEXT(HEADER ROW "mul,0002,00FF,000001F"), 3, "cut off"},
    {TEXT("op,ab,cd,efg_out\n" ROW), 1, "unknown register 'EFG'"},
    {TEXT("ab,cd,efgh_out\n2,FF,1FE\n"), 1, "no column op"},
    {TEXT("op,ab,a,h_out\nmul,0102,03,0\n"), 2, "another value"},
    {TEXT("op,ab,sprsys,h_out\nmul,1,84,0\n"), 2, "contradict"},

    {TEXT("POWER 0000 0000\nREM 0006 C35D\nEARLY 0000 0007\n" SCREEN_END), 2, "digit of REM"},
    {TEXT("POWER 0000 0000\nREM 006 C350\nEARLY 0000 0007\n" SCREEN_END), 2, "7 of its 8"},
    {TEXT("POWER 0000 00000\n"), 1, "more than its 8"},
    {TEXT("POWER 0000 00X0\n"), 1, "'00X0'"},
    {TEXT(SCREEN_TOP), 0, "QBERT has 0"},
    {TEXT(SCREEN_TOP SCREEN_TOP), 4, "already"},
    {TEXT("MATHLAND SCREEN 2\n"), 1, "screen 1 only"},
};

START_TEST(names_the_line_and_the_cause)
{
    const struct refused *log = &refused[_i];
    struct outcome outcome = outcome_of(log->text, log->size, NULL);
    ck_assert(!outcome.understood);
    ck_assert_msg(strstr(outcome.fault.error.message, log->cause), "%s",
                  outcome.fault.error.message);
    ck_assert_uint_eq(outcome.fault.line, log->line);
}
END_TEST

/* What is not compared, or may not be what its writer meant, is named. */
static const struct remarked {
    const char *text;
    enum log_result plain, fitted;
    unsigned long line;
    const char *remark;
} remarked[] = {
    {"op,ab,cd,efgh_out,second try\nmul,2,FF,1FE,1FF\n", LOG_AGREES, LOG_AGREES, 2,
     "'second try' holds values"},
    {"op,ab,cd,efgh_out,product\nmul,2,FF,1FE,510\n", LOG_AGREES, LOG_AGREES, 2,
     "'product' holds values"},
    {"op,ab,cd,efgh_out,notes\nmul,2,FF,1FE,,1FF\n", LOG_AGREES, LOG_AGREES, 2, "no heading"},
    {"op,ab,cd,product,sum\nmul,2,FF,1FE,wrong\n", LOG_AGREES, LOG_AGREES, 2, "holds text"},
    {"op,efgh,np,abcd_out,rest\ndiv,10000,A,1999,C\n", LOG_AGREES, LOG_AGREES, 2, "'rest' holds"},
    {"op,ab,cd,jklm,efgh_out\nmac,2,FF,1FF,1FE\n", LOG_AGREES, LOG_AGREES, 2, "call it JKLM_out"},
    {"> chip suzy\n> case\n> write D 1\n> write AB 1\nwrite D 2\n> read CD 2\n", LOG_UNUSABLE,
     LOG_UNUSABLE, 6, "line 5 was skipped"},
    {HEADER ROW "mul,0002,00FF,-\n", LOG_AGREES, LOG_AGREES, 3, "no result"},
    {"op,efgh,np,abcd_out,lm\ndiv,10000,A,1999,C\n", LOG_UNUSABLE, LOG_UNUSABLE, 2,
     "'lm' is an input that div only overwrites"},
    {"op,ab,efgh_out\nmul,2,1FE\n", LOG_UNUSABLE, LOG_UNUSABLE, 2, "CD is never written"},
    {"op,ab,efgh_out\nmul,2,0\n", LOG_AGREES, LOG_UNUSABLE, 2, "CD is never written"},
    {"op,ab,cd,sum\nmac,2,FF,1FF\n", LOG_UNUSABLE, LOG_UNUSABLE, 2, "JKLM is never written"},
    {"chip suzy\ncase\nwrite CD 00FF\nwait done\nread EFGH 000001FE\n", LOG_UNUSABLE, LOG_UNUSABLE,
     5, "AB is never written"},
    {"chip suzy\ncase\nwrite EFGH 00010000\nwait done\nread SPRSYS 20/60\n", LOG_UNUSABLE,
     LOG_UNUSABLE, 5, "NP is never written"},
    {"chip suzy\ncase\nread EFGH FFFFFFF\n" SCRIPT, LOG_UNUSABLE, LOG_UNUSABLE, 3,
     "7 of its 8 digits"},
    {HEADER ROW "mul,0002,00FF,000001F\n", LOG_UNUSABLE, LOG_UNUSABLE, 3, "7 of its 8 digits"},
    {HEADER "mul,2,FF,1F", LOG_DIFFERS, LOG_DIFFERS, 2, "no line end"},
    {HEADER "mul,12,34,408\n", LOG_DIFFERS, LOG_DIFFERS, 2, "look decimal"},
    {"op,efgh,np,lm_out\ndiv,20,12,8\n", LOG_DIFFERS, LOG_UNUSABLE, 2, "look decimal"},
};

START_TEST(accounts_for_what_it_doubts)
{
    const struct remarked *log = &remarked[_i];
    for (int fit = 0; fit < 2; fit++) {
        struct outcome outcome =
            outcome_of(log->text, strlen(log->text), &(struct replay_options){.fit = fit});
        const struct log_remark *remark =
            outcome.result == LOG_UNUSABLE ? &outcome.damage : &outcome.note;
        ck_assert_int_eq(outcome.result, fit ? log->fitted : log->plain);
        ck_assert_msg(strstr(remark->error.message, log->remark), "%s", remark->error.message);
        ck_assert_uint_eq(remark->line, log->line);
        ck_assert(outcome.result != LOG_UNUSABLE || !outcome.verdict.count);
    }
}
END_TEST

START_TEST(reads_decimal_when_asked_and_hints_when_not)
{
    static const char *const logs[] = {
        HEADER "smul,-3,5,-15\n",
        HEADER "mul,65535,2,131070\n",
        "chip suzy\ncase\nwrite NP 7\nwrite EFGH 100\nwait done\nread ABCD 14\nread LM $2\n",
        "op;ab;cd;product\nmul;100;200;20000\nmul;1000;1000;1 000 000\n",
    };
    size_t size = strlen(logs[_i]);
    struct outcome asked = outcome_of(logs[_i], size, &(struct replay_options){.decimal = true});
    ck_assert(asked.result == LOG_AGREES && asked.tally.reads && !asked.notes);
    struct outcome unasked = outcome_of(logs[_i], size, NULL);
    ck_assert(unasked.fault.looks_decimal || unasked.note.looks_decimal);
}
END_TEST

/* A cut may lose reads, but must never pass for a mismatch without a word. */
START_TEST(no_cut_is_misread_in_silence)
{
    static const char *const logs[] = {SCRIPT "read SPRSYS 00/60\n" SCRIPT, HEADER ROW ROW,
                                       "efgh_out,op,ab,cd\n1FE,mul,2,FF\n1FE,mul,2,FF\n",
                                       SCREEN_TOP SCREEN_END};
    for (size_t size = 0; size < strlen(logs[_i]); size++) {
        struct outcome outcome = outcome_of(logs[_i], size, NULL);
        ck_assert_msg(!outcome.tally.mismatches || outcome.notes, "cut at %zu", size);
    }
}
END_TEST

START_TEST(the_checksum_catches_any_one_wrong_digit)
{
    char screen[] = "000000000006C35000000007000001234000004080808080D542\n";
    for (size_t i = 0; screen[i] != '\n'; i++) {
        char right = screen[i];
        screen[i] = right == '8' ? 'B' : '8';
        struct outcome outcome = outcome_of(screen, strlen(screen), NULL);
        ck_assert(!outcome.understood && strstr(outcome.fault.error.message, "checksum"));
        screen[i] = right;
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("reader");
    TCase *tests = tcase_create("forms");
    tcase_add_loop_test(tests, gives_the_clean_result, 0, COUNT_OF(clean));
    tcase_add_loop_test(tests, reads_utf16_of_either_order, 0, 2);
    tcase_add_loop_test(tests, names_the_line_and_the_cause, 0, COUNT_OF(refused));
    tcase_add_loop_test(tests, accounts_for_what_it_doubts, 0, COUNT_OF(remarked));
    tcase_add_loop_test(tests, reads_decimal_when_asked_and_hints_when_not, 0, 4);
    tcase_add_loop_test(tests, no_cut_is_misread_in_silence, 0, 4);
    tcase_add_test(tests, the_checksum_catches_any_one_wrong_digit);
    suite_add_tcase(suite, tests);
    return suite;
}
