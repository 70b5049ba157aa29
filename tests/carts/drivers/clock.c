/* clock() counts frames. */
#include "report.h"
#include <tgi.h>
#include <time.h>

static void wait_frames(uint8_t frames)
{
    clock_t end = clock() + frames;
    while (clock() < end)
        continue;
}

static uint8_t lasts_a_second(uint8_t rate)
{
    uint8_t units;
    tgi_setframerate(rate);
    wait_frames(2);
    stopwatch_start();
    wait_frames(rate);
    units = STOPWATCH;
    return units >= 124 && units <= 125;
}

void main(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    CLI();
    check(lasts_a_second(50), "50 frames a second");
    check(lasts_a_second(60), "60 frames a second");
    check(lasts_a_second(75), "75 frames a second");
    done();
}
