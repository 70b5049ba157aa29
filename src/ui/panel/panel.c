#include "ui/panel/panel.h"

#include "core/lynx/inspect.h"
#include "program/symbols/symbols.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    TOP_MARGIN = 7,
    BOTTOM_MARGIN = 3,
    SECTION_GAP = 6,
    HEADING_HEIGHT = LINE_HEIGHT + 2,
    FEWEST_OPERATIONS = 4,
    REMARK_SIZE = 64,

    /* An operation's columns, by their right edges. They hold the widest numbers there are. */
    TICKS_END = PANEL_RIGHT,
    RESULT_END = TICKS_END - 4 * COLUMN_WIDTH,
    EQUALS_END = RESULT_END - 11 * COLUMN_WIDTH - 3,
    RIGHT_END = EQUALS_END - 2 * COLUMN_WIDTH,
    OPERATOR_END = RIGHT_END - 6 * COLUMN_WIDTH - 3,
    LEFT_END = OPERATOR_END - 2 * COLUMN_WIDTH,

    HAZARD_PLACE_START = PANEL_LEFT + 17 * COLUMN_WIDTH,
};

int panel_heading(struct canvas *canvas, int y, const char *title, uint32_t colour,
                  const char *remark)
{
    int start =
        canvas_text(canvas, PANEL_LEFT, PANEL_RIGHT, y, INK_TEXT, "%s", title) + COLUMN_WIDTH / 2;
    int end = canvas_text_before(canvas, PANEL_RIGHT, y, colour, "%s", remark) - COLUMN_WIDTH;
    canvas_fill(canvas, (struct box){start, y + CAPITAL_HEIGHT / 2, end - start, 1}, INK_RULE);
    return y + HEADING_HEIGHT;
}

static void draw_operation(struct canvas *canvas, int y, const struct math_record *record,
                           uint32_t ink)
{
    bool divides = record->kind == MATH_DIV, is_signed = record->kind & ML_SPRSYS_SIGNED;
    int64_t result = is_signed ? (int64_t)(int32_t)record->result : (int64_t)record->result;
    canvas_text(canvas, PANEL_LEFT, LEFT_END, y, INK_MATH, "%s", math_kind_name(record->kind));
    canvas_text_before(canvas, LEFT_END, y, ink, "%" PRId64, record->left);
    canvas_text_before(canvas, OPERATOR_END, y, INK_FAINT, "%s", divides ? "÷" : "×");
    canvas_text_before(canvas, RIGHT_END, y, ink, "%" PRId64, record->right);
    canvas_text_before(canvas, EQUALS_END, y, INK_FAINT, "=");
    /* The other quirks leave this number as plain arithmetic gives it. */
    unsigned misleading = 1 << QUIRK_8000_POSITIVE | 1 << QUIRK_STALE_SIGN |
                          1 << QUIRK_DIVIDE_BY_ZERO | 1 << QUIRK_QBERT_ROOT;
    canvas_text_before(canvas, RESULT_END, y, record->quirks & misleading ? INK_HAZARD : ink,
                       "%" PRId64, result);
    canvas_text_before(canvas, TICKS_END, y, INK_FAINT, "%u", record->ticks);
}

static int draw_operations(struct canvas *canvas, int y, int rows, const struct history *history,
                           const struct math_snapshot *now)
{
    y = panel_heading(canvas, y, "OPERATIONS", INK_LABEL, "newest first, with ticks");
    /* The block remembers its latest operation, even one from before the history began. */
    if (now->has_operation)
        draw_operation(canvas, y, &now->operation, INK_TEXT);
    else
        canvas_text(canvas, PANEL_LEFT, PANEL_RIGHT, y, INK_FAINT, "none yet");
    for (int age = 1; age < rows; age++) {
        const struct math_entry *entry = math_history_item(&history->operations, (size_t)age);
        if (entry)
            draw_operation(canvas, y + age * LINE_HEIGHT, &entry->record, INK_LABEL);
    }
    return y + rows * LINE_HEIGHT;
}

static void draw_finding(struct canvas *canvas, int y, const struct finding *finding,
                         const struct symbols *symbols)
{
    char place[SYMBOL_PLACE_SIZE];
    int end = canvas_text_before(canvas, PANEL_RIGHT, y, INK_LABEL, "×%" PRIu64, finding->count);
    canvas_text(canvas, PANEL_LEFT, HAZARD_PLACE_START, y, INK_HAZARD, "%s", finding->kind->name);
    if (!*symbols_place(symbols_view(symbols, finding->place.overlay), finding->place.address,
                        place, sizeof place))
        snprintf(place, sizeof place, "$%04X", (unsigned)finding->place.address);
    canvas_text(canvas, HAZARD_PLACE_START, end - COLUMN_WIDTH, y, INK_TEXT, "%s", place);
}

static void draw_hazards(struct canvas *canvas, int y, int rows, const struct activity *activity,
                         const struct symbols *symbols)
{
    int count = (int)activity->finding_count;
    char remark[REMARK_SIZE] = "none so far";
    if (count)
        snprintf(remark, sizeof remark, "%s%d so far%s", activity->has_more_findings ? "over " : "",
                 count, count > rows ? "; run --check lists all" : "");
    if (count && activity->findings[count - 1].weight == FINDING_CRASH)
        snprintf(remark, sizeof remark, "the program has crashed");
    y = panel_heading(canvas, y, "HAZARDS", count ? INK_HAZARD : INK_GOOD, remark);
    for (int row = 0; row < rows; row++)
        draw_finding(canvas, y + row * LINE_HEIGHT, &activity->findings[count - 1 - row], symbols);
}

void panel_draw(struct canvas *canvas, const struct history *history, unsigned ticks_ahead)
{
    const struct machine *machine = inspect_machine(history->session->lynx);
    struct math_snapshot now = math_snapshot(&machine->suzy.math, machine->cpu.now + ticks_ahead);
    int y = panel_registers(canvas, TOP_MARGIN, history, &now) + SECTION_GAP;
    y = panel_strip(canvas, y, history) + SECTION_GAP;

    /* The two lists share what is left, and hazards come first. */
    int rows =
        (canvas->height - BOTTOM_MARGIN - y - 2 * HEADING_HEIGHT - SECTION_GAP / 2) / LINE_HEIGHT;
    int hazard_rows = rows > FEWEST_OPERATIONS ? rows - FEWEST_OPERATIONS : 0;
    if (hazard_rows > (int)history->activity->finding_count)
        hazard_rows = (int)history->activity->finding_count;
    y = draw_operations(canvas, y, rows - hazard_rows, history, &now) + SECTION_GAP / 2;
    draw_hazards(canvas, y, hazard_rows, history->activity, history->session->symbols);
}
