/* One mistake for each name that may be defined. FIXED mends it. */
#include <6502.h>
#include <lynx.h>
#include <stdlib.h>
#include <string.h>
#include <tgi.h>

#ifdef FIXED
#define EITHER(wrong, right) right
#else
#define EITHER(wrong, right) wrong
#endif

unsigned char done;

#if defined busy_flag || defined frame_number || defined getter || defined reread
volatile unsigned count;
volatile unsigned char busy, frames;
unsigned copy, again;
unsigned char seen, chance;
static void handler(void)
{
    asm("pha");
    asm("lda %v", busy);
    asm("bne %g", leave);
    asm("inc %v", frames);
    asm("inc %v", count);
    asm("inc %v+1", count);
leave:
    asm("lda #$FF");
    asm("sta $FD80");
    asm("pla");
    asm("rti");
}
static unsigned get(void)
{
    return count; /* here getter */
}
static void share(void)
{
#if defined busy_flag
    busy = EITHER(0, 1);
    copy = count; /* here busy_flag */
    busy = 0;
#elif defined frame_number
    do {
        seen = frames;
        copy = count; /* here frame_number */
    } while (EITHER(0, seen != frames));
#elif defined getter
    do {
        copy = get();
        again = EITHER(copy, get());
    } while (copy != again);
#else
    do {
        copy = count; /* here reread */
    } while (EITHER(0, copy != count));
#endif
}
static void slip(void)
{
    *(void **)0xFFFE = handler;
    MIKEY.timer1.reload = 200;
    MIKEY.timer1.control = 0x98;
    CLI();
    for (;;) {
        share();
        chance = chance * 5 + 1;
        for (seen = chance & 7; seen; --seen) {
        }
    }
}

#elif defined null_call
void (*handler)(void);
static void mend(void)
{
    done = 2;
}
static void slip(void)
{
    handler = EITHER(0, mend);
    CLI();
    handler(); /* here */
}

#elif defined unset_local
static int fill(void)
{
    int set = 7;
    return set;
}
static int sum(unsigned char count)
{
    int total EITHER(, = 0);
    while (count--)
        total += count;
    return total;
}
static void slip(void)
{
    fill();
    if (sum(3) == 3) /* here */
        done = 2;
}

#elif defined c_stack
unsigned char level[0xB300];
static int descend(unsigned char n)
{
    char pad[100];
    memset(pad, 0x55, sizeof pad); /* here */
    return n ? descend(n - 1) + 1 : 0;
}
static void slip(void)
{
    descend(EITHER(30, 10));
}

#elif defined cpu_stack
static unsigned char deep(unsigned char n)
{ /* here */
    return n ? deep(n - 1) + 1 : 0;
}
static void slip(void)
{
    deep(EITHER(200, 100));
}

#elif defined constant
EITHER(const, ) char name[] = "abc";
static void slip(void)
{
    static char *text = (char *)name;
    *text = 'A'; /* here */
}

#else
static unsigned char box[] = {3, 0x11, 0x11, 3, 0x11, 0x11, 0};
#define SPRITE                                                                                     \
    {                                                                                              \
        BPP_4 | TYPE_NORMAL, LITERAL | REHV, 1, 0, box, 20, 20, 0x400, 0x400,                      \
        {                                                                                          \
            0x0E                                                                                   \
        }                                                                                          \
    }
#if defined depository && !defined FIXED
unsigned char lives = 3;
struct {
    SCB_REHV_PAL scb;
} hero = {SPRITE};
#else
struct {
    unsigned char hit;
    SCB_REHV_PAL scb;
} hero = {0, SPRITE};
#endif
static void slip(void)
{
    tgi_install(tgi_static_stddrv);
    tgi_init();
    CLI();
    tgi_setcollisiondetection(1);
    tgi_clear();
#if defined endless_chain && !defined FIXED
    hero.scb.next = (char *)&hero.scb;
#endif
    tgi_sprite(&hero.scb); /* here */
}
#endif

void main(void)
{
    slip();
    done = 1;
    for (;;) {
    }
}
