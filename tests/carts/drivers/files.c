/* The test adds two directory entries at byte $40CB of the cart: text that crosses the end of a
 * block, and a program that stores $42 at $B000. */
#include "report.h"
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { TEXT_FILE = 2048, PROGRAM_FILE, TEXT_OFFSET = 0x43FC, CART = 1 };
#define TEXT_ADDRESS ((char *)0xA000)

void main(void)
{
    static char text[8];
    lseek(CART, TEXT_OFFSET, SEEK_SET);
    read(CART, text, sizeof text);
    check(memcmp(text, "mathland", sizeof text) == 0, "lseek and read");
    lynx_load(TEXT_FILE);
    check(memcmp(TEXT_ADDRESS, "mathland", sizeof text) == 0, "lynx_load");
    lynx_exec(PROGRAM_FILE);
    check(REGISTER8(0xB000) == 0x42, "lynx_exec");
    done();
}
