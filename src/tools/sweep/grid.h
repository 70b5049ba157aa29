/* Gathers a sweep's calls into a fixed number of cells, over its one or two varying parameters, for
 * a plot. A cell keeps its extremes, so one bad call among millions still shows. */
#ifndef SWEEP_GRID_H
#define SWEEP_GRID_H

#include "tools/sweep/sweep.h"

enum { GRID_MOST_CELLS = 512 }; /* along an axis */

enum grid_measure { GRID_TICKS, GRID_ERROR, GRID_MEASURE_COUNT };

struct extent {
    double least, most;
};

struct grid_cell {
    bool returned;    /* some call did, so `extents` hold */
    bool lost;        /* some call did not */
    bool other_fault; /* some call that returned failed, and not for its result */
    struct extent extents[GRID_MEASURE_COUNT];
};

struct grid_axis {
    unsigned parameter, cells;
    int64_t first, last;
};

struct grid {
    unsigned axis_count;
    struct grid_axis axes[2]; /* across, then up */
    struct grid_cell *cells;  /* by rows, lowest first */
    struct grid_cell all;
};

/* False unless one or two parameters vary, over at most 2^53 values; `axis_count` then says how
 * many do. */
bool grid_start(struct grid *grid, const struct inputs *inputs);
void grid_free(struct grid *grid);
void grid_add(struct grid *grid, const struct sweep_record *record);

#endif
