/* Draws a sweep's errors or ticks: a graph over one parameter, or a map over two. */
#include "apps/cli/sweep/sweep.h"

#include "support/media/picture.h"
#include "ui/canvas/canvas.h"
#include <inttypes.h>
#include <math.h>

enum {
    PLOT_LEFT = 84,
    PLOT_TOP = 58,
    SIDE = GRID_MOST_CELLS,
    GRAPH_HEIGHT = 320,
    BELOW = 46,
    LEGEND_LEFT = PLOT_LEFT + SIDE + 28,
    WIDTH = LEGEND_LEFT + 150,
    FRAME = 3, /* from the picture, so that its outermost cells can be seen */
    MARK_LENGTH = 4,
    MOST_MARKS = 8,
    LONG_LABEL = 99999,
    BAR_WIDTH = 16,
    BAR_HEIGHT = 257,
    KEY_SIZE = 9,
    INK_LOST = 0xFF3DF2,
    INK_OTHER_FAULT = 0xFFFFFF,
    INK_EXACT = 0x3A4158,
    INK_LIMIT = 0xF02B3C,
};

struct plot {
    struct canvas canvas;
    const struct grid *grid;
    const struct sweep_summary *summary;
    enum grid_measure measure;
    struct extent scale;
    int height;
    int legend_y; /* where its next entry goes */
};

/* Colours */

static uint32_t blend(const uint32_t *stops, size_t count, double share)
{
    double along = fmin(fmax(share, 0), 1) * (double)(count - 1);
    size_t stop = along < (double)(count - 1) ? (size_t)along : count - 2;
    uint32_t colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        double from = stops[stop] >> shift & 0xFF, to = stops[stop + 1] >> shift & 0xFF;
        colour |= (uint32_t)lround(from + (to - from) * (along - (double)stop)) << shift;
    }
    return colour;
}

/* Even the smallest error stands out from none. */
static uint32_t colour_of(const struct plot *plot, double value)
{
    static const uint32_t ticks[] = {0x3B2F7A, 0x2F6C8E, 0x21A585, 0x86D549, 0xFDE725};
    static const uint32_t above[] = {0x8A5A30, 0xF08A24, 0xFFE9A8};
    static const uint32_t below[] = {0x2F5FA0, 0x3FA0F0, 0xC8F4FF};
    struct extent scale = plot->scale;
    if (plot->measure == GRID_TICKS)
        return blend(ticks, COUNT_OF(ticks), (value - scale.least) / (scale.most - scale.least));
    if (value == 0)
        return INK_EXACT;
    return blend(value > 0 ? above : below, COUNT_OF(above),
                 fabs(value) / fmax(-scale.least, scale.most));
}

/* Axes */

/* 1, 2 or 5 times a power of ten. */
static double measure_step(struct extent scale, bool whole)
{
    double least = (scale.most - scale.least) / MOST_MARKS;
    double step = pow(10, floor(log10(least)));
    step *= least <= step ? 1 : least <= 2 * step ? 2 : least <= 5 * step ? 5 : 10;
    return whole ? fmax(step, 1) : step;
}

static int along(struct extent scale, double value, int length)
{
    return (int)lround((value - scale.least) / (scale.most - scale.least) * (length - 1));
}

static void mark_left(struct plot *plot, int y, const char *label)
{
    canvas_fill(&plot->canvas, (struct box){PLOT_LEFT - FRAME - MARK_LENGTH, y, MARK_LENGTH, 1},
                INK_LABEL);
    canvas_text_before(&plot->canvas, PLOT_LEFT - FRAME - 2 * MARK_LENGTH, y - CAPITAL_HEIGHT / 2,
                       INK_LABEL, "%s", label);
}

static void text_centred(struct plot *plot, int x, int y, uint32_t ink, const char *text)
{
    canvas_text(&plot->canvas, x - text_width(text) / 2, WIDTH, y, ink, "%s", text);
}

static void mark_below(struct plot *plot, int x, const char *label)
{
    int y = PLOT_TOP + plot->height + FRAME;
    canvas_fill(&plot->canvas, (struct box){x, y, 1, MARK_LENGTH}, INK_LABEL);
    text_centred(plot, x, y + 2 * MARK_LENGTH, INK_LABEL, label);
}

