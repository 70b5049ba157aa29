/* Declarations that the compiler's flags change. KNOWN marks what holds whatever they were. */
#include "varied.h"
#include <lynx.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define KNOWN(value) SHOW(value)

#ifndef SPEED
#define SPEED 10
#endif
#ifndef N
#define N 4
#endif
#ifdef __OPT__
typedef signed char number;
#else
typedef unsigned char number;
#endif
#ifdef DEMO
#define SIGN unsigned
#define MORE char more;
#else
#define SIGN
#define MORE
#endif
#if defined(__LYNX__) || defined(DEMO)
typedef int either;
#else
typedef unsigned either;
#endif
#if defined(__C64__) || defined(__cplusplus)
typedef unsigned portable;
#else
typedef int portable;
#endif
#if SPEED > 15
#define speed_type unsigned
#else
#define speed_type int
#endif

/* clang-format off */
enum state { IDLE,
#ifdef DEMO
    ATTRACT,
#endif
    PLAYING, DEAD };
/* clang-format on */
enum wide { LOW = 1, TOP = 1 << 15 };
enum mixed { HALF = 200 * 200 / 2, BIG = 40000, NEXT, SHIFTED = 1U << 15 >> 1 };

struct ball balls[BALLS]; /* for other.c */
struct point {
#ifdef SWAP
    int y, x;
#else
    int x, y;
#endif
} point, *far_point = &point;
struct grown {
    MORE int last;
} grown;
struct row {
    char cells[N];
    int end;
} row;
#ifdef TRACE
unsigned traced = 65000U;
#else
int traced = -536;
#endif

enum state state = PLAYING;
enum wide wide = TOP;
number small = -3;
SIGN int prefixed = -4;
either chosen = -5;
portable ported = -6;
speed_type quick = -7;
int table[N] = {1, -2};
div_t parts = {3, -3};

static void blocks(void)
{
    int top = SPEED;
    KNOWN(top);
    {
        int before = 11;
        char buffer[N];
        int after = 1234;
        buffer[0] = 7;
        KNOWN(before);
        SHOW(after);
    }
    {
#ifdef DEMO
        int hidden;
#endif
        int behind = 4321;
        SHOW(behind);
    }
    {
        int outer = 5;
#ifdef NOISY
        ++outer;
#endif
        {
            int inner = 77;
            KNOWN(inner);
        }
    }
}

void main(void)
{
    point.x = 1;
    point.y = 2;
    grown.last = 300;
    row.end = 400;
    blocks();
    SHOW(SPEED);
    SHOW(DEAD);
    SHOW(state == PLAYING);
    SHOW(point.x);
    SHOW(far_point->y);
    SHOW(grown.last);
    SHOW(row.end);
    SHOW(sizeof(struct row));
    SHOW(small);
    SHOW(prefixed);
    SHOW(quick);
    KNOWN(IDLE);
    KNOWN(wide);
    KNOWN(TOP);
    KNOWN(HALF);
    KNOWN(NEXT);
    KNOWN(SHIFTED);
    KNOWN(chosen);
    KNOWN(ported);
    KNOWN(table[1]);
    KNOWN(sizeof table);
    KNOWN(parts.quot);
    KNOWN(sizeof(SCB_REHV_PAL));
    /* One of these groups makes code, which shows whether TRACE was defined. */
#ifdef TRACE
    ++traced;
#else
    --traced;
#endif
    KNOWN(traced);
    for (;;) {
    }
}
