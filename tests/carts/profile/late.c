/* A game in which one frame in 64 thinks for too long. */
#include <6502.h>
#include <lynx.h>
#include <tgi.h>

unsigned frame;
long total;

void think(void)
{
    unsigned char i;
    if (frame % 64 == 0)
        for (i = 0; i < 60; ++i)
            total += total * frame + 1; /* costly */
}

void draw(void)
{
    tgi_clear();
}

void main(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    CLI();
    for (;;) {
        ++frame;
        think();
        while (tgi_busy()) {
        }
        draw();
        tgi_updatedisplay();
#ifdef HANG
        while (frame == 20) {
        }
#endif
    }
}