static void name_left_axis(struct plot *plot, const char *name)
{
    int x = PLOT_LEFT - FRAME - 2 * MARK_LENGTH - text_width(name);
    canvas_text(&plot->canvas, x > 4 ? x : 4, WIDTH, PLOT_TOP - 17, INK_TEXT, "%s", name);
}

static void mark_parameter(struct plot *plot, unsigned index, int64_t value)
{
    const struct grid_axis *axis = &plot->grid->axes[index];
    int at = (int)((2 * (value - axis->first) + 1) * SIDE / (2 * (axis->last - axis->first + 1)));
    char label[COUNT_TEXT_SIZE];
    snprintf(label, sizeof label, "%" PRId64, value);
    if (index == 0)
        mark_below(plot, PLOT_LEFT + at, label);
    else
        mark_left(plot, PLOT_TOP + SIDE - 1 - at, label);
}

/* Marks both ends, and the multiples of a power of two that are clear of them. */
static void draw_parameter_axis(struct plot *plot, unsigned index)
{
    const struct grid_axis *axis = &plot->grid->axes[index];
    const char *name = plot->summary->subject.parameters[axis->parameter].name;
    bool long_labels = axis->first < -LONG_LABEL || axis->last > LONG_LABEL;
    int64_t step = 1;
    while (axis->last - axis->first >= step * (long_labels ? MOST_MARKS / 2 : MOST_MARKS))
        step *= 2;
    int64_t clearance = (3 * step + 3) / 4;
    mark_parameter(plot, index, axis->first);
    for (int64_t value = (axis->first + clearance + step - 1) & -step;
         value <= axis->last - clearance; value += step)
        mark_parameter(plot, index, value);
    mark_parameter(plot, index, axis->last);
    if (index == 0)
        text_centred(plot, PLOT_LEFT + SIDE / 2, PLOT_TOP + plot->height + 28, INK_TEXT, name);
    else
        name_left_axis(plot, name);
}

static const char *measure_name(const struct plot *plot)
{
    return plot->measure == GRID_TICKS ? "ticks" : "error";
}

typedef void mark_drawer(struct plot *plot, double value, const char *label);

static void draw_measure_marks(struct plot *plot, mark_drawer *draw)
{
    double step =
        measure_step(plot->scale, plot->measure == GRID_TICKS || plot->summary->subject.expect);
    double first = ceil(plot->scale.least / step);
    for (int i = 0; i <= MOST_MARKS && (first + i) * step <= plot->scale.most; i++) {
        char label[COUNT_TEXT_SIZE];
        snprintf(label, sizeof label, "%.10g", (first + i) * step + 0.0);
        draw(plot, (first + i) * step, label);
    }
}

/* The legend */

static void add_key(struct plot *plot, uint32_t ink, const char *text)
{
    canvas_fill(&plot->canvas, (struct box){LEGEND_LEFT, plot->legend_y - 1, KEY_SIZE, KEY_SIZE},
                ink);
    canvas_text(&plot->canvas, LEGEND_LEFT + KEY_SIZE + 6, WIDTH, plot->legend_y, INK_LABEL, "%s",
                text);
    plot->legend_y += LINE_HEIGHT + 6;
}

/* The tolerance, or the limit on ticks, where it is in view. */
static void draw_limits(struct plot *plot, void (*draw)(struct plot *plot, double value))
{
    const struct sweep_subject *subject = &plot->summary->subject;
    double limit = plot->measure == GRID_TICKS ? (double)subject->max_ticks : subject->tolerance;
    bool drawn = false;
    for (int sign = 1; limit > 0 && sign >= -1; sign -= 2) {
        if (sign * limit >= plot->scale.least && sign * limit <= plot->scale.most) {
            draw(plot, sign * limit);
            drawn = true;
        }
    }
    if (drawn)
        add_key(plot, INK_LIMIT, plot->measure == GRID_TICKS ? "limit" : "tolerance");
}

static int bar_y(const struct plot *plot, double value)
{
    return PLOT_TOP + BAR_HEIGHT - 1 - along(plot->scale, value, BAR_HEIGHT);
}

static void limit_bar(struct plot *plot, double value)
{
    canvas_fill(
        &plot->canvas,
        (struct box){LEGEND_LEFT - MARK_LENGTH, bar_y(plot, value) - 1, BAR_WIDTH + MARK_LENGTH, 3},
        INK_LIMIT);
}

