/* READ and WRITE name one of cc65's drivers, and LAST is the last cell of its chip. */
#include "report.h"

unsigned __fastcall__ READ(unsigned cell);
void __fastcall__ WRITE(unsigned cell, unsigned value);

void main(void)
{
    check(READ(LAST) == 0xFFFF, "a new cell is blank");
    WRITE(0, 0x1234);
    WRITE(LAST, 0xA55A);
    check(READ(0) == 0x1234, "the first cell");
    check(READ(LAST) == 0xA55A, "the last cell");
    check(READ(1) == 0xFFFF, "no other cell");
    done();
}
