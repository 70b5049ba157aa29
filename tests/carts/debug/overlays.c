#include <string.h>

extern char _TITLE_LOAD__[], _TITLE_RUN__[], _TITLE_SIZE__[];
extern char _LEVEL_LOAD__[], _LEVEL_RUN__[], _LEVEL_SIZE__[];
void title(int fade);
void level(int lives);

unsigned char stage;

/* The title calls this, and is gone from memory before it would return. */
void play(void)
{
    memcpy(_LEVEL_RUN__, _LEVEL_LOAD__, (unsigned)_LEVEL_SIZE__);
    stage = 2;
    level(22);
}

void halt(void)
{
    for (;;) {
    }
}

void main(void)
{
    memcpy(_TITLE_RUN__, _TITLE_LOAD__, (unsigned)_TITLE_SIZE__);
    stage = 1;
    title(11);
}
