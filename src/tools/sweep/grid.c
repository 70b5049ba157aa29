#include "tools/sweep/grid.h"

#include "support/os/memory.h"
#include <stdlib.h>

/* A sample gets larger cells, so that most have a call in them. */
enum { FEWEST_SAMPLE_CELLS = 32, CALLS_IN_A_SAMPLE_CELL = 4 };

static uint64_t axis_size(const struct grid_axis *axis)
{
    return (uint64_t)axis->last - (uint64_t)axis->first + 1;
}

bool grid_start(struct grid *grid, const struct inputs *inputs)
{
    *grid = (struct grid){.axes = {{.cells = 1}, {.cells = 1}}};
    for (unsigned i = 0; i < inputs->parameter_count; i++) {
        const struct input_range *range = &inputs->ranges[i];
        if (range->first != range->last && grid->axis_count++ < COUNT_OF(grid->axes))
            grid->axes[grid->axis_count - 1] = (struct grid_axis){i, 0, range->first, range->last};
    }
    if (grid->axis_count == 0 || grid->axis_count > COUNT_OF(grid->axes))
        return false;
    for (unsigned i = 0; i < grid->axis_count; i++) {
        const struct input_range *range = &inputs->ranges[grid->axes[i].parameter];
        if (axis_size(&grid->axes[i]) - 1 >= MOST_INPUTS ||
            (is_u64(range->variable.type) && (uint64_t)range->last >= MOST_INPUTS))
            return false;
    }

    uint64_t most = GRID_MOST_CELLS;
    while (inputs->sampled && grid->axis_count == 2 && most > FEWEST_SAMPLE_CELLS &&
           most * most * CALLS_IN_A_SAMPLE_CELL > inputs->count)
        most /= 2;
    for (unsigned i = 0; i < grid->axis_count; i++) {
        uint64_t size = axis_size(&grid->axes[i]);
        grid->axes[i].cells = (unsigned)(size < most ? size : most);
    }
    grid->cells = allocate((size_t)grid->axes[0].cells * grid->axes[1].cells, sizeof *grid->cells);
    return true;
}

void grid_free(struct grid *grid)
{
    free(grid->cells);
    grid->cells = NULL;
}

static size_t position(const struct grid_axis *axis, const struct input *input)
{
    uint64_t offset = (uint64_t)input->arguments[axis->parameter] - (uint64_t)axis->first;
    return (size_t)(offset * axis->cells / axis_size(axis));
}

static void add_to_cell(struct grid_cell *cell, const struct attempt *attempt)
{
    if (attempt->call.end != CALL_RETURNED) {
        cell->lost = true;
        return;
    }
    const double values[] = {
        [GRID_TICKS] = (double)attempt->call.ticks, [GRID_ERROR] = attempt->error};
    for (unsigned i = 0; i < GRID_MEASURE_COUNT; i++) {
        if (values[i] < cell->extents[i].least || !cell->returned)
            cell->extents[i].least = values[i];
        if (values[i] > cell->extents[i].most || !cell->returned)
            cell->extents[i].most = values[i];
    }
    cell->returned = true;
    cell->other_fault |= attempt->verdict != INPUT_PASSES && attempt->verdict != INPUT_WRONG;
}

void grid_add(struct grid *grid, const struct sweep_record *record)
{
    size_t row = grid->axis_count == 2 ? position(&grid->axes[1], &record->input) : 0;
    add_to_cell(&grid->cells[row * grid->axes[0].cells + position(&grid->axes[0], &record->input)],
                &record->attempt);
    add_to_cell(&grid->all, &record->attempt);
}
