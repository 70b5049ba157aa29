#include "tools/snes-bench/sound.h"

#include "tools/snes-bench/beam.h"

/* Specified: fullsnes, on the boot ROM's protocol. */
static const uint8_t greeting[SNES_SOUND_PORTS] = {0xAA, 0xBB};
enum { BEGIN_UPLOAD = 0xCC };

/* Programs read a port twice to be sure of it, so an answer lasts for some reads. A guess also ends
 * at a pause, or a program that looks once in a frame would wait for minutes. */
enum { READS_AN_ANSWER = 16, PAUSE_CLOCKS = SNES_FRAME_CLOCKS / 2 };
enum { ECHO, GREETING, FIRST_GUESS, ANSWERS = FIRST_GUESS + 256 };

uint8_t snes_sound_read(struct snes_sound *sound, uint16_t address, uint64_t clock)
{
    unsigned port = address % SNES_SOUND_PORTS;
    bool is_guess = sound->answer >= FIRST_GUESS;
    if (++sound->reads > READS_AN_ANSWER || (is_guess && clock - sound->read_at > PAUSE_CLOCKS)) {
        sound->reads = 1;
        sound->answer = (sound->answer + 1) % ANSWERS;
        sound->guess = (uint8_t)(sound->guess + (sound->answer >= FIRST_GUESS));
    }
    sound->read_at = clock;
    if (!sound->has_begun || sound->answer == GREETING)
        return greeting[port];
    return sound->answer == ECHO ? sound->written[port] : sound->guess;
}

void snes_sound_write(struct snes_sound *sound, uint16_t address, uint8_t value)
{
    unsigned port = address % SNES_SOUND_PORTS;
    if (value == sound->written[port])
        return; /* the sound processor sees a port's value, and not the write */
    sound->has_begun |= port == 0 && value == BEGIN_UPLOAD;
    sound->written[port] = value;
    sound->answer = ECHO;
    sound->reads = 0;
}
