/* The music player steps 240 times a second. It pauses by reading the stereo register back. */
#include "report.h"
#include <time.h>

#define OUTPUT  REGISTER8(0xFD22)
#define MSTEREO REGISTER8(0xFD50)
enum { VOLUME = 0x30, SET_INSTRUMENT = 0x84, PLAY_NOTE = 0x85, STEPS = 120 };

/* A square wave, for half a second. */
static unsigned char tune[] = {SET_INSTRUMENT, 0,   0,    1,     VOLUME, VOLUME,
                               PLAY_NOTE,      100, 0x1B, STEPS, 0};

/* Whether the output is seen at both levels, in the next two frames. */
static uint8_t swings(void)
{
    uint8_t high = 0, low = 0;
    clock_t end = clock() + 2;
    while (clock() < end) {
        high |= OUTPUT == VOLUME;
        low |= OUTPUT == (uint8_t)-VOLUME;
    }
    return high && low;
}

void main(void)
{
    uint8_t length;
    lynx_snd_init();
    CLI();
    stopwatch_start();
    lynx_snd_play(0, tune);
    check(lynx_snd_active() == 1 && swings(), "a note plays");
    while (lynx_snd_active())
        continue;
    length = STOPWATCH;
    check(length >= 62 && length <= 63, "it lasts half a second");

    lynx_snd_play(0, tune);
    swings();
    lynx_snd_pause();
    check(!swings(), "a pause holds it");
    lynx_snd_continue();
    check(swings() && MSTEREO == 0, "it goes on in both ears");
    done();
}
