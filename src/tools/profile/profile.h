/* Where the time went: what a profiler returns, and its two forms of report.
 *
 * *Idle* ticks are spent in a loop that only waits (waits.h); all others are *work*. An interrupt's
 * ticks belong to its handler alone, and Suzy's drawing to the code that wrote SPRGO. Names belong
 * to the symbols. */
#ifndef PROFILE_PROFILE_H
#define PROFILE_PROFILE_H

#include "program/symbols/symbols.h"
#include "support/os/array.h"
#include <jansson.h>
#include <stdio.h>

/* Every tick is in one. The display's are those that it takes from work. */
enum profile_part {
    PART_CPU,
    PART_MATH,
    PART_SPRITES,
    PART_INTERRUPTS,
    PART_DISPLAY,
    PART_IDLE,
    PART_COUNT
};

/* A function's ticks without and with what it called, and how many of each were idle. */
struct profile_cost {
    uint64_t own, total, own_idle, total_idle;
};

static inline uint64_t own_work(struct profile_cost cost)
{
    return cost.own - cost.own_idle;
}

static inline uint64_t total_work(struct profile_cost cost)
{
    return cost.total - cost.total_idle;
}

struct profile_caller {
    const struct profile_function *function; /* NULL for an interrupt */
    uint64_t calls, ticks;
};

/* The code from a place that was called, or that another function left for; see places.h. */
struct profile_function {
    struct code_place place;
    const char *name;         /* or NULL */
    const char *reached_from; /* without a name: the label that jumped here; or NULL */
    struct profile_cost cost;
    uint64_t math_ticks;    /* of its own: polling SPRSYS, or NOPs, during an operation */
    uint64_t drawing_ticks; /* of its own */
    uint64_t calls;
    /* Of the calls that were seen whole: from the first instruction to the end of the return. */
    uint64_t timed_calls, timed_ticks, min_ticks, max_ticks;
    uint64_t unfinished_ticks;            /* of the longest of the others, as far as it was seen */
    uint64_t abandoned_calls;             /* the stack moved past them without a return */
    ARRAY(struct profile_caller) callers; /* the most ticks first */

    /* In the worst game frame, and the mean of the others after the first. */
    struct profile_cost worst, usual;
    bool spans_worst; /* one call lasted all through that frame */
};

/* A line of source; or an instruction, where the symbols have no line. */
struct profile_line {
    const char *file; /* or NULL */
    unsigned number;
    uint16_t address;
    const struct profile_function *function;
    uint64_t own_work;
    uint64_t work; /* with the assembly that a line of C calls, or the code without any source */
};

/* It ends when the program shows another buffer, or reaches the mark. */
struct game_frame {
    uint64_t first_tick, ticks;
    uint64_t parts[PART_COUNT];
};

/* The first frame holds the program's start, so nothing after `count` takes it in. */
struct game_frames {
    ARRAY_OF(struct game_frame);
    double fps;
    uint64_t median_ticks;
    uint64_t usual_parts[PART_COUNT]; /* the mean, without the worst */
    size_t worst;                     /* its index, if there are two or more */
    /* The indices of those over the median by half a picture or more, the longest first */
    ARRAY(size_t) late;
    uint64_t unfinished_ticks; /* after the last */
    /* The functions that ran in the worst, by how much more they worked there than usual */
    ARRAY(struct profile_function *) suspects;
};

struct profile {
    uint64_t first_tick, ticks;
    uint64_t parts[PART_COUNT];
    uint64_t math_ticks, drawing_ticks; /* unlike the parts, with interrupts and the display */
    ARRAY(struct profile_function *) functions; /* the most own work first */
    ARRAY(struct profile_line) lines;           /* the most work first */
    struct game_frames frames;
};

void profile_free(struct profile *profile);
/* How much more it worked in the worst frame. For one that spans it, only its own work counts. */
int64_t profile_excess(const struct profile_function *function);

enum { FUNCTION_TEXT_SIZE = SYMBOL_NAME_LIMIT + 32 };

/* "_main", "$0210" or "$0210 (from _tgi_clear)". Returns `text`. */
const char *profile_function_text(const struct profile_function *function,
                                  char text[FUNCTION_TEXT_SIZE]);
/* The parts, at most `most` functions, their callers, and the costly lines. */
void profile_print(FILE *stream, const struct profile *profile, size_t most);
/* The rate, the late frames, and the worst beside a usual one. */
void profile_print_frames(FILE *stream, const struct game_frames *frames);
json_t *profile_json(const struct profile *profile);
json_t *game_frame_json(const struct game_frames *frames, size_t index);

#endif