static void mark_bar(struct plot *plot, double value, const char *label)
{
    int x = LEGEND_LEFT + BAR_WIDTH, y = bar_y(plot, value);
    canvas_fill(&plot->canvas, (struct box){x, y, MARK_LENGTH, 1}, INK_LABEL);
    canvas_text(&plot->canvas, x + 2 * MARK_LENGTH, WIDTH, y - CAPITAL_HEIGHT / 2, INK_LABEL, "%s",
                label);
}

static void draw_bar(struct plot *plot)
{
    struct extent scale = plot->scale;
    const struct grid_axis *axes = plot->grid->axes;
    bool gathered = axes[0].last - axes[0].first >= axes[0].cells ||
                    axes[1].last - axes[1].first >= axes[1].cells;
    canvas_text(&plot->canvas, LEGEND_LEFT, WIDTH, PLOT_TOP - 17, INK_TEXT, "%s%s",
                measure_name(plot), gathered ? ", worst of a cell" : "");
    for (int row = 0; row < BAR_HEIGHT; row++)
        canvas_fill(
            &plot->canvas, (struct box){LEGEND_LEFT, PLOT_TOP + row, BAR_WIDTH, 1},
            colour_of(plot, scale.most - (scale.most - scale.least) * row / (BAR_HEIGHT - 1)));
    draw_measure_marks(plot, mark_bar);
    plot->legend_y = PLOT_TOP + BAR_HEIGHT + 2 * LINE_HEIGHT;
    if (plot->measure == GRID_ERROR)
        add_key(plot, INK_EXACT, "exact");
    draw_limits(plot, limit_bar);
}

static bool shows_other_fault(const struct plot *plot, const struct grid_cell *cell)
{
    return plot->measure == GRID_ERROR && cell->other_fault;
}

static void add_fault_keys(struct plot *plot)
{
    if (plot->grid->all.lost)
        add_key(plot, INK_LOST, "no proper return");
    if (shows_other_fault(plot, &plot->grid->all))
        add_key(plot, INK_OTHER_FAULT, "fails otherwise");
}

/* The picture */

static int cell_edge(const struct grid_axis *axis, unsigned index)
{
    return (int)(index * SIDE / axis->cells);
}

static void draw_map(struct plot *plot)
{
    const struct grid_axis *across = &plot->grid->axes[0], *up = &plot->grid->axes[1];
    bool has_gaps = false;
    for (unsigned row = 0; row < up->cells; row++) {
        for (unsigned column = 0; column < across->cells; column++) {
            const struct grid_cell *cell = &plot->grid->cells[row * across->cells + column];
            struct extent extent = cell->extents[plot->measure];
            int x = cell_edge(across, column), top = cell_edge(up, row + 1);
            struct box box = {PLOT_LEFT + x, PLOT_TOP + SIDE - top,
                              cell_edge(across, column + 1) - x, top - cell_edge(up, row)};
            uint32_t ink =
                colour_of(plot, -extent.least > extent.most ? extent.least : extent.most);
            has_gaps |= !cell->returned && !cell->lost;
            canvas_fill(&plot->canvas, box,
                        cell->lost                      ? INK_LOST
                        : shows_other_fault(plot, cell) ? INK_OTHER_FAULT
                        : cell->returned                ? ink
                                                        : 0);
        }
    }
    draw_parameter_axis(plot, 1);
    draw_bar(plot);
    if (has_gaps)
        add_key(plot, 0, "not called");
}

static int graph_y(const struct plot *plot, double value)
{
    return PLOT_TOP + GRAPH_HEIGHT - 1 - along(plot->scale, value, GRAPH_HEIGHT);
}

static void mark_graph(struct plot *plot, double value, const char *label)
{
    canvas_fill(&plot->canvas, (struct box){PLOT_LEFT, graph_y(plot, value), SIDE, 1}, INK_RULE);
    mark_left(plot, graph_y(plot, value), label);
}

static void limit_graph(struct plot *plot, double value)
{
    for (int x = 0; x < SIDE; x += 8)
        canvas_fill(&plot->canvas, (struct box){PLOT_LEFT + x, graph_y(plot, value) - 1, 5, 3},
                    INK_LIMIT);
}

