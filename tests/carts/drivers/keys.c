/* The player taps Option 1, Option 2 and Pause, and then Pause with each option. */
#include "report.h"
#include <conio.h>

void main(void)
{
    check(!kbhit(), "no key at first");
    check(cgetc() == '1', "Option 1");
    check(cgetc() == '2', "Option 2");
    check(cgetc() == 'P', "Pause");
    check(cgetc() == 'R', "Pause and Option 1 restart");
    check(cgetc() == 'F', "Pause and Option 2 flip");
    done();
}
