/* One operation, done through the registers of a fresh Suzy math block. */
#ifndef CALC_SUZY_H
#define CALC_SUZY_H

#include "core/suzy/math_inspect.h"
#include "tools/calc/calc.h"

struct suzy_answer {
    ml_suzy_math math;
    struct math_record record;
    struct math_snapshot end; /* when no value depends any more on the time of reading */
    const char *result_name;  /* "EFGH" or "ABCD" */
    bool has_jklm;
    unsigned ticks_rest_on;
};

bool calc_suzy(const struct calc_request *request, struct suzy_answer *answer, ml_error *error);
/* The block at a tick of the operation, from 0 to record.ticks. Sign and accumulate come in after
 * the last step. */
struct math_snapshot suzy_answer_at(const struct suzy_answer *answer, unsigned tick);
/* The register that `result_name` names. */
struct math_value suzy_answer_result(const struct suzy_answer *answer,
                                     const struct math_snapshot *state);

#endif