static void draw_graph(struct plot *plot)
{
    const struct grid_axis *axis = &plot->grid->axes[0];
    double margin = (plot->scale.most - plot->scale.least) / 16;
    plot->scale = (struct extent){plot->scale.least - margin, plot->scale.most + margin};
    draw_measure_marks(plot, mark_graph);
    for (unsigned column = 0; column < axis->cells; column++) {
        const struct grid_cell *cell = &plot->grid->cells[column];
        int x = cell_edge(axis, column), width = cell_edge(axis, column + 1) - x;
        int top = graph_y(plot, cell->extents[plot->measure].most);
        int bottom = graph_y(plot, cell->extents[plot->measure].least);
        if (cell->lost)
            canvas_fill(&plot->canvas, (struct box){PLOT_LEFT + x, PLOT_TOP, width, GRAPH_HEIGHT},
                        INK_LOST);
        if (cell->returned)
            canvas_fill(&plot->canvas,
                        (struct box){PLOT_LEFT + x, top - 1, width, bottom - top + 3},
                        shows_other_fault(plot, cell) ? INK_OTHER_FAULT : INK_MATH);
    }
    name_left_axis(plot, measure_name(plot));
    add_key(plot, INK_MATH,
            axis->last - axis->first >= axis->cells ? "least to most" : measure_name(plot));
    draw_limits(plot, limit_graph);
}

static void draw_heading(struct plot *plot)
{
    const struct sweep_summary *summary = plot->summary;
    const struct sweep_subject *subject = &summary->subject;
    char calls[COUNT_TEXT_SIZE], failures[COUNT_TEXT_SIZE];
    canvas_text(&plot->canvas, PLOT_LEFT, WIDTH - 4, 10, INK_TEXT, "%s", subject->prototype);
    int x = canvas_text(&plot->canvas, PLOT_LEFT, WIDTH - 4, 24, INK_LABEL, "%s calls%s, %s failed",
                        count_text(summary->tally.calls, calls),
                        !summary->complete ? " (interrupted)"
                        : subject->sampled ? " (a sample)"
                                           : "",
                        count_text(summary->tally.failures, failures));
    if (plot->measure == GRID_ERROR)
        canvas_text(&plot->canvas, x, WIDTH - 4, 24, INK_LABEL, "; error = result - (%s)",
                    subject->expect ? subject->expect : subject->approx);
}

static void fill_around(struct plot *plot, int margin, uint32_t ink)
{
    canvas_fill(&plot->canvas,
                (struct box){PLOT_LEFT - margin, PLOT_TOP - margin, SIDE + 2 * margin,
                             plot->height + 2 * margin},
                ink);
}

static struct extent choose_scale(const struct grid *grid, enum grid_measure measure)
{
    struct extent scale = grid->all.extents[measure];
    if (measure == GRID_ERROR)
        scale = (struct extent){fmin(scale.least, 0), fmax(scale.most, 0)};
    return scale.most - scale.least > 1e-12 ? scale
                                            : (struct extent){scale.least - 1, scale.most + 1};
}

bool write_plot(const char *path, const struct grid *grid, enum grid_measure measure,
                const struct sweep_summary *summary, ml_error *error)
{
    struct plot plot = {.grid = grid,
                        .summary = summary,
                        .measure = measure,
                        .scale = choose_scale(grid, measure),
                        .height = grid->axis_count == 2 ? SIDE : GRAPH_HEIGHT,
                        .legend_y = PLOT_TOP + 1};
    canvas_start(&plot.canvas, WIDTH, PLOT_TOP + plot.height + BELOW, INK_PAPER);
    fill_around(&plot, FRAME, INK_FAINT);
    fill_around(&plot, FRAME - 1, INK_PAPER);
    fill_around(&plot, 0, INK_WELL);
    draw_heading(&plot);
    draw_parameter_axis(&plot, 0);
    if (grid->axis_count == 2)
        draw_map(&plot);
    else
        draw_graph(&plot);
    add_fault_keys(&plot);
    bool written = picture_write_pixels(plot.canvas.pixels, (unsigned)plot.canvas.width,
                                        (unsigned)plot.canvas.height, path, error);
    canvas_free(&plot.canvas);
    return written;
}
