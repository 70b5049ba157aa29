void play(void); /* clang-format off */
#pragma code-name("TITLE")
#pragma bss-name("TITLE_BSS")
static int count; /* clang-format on */

/* It reads the product too early, which is a hazard. */
void title(int fade)
{
    count = fade + 100;
    __asm__("stz $FC52\n stz $FC54\n stz $FC55\n lda $FC60\n sta $B000");
    play();
}
