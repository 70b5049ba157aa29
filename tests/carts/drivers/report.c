#include "report.h"

#include <stdlib.h>
#include <string.h>

static char line[80];
static uint8_t count;

static void send_line(void)
{
    *(char **)0xFDC3 = line;
    REGISTER8(0xFDC0) = 1;
}

void stopwatch_start(void)
{
    REGISTER8(0xFD04) = REGISTER8(0xFD06) = 124;
    REGISTER8(0xFD0C) = REGISTER8(0xFD0E) = 255;
    REGISTER8(0xFD0D) = 0x1F; /* linked */
    REGISTER8(0xFD05) = 0x1E; /* 64 microseconds */
}

void check(uint8_t passed, const char *name)
{
    ++count;
    strcpy(line, passed ? "ok - " : "not ok - ");
    strcat(line, name);
    send_line();
}

void done(void)
{
    strcpy(line, "1..");
    utoa(count, line + strlen(line), 10);
    send_line();
    for (;;)
        continue;
}
