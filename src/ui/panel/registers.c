/* The panel's top section: the lettered registers as the CPU would read them, and SPRSYS. */
#include "ui/panel/panel.h"

#include "core/lynx/inspect.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    GAP = 2,
    TILE_WIDTH = 28,
    TILE_HEIGHT = 13,
    TILE_PADDING = 3,
    GROUP_WIDTH = 4 * (TILE_WIDTH + GAP) - GAP,
    SECOND_COLUMN = PANEL_RIGHT - GROUP_WIDTH,
    ROW_HEIGHT = TILE_HEIGHT + GAP + LINE_HEIGHT + GAP,
    LAMP_HEIGHT = 11,
    CAPTION_SIZE = 48,
};

struct group {
    int x, row;
    enum math_cell cell; /* the lowest */
    int bytes;
    uint32_t value;
    char caption[CAPTION_SIZE];
};

static void draw_group(struct canvas *canvas, int top, const struct group *group,
                       const struct history *history)
{
    const struct ml_suzy_math *math = &inspect_machine(history->session->lynx)->suzy.math;
    int y = top + group->row * ROW_HEIGHT;
    bool drawn_over = false;
    for (int i = 0; i < group->bytes; i++) {
        int byte = group->bytes - 1 - i, x = group->x + i * (TILE_WIDTH + GAP);
        unsigned offset = 2 * group->cell + (unsigned)byte, cell = offset / 2;
        bool drawn = history->activity->drawn_cells >> cell & 1;
        bool is_result = math_holds_result(math, offset);
        drawn_over |= drawn;
        canvas_fill_rounded(canvas, (struct box){x, y, TILE_WIDTH, TILE_HEIGHT}, INK_WELL);
        canvas_text(canvas, x + TILE_PADDING, PANEL_RIGHT, y + TILE_PADDING, INK_LABEL, "%c",
                    math_letter((uint8_t)(MATH_MIRROR + offset)));
        canvas_text_before(canvas, x + TILE_WIDTH - TILE_PADDING, y + TILE_PADDING,
                           drawn       ? INK_SPRITES
                           : is_result ? INK_MATH
                                       : INK_TEXT,
                           "%02" PRIX32, group->value >> 8 * byte & 0xFF);
    }
    canvas_text(canvas, group->x + TILE_PADDING, group->x + GROUP_WIDTH + COLUMN_WIDTH,
                y + TILE_HEIGHT + GAP, INK_LABEL, "%s",
                drawn_over ? "used by sprites" : group->caption);
}

static void describe(struct group *group, const char *role, bool is_signed)
{
    snprintf(group->caption, sizeof group->caption, "%s %" PRId64, role,
             is_signed ? (int64_t)(int32_t)group->value : (int64_t)group->value);
}

/* Sprites or the CPU may have written over a result, at a time that the history did not see. */
static void describe_result(struct group *group, const char *role, bool is_signed,
                            const struct history *history)
{
    const struct ml_suzy_math *math = &inspect_machine(history->session->lynx)->suzy.math;
    describe(group, math_holds_result(math, 2 * group->cell) ? role : "holds", is_signed);
}

/* The captions give each group's part in the latest operation. */
static int draw_groups(struct canvas *canvas, int y, const struct math_snapshot *now,
                       const struct history *history)
{
    struct group abcd = {PANEL_LEFT, 0, MATH_ABCD, 4, now->abcd.value, ""},
                 efgh = {SECOND_COLUMN, 0, MATH_EFGH, 4, now->efgh.value, ""},
                 np = {PANEL_LEFT, 1, MATH_NP, 2, now->np.value, ""},
                 jklm = {SECOND_COLUMN, 1, MATH_JKLM, 4, now->jklm.value, ""};
    describe(&np, "divisor", false);
    if (now->has_operation && now->operation.kind == MATH_DIV) {
        describe_result(&abcd, "quotient", false, history);
        describe(&efgh, "dividend", false);
        describe_result(&jklm, "remainder", false, history);
    } else {
        snprintf(abcd.caption, sizeof abcd.caption, "%s%" PRIu32 " × %s%" PRIu32,
                 now->signed_mode && now->ab_negative ? "-" : "", abcd.value >> 16,
                 now->signed_mode && now->cd_negative ? "-" : "", abcd.value & 0xFFFF);
        describe_result(&efgh, "product", now->signed_mode, history);
        describe(&jklm, "sum", now->signed_mode);
    }
    draw_group(canvas, y, &abcd, history);
    draw_group(canvas, y, &efgh, history);
    draw_group(canvas, y, &np, history);
    draw_group(canvas, y, &jklm, history);
    return y + 2 * ROW_HEIGHT;
}

static int draw_flags(struct canvas *canvas, int y, const struct math_snapshot *now)
{
    const struct {
        const char *name;
        bool lit;
        uint32_t colour;
    } lamps[] = {
        {"SIGN", now->signed_mode, INK_CPU},
        {"ACCUM", now->accumulate_mode, INK_CPU},
        {"BUSY", now->status.value & ML_SPRSYS_BUSY, INK_MATH},
        {"OVERFLOW", now->status.value & ML_SPRSYS_MATHBIT, INK_MATH},
        {"CARRY", now->status.value & ML_SPRSYS_LAST_CARRY, INK_MATH},
        {"UNSAFE", now->status.value & ML_SPRSYS_UNSAFE, INK_MATH},
    };
    int x = PANEL_LEFT;
    for (size_t i = 0; i < COUNT_OF(lamps); i++) {
        int width = i + 1 < COUNT_OF(lamps) ? text_width(lamps[i].name) + 2 * (TILE_PADDING + 1) + 1
                                            : PANEL_RIGHT - x;
        canvas_fill_rounded(canvas, (struct box){x, y, width, LAMP_HEIGHT},
                            lamps[i].lit ? lamps[i].colour : INK_WELL);
        canvas_text(canvas, x + (width - text_width(lamps[i].name)) / 2, PANEL_RIGHT, y + GAP,
                    lamps[i].lit ? INK_PAPER : INK_FAINT, "%s", lamps[i].name);
        x += width + GAP;
    }
    return y + LAMP_HEIGHT + GAP;
}

int panel_registers(struct canvas *canvas, int y, const struct history *history,
                    const struct math_snapshot *now)
{
    char remark[CAPTION_SIZE] = "idle";
    if (now->ticks_left)
        snprintf(remark, sizeof remark, "%s, %u ticks left", math_kind_name(now->operation.kind),
                 now->ticks_left);
    y = panel_heading(canvas, y, "SUZY MATH", now->ticks_left ? INK_MATH : INK_LABEL, remark);
    return draw_flags(canvas, draw_groups(canvas, y, now, history), now);
}
