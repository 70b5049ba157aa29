#include "varied.h"
#include <stdlib.h>

static int count = -77;
static char digits[12];

void show(int line, long value)
{
    static const char *text;
    for (text = itoa(line, digits, 10); *text; ++text)
        *(char *)0xFDC1 = *text;
    *(char *)0xFDC1 = ' ';
    for (text = ltoa(value, digits, 10); *text; ++text)
        *(char *)0xFDC1 = *text;
    *(char *)0xFDC0 = 1;
}

int other_count(void)
{
    return count + balls[0].vx;
}
