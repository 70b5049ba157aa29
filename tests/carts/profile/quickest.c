/* Flips in every frame, with lines of 121 microseconds. */
#include <6502.h>
#include <lynx.h>
#include <tgi.h>

void main(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    CLI();
    MIKEY.timer0.reload = 120;
    for (;;) {
        while (tgi_busy()) {
        }
        tgi_updatedisplay();
    }
}
