/* TGI draws everything with the sprite engine, and finds the slope of a line with a divide. */
#include "report.h"
#include <tgi.h>

#define FIRST_PAGE ((uint8_t *)0xE018)
enum { LINE_BYTES = 80 };

static uint8_t pen_at(uint8_t x, uint8_t y)
{
    uint8_t pair = FIRST_PAGE[y * LINE_BYTES + (x >> 1)];
    return x & 1 ? pair & 0x0F : pair >> 4;
}

static unsigned count_pen(uint8_t pen, uint8_t left, uint8_t top, uint8_t size)
{
    unsigned count = 0;
    uint8_t x, y;
    for (y = top; y < top + size; ++y)
        for (x = left; x < left + size; ++x)
            count += pen_at(x, y) == pen;
    return count;
}

static void draw(void)
{
    tgi_setcolor(COLOR_RED);
    tgi_setpixel(3, 4);
    check(pen_at(3, 4) == COLOR_RED && count_pen(COLOR_RED, 0, 0, 8) == 1, "a pixel");
    tgi_setcolor(COLOR_BLUE);
    tgi_bar(11, 10, 15, 13);
    check(pen_at(11, 10) == COLOR_BLUE && count_pen(COLOR_BLUE, 8, 8, 10) == 5 * 4, "a bar");
    tgi_setcolor(COLOR_GREEN);
    tgi_line(30, 30, 39, 39);
    check(pen_at(35, 35) == COLOR_GREEN && count_pen(COLOR_GREEN, 28, 28, 14) == 10, "a line");
    tgi_setcolor(COLOR_YELLOW);
    tgi_outtextxy(60, 60, "H");
    check(count_pen(COLOR_YELLOW, 60, 60, 8) > 10 &&
              count_pen(COLOR_YELLOW, 60, 60, 8) == count_pen(COLOR_YELLOW, 56, 56, 16),
          "a letter fills its own cell");
}

void main(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    CLI();
    check(tgi_geterror() == TGI_ERR_OK, "the driver starts");
    tgi_setdrawpage(0);
    tgi_clear();
    draw();
    tgi_updatedisplay();
    while (tgi_busy())
        continue;
    tgi_clear();
    check(pen_at(3, 4) == COLOR_RED, "after the swap, drawing goes to the other page");
    done();
}
