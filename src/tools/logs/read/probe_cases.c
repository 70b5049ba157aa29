/* Typed screens stay readable for ever, so other cases for lynxrom/probes/probe-assume.c need a
 * screen with another number. */
#include "tools/logs/read/probe_cases.h"

/* clang-format off */
#define MULTIPLY(sprsys, jklm, cd, ab) \
    "write SPRSYS " sprsys "\nwrite JKLM " jklm "\nwrite CD " cd "\nwrite AB " ab "\n"

#define REMAINDER(efgh, np) \
    "write SPRSYS 04\nwrite NP " np "\nwrite EFGH " efgh "\nwait done\nread LM ????\n"

#define OVERFLOW(steps) \
    MULTIPLY("44", "FFFFFFFF", "0001", "0001") "wait done\n" steps "read SPRSYS ?\?/40\n"

#define BUSY_AFTER(name, sprsys, ticks) \
    name " after " ticks " ticks", \
    MULTIPLY(sprsys, "00000000", "0003", "0005") "wait " ticks "\nread SPRSYS ?\?/80\n"

static const struct probe_case assume_cases[] = {
    {"power-on", "read EFGH ????????\n", 0},
    {"small remainder", REMAINDER("00010000", "000A"), 1},
    {"large remainder", REMAINDER("0001C341", "FFF1"), 1},
    {"quotient read while busy",
     "write SPRSYS 04\nwrite CD 5A5A\nwrite AB 5A5A\nwait done\n"
     "write SPRSYS 04\nwrite JKLM 00000000\nwrite NP 0001\nwrite EFGH 00000007\n"
     "wait 30\nread ABCD ????????\n", 2},
    {"E written during a multiply",
     "write NP 0010\n" MULTIPLY("04", "00000000", "1234", "8001")
     "wait 20\nwrite E 00\nwait done\nread ABCD ????????\n", 3},
    {"overflow left alone", OVERFLOW(""), 4},
    {"overflow after an SCB access", OVERFLOW("write FC04 00\n"), 4},
    {"overflow after drawing", OVERFLOW("write FC91 01\n"), 4},
    {"overflow after another multiply", OVERFLOW("write AB 0001\nwait done\n"), 4},
    {BUSY_AFTER("smul", "84", "44"), 5},
    {BUSY_AFTER("smul", "84", "49"), 5},
    {BUSY_AFTER("mac", "44", "44"), 5},
    {BUSY_AFTER("mac", "44", "49"), 5},
    {0},
};

#define ANY_MULTIPLY MULTIPLY("*", "*", "*", "*")
#define ANY_DIVIDE   "write SPRSYS 04\nwrite JKLM *\nwrite NP *\nwrite EFGH *\n"
#define RESULTS(name) "wait done\nread SPRSYS ?\?/64\nread " name " ????????\nread JKLM ????????\n"
#define A_CARRY      MULTIPLY("84", "00000000", "0005", "FFFD") "wait done\nread SPRSYS ?\?/20\n"

#define EACH_MULTIPLY(operands, script) \
    {"mul " operands, script, 0}, {"smul " operands, script, 0}, \
    {"mac " operands, script, 0}, {"smac " operands, script, 0}

static const struct probe_case carry_cases[] = {
    EACH_MULTIPLY("???? ????", ANY_MULTIPLY RESULTS("EFGH")),
    {"div ???????? ????", ANY_DIVIDE RESULTS("ABCD"), 0},
    {"after a carry, *", A_CARRY ANY_MULTIPLY RESULTS("EFGH"), 0},
    {"after a carry, *", A_CARRY ANY_DIVIDE RESULTS("ABCD"), 0},
    {0},
};

#define BOUNDS(busy, doubt) "wait " busy "\nread SPRSYS 80/80\nwait " doubt "\nread SPRSYS 00/80\n"
#define ONE_BOUND           "wait *\nread SPRSYS ?\?/80\n" /* it was never busy, or never done */

static const struct probe_case timing_cases[] = {
    EACH_MULTIPLY("???? ????, done after *", ANY_MULTIPLY BOUNDS("??", "9")),
    EACH_MULTIPLY("???? ????, done after *", ANY_MULTIPLY ONE_BOUND),
    {"div ???????? ????, done after *", ANY_DIVIDE BOUNDS("???", "14"), 0},
    {"div ???????? ????, done after *", ANY_DIVIDE ONE_BOUND, 0},
    {0},
};

const struct known_probe known_probes[PROBE_COUNT] = {
    {"probe-assume", 13, "# A menu or a loader that draws sprites has changed this value.", {0},
     assume_cases},
    {"probe-carry", 407, NULL, {"mul 0000 0000", "mul 0000 0001"}, carry_cases},
    {"probe-timing", 40, NULL, {"mul 0000 0000, done after *", "mul 0005 0003, done after *"},
     timing_cases},
};
/* clang-format on */
