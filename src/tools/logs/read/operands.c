#include "tools/logs/read/operands.h"

/* A bit for each letter. */
static value_tag tag_of(part_set letters)
{
    return (value_tag)((letters & PARTS_LETTERS) >> 2 * MATH_ABCD);
}

static const char *name_of(value_tag unwritten)
{
    static const struct {
        part_set parts;
        const char *whole, *part;
    } names[] = {{PARTS_CD, "CD", "part of CD"},
                 {PARTS_AB, "AB", "part of AB"},
                 {PARTS_NP, "NP", "part of NP"},
                 {PARTS_EFGH, "EFGH", "part of EFGH"},
                 {PARTS_JKLM, "JKLM", "part of JKLM"}};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (unwritten & tag_of(names[i].parts))
            return ~unwritten & tag_of(names[i].parts) ? names[i].part : names[i].whole;
    return NULL;
}

static void start_case(struct operands *operands)
{
    *operands = (struct operands){0};
    for (part_set left = PARTS_LETTERS; left; left &= left - 1)
        operands->unwritten[__builtin_ctzll(left)] = tag_of(left & -left);
}

static void follow_write(struct operands *operands, uint8_t offset, uint8_t value)
{
    math_tags_write(operands->unwritten, offset, 0, operands->modes, KEEP_ALL);
    if (math_is_cell(offset))
        operands->set |= PARTS(offset % MATH_MIRROR, offset & 1 ? 1 : 2);
    if (offset == (uint8_t)ML_SPRSYS)
        operands->modes = value;
    else if (offset == (uint8_t)ML_MATHA)
        operands->set |= math_results(operands->modes & ML_SPRSYS_ACCUMULATE ? MATH_MAC : MATH_MUL);
    else if (offset == (uint8_t)ML_MATHE)
        operands->set |= math_results(MATH_DIV);
}

static const char *follow_read(const struct operands *operands, part_set read)
{
    /* A letter that nothing has set shows its power-on value, which is a fair thing to read. */
    part_set set = operands->set, unset = read & PARTS_LETTERS & ~set;
    /* But here an operation was made ready, and its result is read, though nothing started it. */
    if (unset & math_results(MATH_MUL) && set & math_operands(MATH_MUL))
        return set & PARTS_AB ? "A, which starts a multiply," : "AB";
    if (unset & math_results(MATH_DIV) && set & PARTS_NP && !(set & PARTS_ABCD))
        return set & PARTS_EFGH ? "E, which starts a divide," : "EFGH";
    return name_of(tags_of(operands->unwritten, read & ~unset, KEEP_ALL));
}

const char *operands_follow(struct operands *operands, const struct log_step *step)
{
    if (step->kind == STEP_CASE)
        start_case(operands);
    part_set read = 0;
    for (unsigned shift = 0; shift < step->place.bits; shift += 8) {
        uint8_t offset = (uint8_t)(step->place.address + shift / 8);
        if (step->kind == STEP_WRITE)
            follow_write(operands, offset, (uint8_t)(step->value >> shift));
        else
            read |= math_parts_read(offset, (uint8_t)(step->mask >> shift));
    }
    return read ? follow_read(operands, read) : NULL;
}
