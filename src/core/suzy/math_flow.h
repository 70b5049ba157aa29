/* What each access to the math block reads and writes, for all who follow tags (base/tags.h)
 * through it. A follower keeps `value_tag tags[MATH_PART_COUNT]`, and needs no block.
 *
 * This describes a block that is not busy. An early read may also see what the operation replaced,
 * and a QbertRoot any letter. tests/core/suzy/math/flow.c holds it to math.c. */
#ifndef SUZY_MATH_FLOW_H
#define SUZY_MATH_FLOW_H

#include "core/suzy/math.h"

#define PARTS_AB      PARTS(2 * MATH_AB, 2)
#define PARTS_CD      PARTS(2 * MATH_CD, 2)
#define PARTS_NP      PARTS(2 * MATH_NP, 2)
#define PARTS_JK      PARTS(2 * MATH_JK, 2)
#define PARTS_LM      PARTS(2 * MATH_LM, 2)
#define PARTS_ABCD    PARTS(2 * MATH_ABCD, 4)
#define PARTS_EFGH    PARTS(2 * MATH_EFGH, 4)
#define PARTS_JKLM    PARTS(2 * MATH_JKLM, 4)
#define PARTS_LETTERS (PARTS_ABCD | PARTS_NP | PARTS_EFGH | PARTS_JKLM)
#define PARTS_FLAGS   (PART(PART_OVERFLOW) | PART(PART_CARRY))
#define PARTS_MODES   (PART(PART_SIGNED) | PART(PART_ACCUMULATE))

/* What a write does once it has stored its byte, in this order. */
struct math_flows {
    part_set cleared;            /* these get values that depend on nothing */
    struct tag_flow sign;        /* in signed mode: an operand becomes a sign and a magnitude */
    struct tag_flow result;      /* the operation */
    struct tag_flow result_sign; /* in signed mode: the product may be negated */
    part_set sum;                /* when accumulating: the product is added to these */
    struct tag_flow divisor;     /* what the divisor alone decides */
};

static const struct math_flows math_flows_of_c = {
    .sign = {PARTS_CD | PART(PART_CD_SIGN), PARTS_CD},
};

static const struct math_flows math_flows_of_a = {
    .cleared = PART(PART_CARRY) | PART(PART_TICKS),
    .sign = {PARTS_AB, PARTS_AB},
    .result = {PARTS_EFGH, PARTS_ABCD},
    .result_sign = {PARTS_EFGH | PART(PART_CARRY), PART(2 * MATH_EFGH) | PART(PART_CD_SIGN)},
    .sum = PARTS_JKLM,
};

static const struct math_flows math_flows_of_e = {
    .cleared = PARTS_JK,
    .result = {PARTS_ABCD | PARTS_LM | PART(PART_CARRY), PARTS_EFGH | PARTS_NP},
    .divisor = {PART(PART_OVERFLOW) | PART(PART_TICKS), PARTS_NP},
};

static const struct math_flows math_flows_of_m = {
    .cleared = PART(PART_OVERFLOW),
};

/* The letters that an operation takes, apart from a sum that it adds to. */
static inline part_set math_operands(enum math_kind kind)
{
    return kind == MATH_DIV ? math_flows_of_e.result.from : math_flows_of_a.result.from;
}

/* The letters that it writes. */
static inline part_set math_results(enum math_kind kind)
{
    if (kind == MATH_DIV)
        return (math_flows_of_e.result.to | math_flows_of_e.cleared) & PARTS_LETTERS;
    return math_flows_of_a.result.to | (kind & ML_SPRSYS_ACCUMULATE ? math_flows_of_a.sum : 0);
}

/* The parts that the given bits of a read come from. */
static inline part_set math_parts_read(uint8_t offset, uint8_t bits)
{
    if (offset == (uint8_t)ML_SPRSYS)
        return (bits & ML_SPRSYS_BUSY ? PART(PART_TICKS) : 0) |
               (bits & ML_SPRSYS_MATHBIT ? PART(PART_OVERFLOW) : 0) |
               (bits & (ML_SPRSYS_LAST_CARRY | ML_SPRSYS_UNSAFE) ? PART(PART_CARRY) : 0);
    return math_is_cell(offset) && bits ? PART(offset % MATH_MIRROR) : 0;
}

/* The first half of a write: a byte of the cells, 0 to 47, gets a value with this tag. */
ALWAYS_INLINE void math_tags_store(value_tag *tags, size_t byte, value_tag written)
{
    tags[byte] = written;
    if (byte % 2 == 0)
        tags[byte + 1] = 0;
}

/* The second half. The modes choose among the flows, so their tags do not flow: it returns those
 * of the modes that had a say. */
ALWAYS_INLINE value_tag math_tags_compute(value_tag *tags, struct math_flows flows, uint8_t modes,
                                          enum tag_rule rule)
{
    tags_give(tags, flows.cleared, 0);
    if (modes & ML_SPRSYS_SIGNED)
        tags_follow(tags, flows.sign, rule);
    value_tag result = tags_follow(tags, flows.result, rule);
    if (modes & ML_SPRSYS_SIGNED && flows.result_sign.to)
        result = tags_follow(tags, flows.result_sign, rule);
    if (modes & ML_SPRSYS_ACCUMULATE && flows.sum) {
        tags[PART_CARRY] = tags_add(tags, flows.sum, result, rule);
        tags[PART_OVERFLOW] = tags_join(tags[PART_OVERFLOW], tags[PART_CARRY], rule);
    }
    tags_follow(tags, flows.divisor, rule);
    return tags_join(flows.sign.to ? tags[PART_SIGNED] : 0, flows.sum ? tags[PART_ACCUMULATE] : 0,
                     rule);
}

/* A whole write to any offset in Suzy's page. `modes` is SPRSYS as it was last written. Returns
 * what math_tags_compute does. */
ALWAYS_INLINE value_tag math_tags_write(value_tag *tags, uint8_t offset, value_tag written,
                                        uint8_t modes, enum tag_rule rule)
{
    if (math_is_cell(offset))
        math_tags_store(tags, offset % MATH_MIRROR, written);
    switch (offset) {
    case (uint8_t)ML_MATHC:
        return math_tags_compute(tags, math_flows_of_c, modes, rule);
    case (uint8_t)ML_MATHA:
        return math_tags_compute(tags, math_flows_of_a, modes, rule);
    case (uint8_t)ML_MATHE:
        return math_tags_compute(tags, math_flows_of_e, modes, rule);
    case (uint8_t)ML_MATHM:
        return math_tags_compute(tags, math_flows_of_m, modes, rule);
    case (uint8_t)ML_SPRSYS:
        tags_give(tags, PARTS_MODES, written);
        return 0;
    default:
        return 0;
    }
}

#endif
