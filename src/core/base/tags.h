/* The tracker. A tag says something of a value, such as "nobody set this", and goes wherever the
 * value goes. Its user keeps one tag for each part of a unit, and decides what tags mean. The unit
 * says which parts feed which: see suzy/math_flow.h. */
#ifndef BASE_TAGS_H
#define BASE_TAGS_H

#include "core/base/compiler.h"
#include <stdint.h>

/* 0 says nothing. */
typedef uint32_t value_tag;

/* What a value gets when it is made from several that have tags. */
enum tag_rule {
    KEEP_ALL,      /* each tag is a set of bits, and it gets their union */
    KEEP_FIRST,    /* each tag is one story, and it gets that of the lowest part */
    KEEP_GREATEST, /* likewise, and it gets the one with the greatest number */
};

/* Bit N stands for part N. The loops below vanish when the set is a constant. */
typedef uint64_t part_set;

#define PARTS(first, count) (((UINT64_C(1) << (count)) - 1) << (first))
#define PART(part)          PARTS(part, 1)

/* Each part in `to` gets a new value, made from all those in `from`. */
struct tag_flow {
    part_set to, from;
};

ALWAYS_INLINE value_tag tags_join(value_tag first, value_tag second, enum tag_rule rule)
{
    if (rule == KEEP_GREATEST)
        return first > second ? first : second;
    return rule == KEEP_ALL || first == 0 ? first | second : first;
}

ALWAYS_INLINE value_tag tags_of(const value_tag *tags, part_set parts, enum tag_rule rule)
{
    value_tag joined = 0;
#pragma GCC unroll 16
    for (int left = __builtin_popcountll(parts); left > 0; left--, parts &= parts - 1)
        joined = tags_join(joined, tags[__builtin_ctzll(parts)], rule);
    return joined;
}

ALWAYS_INLINE void tags_give(value_tag *tags, part_set parts, value_tag given)
{
#pragma GCC unroll 16
    for (int left = __builtin_popcountll(parts); left > 0; left--, parts &= parts - 1)
        tags[__builtin_ctzll(parts)] = given;
}

/* Returns the tag of the new value. */
ALWAYS_INLINE value_tag tags_follow(value_tag *tags, struct tag_flow flow, enum tag_rule rule)
{
    value_tag made = tags_of(tags, flow.from, rule);
    tags_give(tags, flow.to, made);
    return made;
}

/* A value is added to the number in `sum`, whose lowest byte is its lowest part. A carry only goes
 * upwards. Returns the tag of the carry out. */
ALWAYS_INLINE value_tag tags_add(value_tag *tags, part_set sum, value_tag added, enum tag_rule rule)
{
#pragma GCC unroll 16
    for (int left = __builtin_popcountll(sum); left > 0; left--, sum &= sum - 1) {
        value_tag *byte = &tags[__builtin_ctzll(sum)];
        *byte = added = tags_join(added, *byte, rule);
    }
    return added;
}

#endif
