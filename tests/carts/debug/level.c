void halt(void); /* clang-format off */
#pragma code-name("LEVEL")
#pragma bss-name("LEVEL_BSS")
static int count; /* clang-format on */

/* It differs from the other overlay in only a few bytes. */
void level(int lives)
{
    count = lives + 200;
    __asm__("stz $FC52\n stz $FC54\n stz $FC55\n lda $FC60\n sta $B000");
    halt();
}
