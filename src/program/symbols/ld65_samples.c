/* From the records of ld65's debug file to the instructions by which a cart is recognised. The
 * file does not say what is an instruction, so a line is taken for one only if nothing speaks
 * against it: a false sample would cost a good file its use. */
#include "program/symbols/ld65.h"

#include "core/cpu/disassemble.h"
#include "support/os/memory.h"

#include <stdlib.h>
#include <string.h>

/* What the lines of assembly name: for each, 0, or one more than its only symbol's id. */
static int32_t *find_operands(const struct ld65_reader *reader)
{
    int32_t *operands = allocate(reader->tables[LINES].count + 1, sizeof *operands);
    const struct ld65_record *symbol;
    for (int32_t id = 0; (symbol = ld65_record(reader, SYMBOLS, id)); id++) {
        int32_t meant = symbol->fields[TYPE] == TYPE_IMPORT ? symbol->fields[EXPORT] : id;
        const char *uses = symbol->list;
        for (int32_t line; ld65_next_id(&uses, &line);)
            if (ld65_record(reader, LINES, line) && operands[line] != meant + 1)
                operands[line] =
                    operands[line] || !ld65_record(reader, SYMBOLS, meant) ? ABSENT : meant + 1;
    }
    return operands;
}

/* The places that no instruction runs across: where any span starts, and within declared data. A
 * line that uses a macro has one span for all that the macro made. */
struct seams {
    ARRAY_OF(uint64_t);
};

static uint64_t seam_at(unsigned segment, uint32_t address)
{
    return (uint64_t)segment << 32 | address;
}

static int compare_seams(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static struct seams find_seams(const struct ld65_reader *reader)
{
    struct seams seams = {0};
    struct module_part part;
    const struct ld65_record *span;
    *array_add(&seams) = 0;
    for (int64_t id = 0; (span = ld65_record(reader, SPANS, id)); id++) {
        if (!ld65_place_span(reader, span, &part))
            continue;
        *array_add(&seams) = seam_at(part.segment, part.start);
        if (span->fields[TYPE] != ABSENT)
            *array_add(&seams) = seam_at(part.segment, part.start + 1);
    }
    qsort(seams.items, seams.count, sizeof *seams.items, compare_seams);
    return seams;
}

static bool is_one_piece(const struct seams *seams, const struct module_part *part)
{
    for (uint32_t address = part->start + 1; address < part->end; address++) {
        uint64_t seam = seam_at(part->segment, address);
        if (bsearch(&seam, seams->items, seams->count, sizeof seam, compare_seams))
            return false;
    }
    return true;
}

static void add_sample(const struct ld65_reader *reader, const struct seams *seams,
                       const struct ld65_record *line, const struct ld65_record *operand)
{
    struct symbols *symbols = reader->symbols;
    struct module_part part;
    if (!ld65_place_span(reader, ld65_instruction(reader, line->fields[ID]), &part) ||
        part.end - part.start > CPU_LONGEST_INSTRUCTION || !is_one_piece(seams, &part) ||
        !segment_of(symbols, part.segment)->output)
        return;
    const struct line_map *map = overlay_lines(symbols, overlay_of(symbols, part.segment));
    uint32_t slot = map->line ? map->line[part.start - map->start] : 0;
    struct sample sample = {
        .segment = part.segment,
        .offset = (uint16_t)(part.start - segment_of(symbols, part.segment)->start),
        .length = (uint8_t)(part.end - part.start),
        .is_compiled = slot && symbols->ranges.items[slot - 1].kind == SOURCE_C,
    };
    /* .lobytes and .res do not declare their data, but a segment's name may. */
    if (operand && sample.length == CPU_LONGEST_INSTRUCTION &&
        !strstr(segment_of(symbols, part.segment)->name, "DATA")) {
        sample.target_overlay = overlay_of(symbols, ld65_segment(reader, operand));
        sample.target_end = reader->label_ends[operand->fields[ID]];
        sample.target = sample.target_end ? (uint32_t)operand->fields[VALUE] : 0;
    }
    struct sample *added =
        sample.is_compiled || sample.target_end ? symbols_append(symbols, &symbols->samples) : NULL;
    if (added)
        *added = sample;
}

static int compare_samples(const void *left, const void *right)
{
    const struct sample *a = left, *b = right;
    return a->segment != b->segment ? (int)a->segment - (int)b->segment : a->offset - b->offset;
}

void ld65_add_samples(const struct ld65_reader *reader)
{
    struct symbols *symbols = reader->symbols;
    int32_t *operands = find_operands(reader);
    struct seams seams = find_seams(reader);
    const struct ld65_record *line;
    for (int64_t id = 0; (line = ld65_record(reader, LINES, id)); id++)
        add_sample(reader, &seams, line, ld65_record(reader, SYMBOLS, (int64_t)operands[id] - 1));
    free(operands);
    free(seams.items);

    struct sample *samples = symbols->samples.items;
    if (samples)
        qsort(samples, symbols->samples.count, sizeof *samples, compare_samples);
    for (size_t i = 0; samples && i < symbols->samples.count; i++) {
        struct segment *segment = segment_of(symbols, samples[i].segment);
        if (segment->sample_count++ == 0)
            segment->first_sample = i;
    }
}
