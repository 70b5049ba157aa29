/* The math block explained: names, records of operations, and snapshots, for the debugger, the
 * traces, the math panel and `calc`. Nothing here changes the block. */
#ifndef SUZY_MATH_INSPECT_H
#define SUZY_MATH_INSPECT_H

#include "core/suzy/math.h"

/* What made an operation differ from plain arithmetic. A set of them has bit N for quirk N. */
enum math_quirk {
    QUIRK_8000_POSITIVE,
    QUIRK_ZERO_NEGATIVE,
    QUIRK_STALE_SIGN,
    QUIRK_OVERFLOW,
    QUIRK_DIVIDE_BY_ZERO,
    QUIRK_REMAINDER,
    QUIRK_QBERT_ROOT,
    QUIRK_COUNT,
};

struct math_quirk_text {
    const char *name;    /* "stale-sign" */
    const char *meaning; /* a phrase */
    const char *grade;   /* "measured", "specified", "inferred" or "unknown" */
    const char *source;
};

/* One operation, from start to end. Its results are known from its first tick. */
struct math_record {
    enum math_kind kind;
    uint64_t started;
    unsigned ticks;
    /* AB and CD, or EFGH and NP, as the block took them: negative only by a sign latch. */
    int64_t left, right;
    uint32_t result;      /* EFGH after a multiply, ABCD after a divide */
    uint32_t jklm_before; /* the accumulator that it started from */
    uint32_t jklm;        /* the sum or the remainder; unchanged by mul and smul */
    uint8_t flags;        /* those of ML_SPRSYS_MATHBIT and _LAST_CARRY that it raised */
    unsigned quirks;
    unsigned rests_on; /* the assumptions behind its results and ticks: bit N for index N */
};

struct math_value {
    uint32_t value; /* what the CPU would read */
    unsigned rests_on;
};

struct math_snapshot {
    struct math_value abcd, efgh, jklm, np;
    struct math_value status; /* the ML_SPRSYS_ bits that are read */
    bool signed_mode, accumulate_mode;
    bool ab_negative, cd_negative; /* the sign latches */

    bool has_operation;           /* false until the first one starts */
    struct math_record operation; /* the running or latest one */
    unsigned ticks_left;          /* 0 when it is done */
    struct math_progress progress;
};

struct math_snapshot math_snapshot(const struct ml_suzy_math *math, uint64_t now);
/* The running or latest operation. */
struct math_record math_record(const struct ml_suzy_math *math);

/* A result or sum as a number: signed after smul and smac. */
int64_t math_in_mode(const struct math_record *record, uint32_t value);

const struct math_quirk_text *math_quirk_text(enum math_quirk quirk);
/* "mul", "smul", "mac", "smac" or "div". */
const char *math_kind_name(enum math_kind kind);
/* 'A' for $55 and so on, or 0 for an offset that has no letter. */
char math_letter(uint8_t offset);
/* The value selected for an assumption, such as "exact". */
const char *math_assumed_value(const struct ml_suzy_math *math, enum math_assumption assumption);

enum { MATH_TEXT_SIZE = 160 }; /* enough for each of these, which return `text` */
/* "smul -3 x 5 = -15", "div 65536 / 10 = 6553 rem 6" or "mac 16 x 16 = 256, sum 512". */
const char *math_format_record(const struct math_record *record, char text[MATH_TEXT_SIZE]);
/* "remainder=exact, qbert=partial" for a set of assumptions; "" for none. */
const char *math_format_assumptions(const struct ml_suzy_math *math, unsigned set,
                                    char text[MATH_TEXT_SIZE]);

#endif
