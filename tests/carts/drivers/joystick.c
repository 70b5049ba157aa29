/* The player taps up, down, left, right, A and B, and then up and left on the flipped screen. */
#include "report.h"
#include <joystick.h>
#include <tgi.h>

static uint8_t next_tap(void)
{
    uint8_t held;
    while (joy_read(JOY_1))
        continue;
    while (!(held = joy_read(JOY_1)))
        continue;
    return held;
}

void main(void)
{
    check(joy_install(joy_static_stddrv) == JOY_ERR_OK, "the driver installs");
    tgi_install(tgi_static_stddrv);
    tgi_init();
    check(next_tap() == JOY_UP_MASK, "up");
    check(next_tap() == JOY_DOWN_MASK, "down");
    check(next_tap() == JOY_LEFT_MASK, "left");
    check(next_tap() == JOY_RIGHT_MASK, "right");
    check(next_tap() == JOY_BTN_1_MASK, "A");
    check(next_tap() == JOY_BTN_2_MASK, "B");
    tgi_flip();
    check(next_tap() == JOY_DOWN_MASK, "flipped, up is down");
    check(next_tap() == JOY_RIGHT_MASK, "flipped, left is right");
    done();
}
