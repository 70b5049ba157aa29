#include "tools/check/finding.h"

#include "core/base/compiler.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct finding finding_of(const struct occurrence *occurrence)
{
    struct finding finding = {
        .kind = occurrence->kind,
        .weight = occurrence->kind->weight,
        .place = occurrence->place,
        .time = occurrence->time,
        .count = 1,
        .margin = occurrence->margin,
        .cause_role = occurrence->cause_role,
        .cause = occurrence->cause,
        .callers = occurrence->callers,
        .continued = occurrence->continues,
    };
    va_list arguments;
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller has started it */
    va_copy(arguments, *occurrence->arguments);
    vsnprintf(finding.message, sizeof finding.message, occurrence->format, arguments);
    va_end(arguments);
    return finding;
}

void findings_free(struct findings *findings)
{
    free(findings->items);
    memset(findings, 0, sizeof *findings);
}

/* The slot that has the finding, or else the empty one that would. */
static size_t slot_of(const struct findings *findings, const struct finding_kind *kind,
                      struct code_place place)
{
    uint32_t scattered = place.address * 0x9E3779B1U >> 16; /* Knuth's multiplicative hash */
    for (size_t next = scattered;; next++) {
        size_t slot = next % COUNT_OF(findings->slots);
        if (findings->slots[slot] == 0)
            return slot;
        const struct finding *finding = &findings->items[findings->slots[slot] - 1];
        if (finding->kind == kind && finding->place.address == place.address &&
            finding->place.overlay == place.overlay)
            return slot;
    }
}

struct finding *findings_find(const struct findings *findings, const struct finding_kind *kind,
                              struct code_place place)
{
    uint16_t number = findings->slots[slot_of(findings, kind, place)];
    return number ? &findings->items[number - 1] : NULL;
}

struct finding *findings_reach(struct findings *findings, const struct finding_kind *kind,
                               struct code_place place)
{
    uint16_t *number = &findings->slots[slot_of(findings, kind, place)];
    if (*number == 0 && findings->count == FINDING_LIMIT) {
        findings->dropped++;
        return NULL;
    }
    if (*number == 0) {
        *array_add(findings) =
            (struct finding){.kind = kind, .weight = kind->weight, .place = place};
        *number = (uint16_t)findings->count;
    }
    return &findings->items[*number - 1];
}

void findings_add(struct findings *findings, const struct occurrence *occurrence)
{
    struct finding *finding = findings_reach(findings, occurrence->kind, occurrence->place);
    if (finding && finding->count == 0) {
        *finding = finding_of(occurrence);
    } else if (finding) {
        finding->count++;
        finding->continued += occurrence->continues;
        if (finding->margin < occurrence->margin)
            finding->margin = occurrence->margin;
    }
}

size_t findings_distinct(const struct findings *findings, enum finding_weight weight)
{
    size_t distinct = 0;
    for (size_t i = 0; i < findings->count; i++)
        distinct += findings->items[i].weight == weight && finding_is_distinct(&findings->items[i]);
    return distinct;
}
