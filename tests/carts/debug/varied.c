#include "varied.h"
#include <stdarg.h>
#include <string.h>

struct ball balls[BALLS] = {{10, -1, SAD, {1, 2, 3}, &balls[1]}, {-300, 2, GLAD, {4, 5, 250}, 0}};
packed bits = {'p', 5, 17, 1000, 1};
static int count = 3;
const char title[] = "Lynx"
                     "\x21\n";
int grid[][3] = {{1, -2, 3}, {4, 5, -6}};
unsigned char sized[sizeof(struct ball) + MOODS];
const char *names[] = {"one", "two"};
way heading = SOUTH;
uint32_t big = 0x7EDCBA98UL;
union {
    long whole;
    signed char parts[4];
} both = {-2};
int (*handler)(void) = other_count;
int (*row)[3] = &grid[1];
char above = 200;

/* clang-format off */
#pragma signed-chars(push, on)
static void with_signs(char below)
{
    SHOW(below);
}
#pragma signed-chars(pop)
/* clang-format on */

static int add(int a, signed char b, long c)
{
    SHOW(a);
    SHOW(b);
    SHOW(c);
    return a + b + (int)c;
}

static unsigned char __cdecl__ stacked(unsigned first, unsigned char last)
{
    SHOW(first);
    SHOW(last);
    return last;
}

static int sum(unsigned char n, int scale, ...)
{
    va_list list;
    int total = 0;
    va_start(list, scale);
    total += scale * va_arg(list, int);
    SHOW(n);
    SHOW(scale);
    SHOW(total);
    SHOW(*(int *)list);
    return total;
}

static int old_style(small, text)
char small;
char *text;
{
    SHOW(small);
    SHOW(text[1]);
    return 0;
}

static int descend(int depth)
{
    if (depth > 0)
        descend(depth - 1);
    SHOW(depth);
    return depth;
}

static void clobber(void)
{
    register int mine = 1111;
    register long more = 22222222;
    SHOW(mine);
    SHOW(more);
}

static int in_registers(register struct ball *ball, register signed char step)
{
    int before = -4;
    register unsigned fast = 50000u;
    register long too_wide = -70000;
    clobber();
    {
        int inner = 12;
        SHOW(ball->x);
        SHOW(ball->next->tail_field[2]);
        SHOW(step);
        SHOW(before);
        SHOW(fast);
        SHOW(too_wide);
        SHOW(inner);
    }
    return step;
}

static int blocks(int n)
{
    static int calls = 40;
    int c = n * 2;
    char buffer[BALLS + 3];
    struct ball copy = {7, -8, CALM, {9, 9, 9}, 0};
    static unsigned char seen[2];
    int *pointer = &c;
    strcpy(buffer, "abc");
    ++calls;
    seen[1] = 99;
    if (n > 0) {
        int c = -9;
        static const long limit = 123456;
        signed char list[] = {1, -2, 3};
        SHOW(c);
        SHOW(limit);
        SHOW(list[1]);
        SHOW(sizeof list);
        while (c < -7) {
            long deep = add(c, -1, /* the next line starts with arguments on the stack */
                            add(n, 2, -100000));
            SHOW(deep);
            SHOW(c);
            ++c;
        }
    } else {
        unsigned char count = 200;
        typedef unsigned wide;
        wide i = 60000u;
        SHOW(count);
        SHOW(i);
        goto chosen;
    }
chosen:
    switch (n) {
    case 0: {
        fixed x = -384;
        SHOW(x);
        break;
    }
    default:
        break;
    }
#ifdef EXTRA
    {
        int extra = 31;
        SHOW(extra);
    }
#endif
    SHOW(n);
    SHOW(c);
    SHOW(calls);
    SHOW(buffer[2]);
    SHOW(copy.vx);
    SHOW(copy.tail_field[0]);
    SHOW(seen[1]);
    SHOW(*pointer);
    SHOW(count);
    return c;
}

void main(void)
{
    register unsigned char y;
    bits.word = 0xBEEF;
    bits.last = -123456;
    sized[sizeof sized - 1] = 9;
    for (y = 0; y < 2; ++y) {
        int z = 100 - y;
        blocks(y * 21);
        SHOW(y);
        SHOW(z);
    }
    stacked(40000u, 250);
    sum(1, -3, 5, 6L);
    old_style('q', "xyz");
    with_signs(-5);
    descend(2);
    in_registers(balls, -6);
    SHOW(balls[1].x);
    SHOW(balls[0].vx);
    SHOW(balls[0].mood);
    SHOW(balls[1].mood == GLAD);
    SHOW((*balls[0].next).tail_field[2]);
    SHOW((balls + 1)->x >> 2);
    SHOW(&balls[1] - balls);
    SHOW((unsigned)balls[1].x);
    SHOW((signed char)balls[1].tail_field[2]);
    SHOW(bits.first);
    SHOW(bits.low);
    SHOW(bits.high);
    SHOW(bits.wide);
    SHOW(bits.flag);
    SHOW(bits.bytes[1]);
    SHOW(bits.last);
    SHOW(sizeof(packed));
    SHOW(count);
    SHOW(title[4]);
    SHOW(sizeof title);
    SHOW(grid[1][2]);
    SHOW(sized[sizeof sized - 1]);
    SHOW(*names[1]);
    SHOW(heading);
    SHOW(big);
    SHOW(both.parts[0]);
    SHOW((unsigned)handler);
    SHOW((*row)[2]);
    SHOW(above);
    SHOW(BALLS * 100);
    for (;;) {
    }
}
