/* Shows the inputs and power-on values that no hardware test covers. doc/accuracy.md explains the
 * rows. Each address is read by its own LDA, in case an empty one gives the last byte on the bus.
 */
#include "lib.h"

#define IODIR         REGISTER8(0xFD8A)
#define SHOW(address) show(REGISTER8(address))
enum { AUDIN_AND_POWER_IN = 0x0A, AS_AFTER_BOOT = 0x03 };

/* In readings.s's rounds: at once, and then about 50 and 300 microseconds later. */
static const uint8_t delays[] = {0, 38, 229};
static const char *const echo_names[] = {"ECHO 0    ", "ECHO 50   ", "ECHO 300  "};
enum { DELAYS = sizeof delays };

extern uint8_t echoes[3], first_pen[2], first_stack;
void __fastcall__ read_echoes(uint8_t delay);

static void row(const char *name)
{
    print_newline();
    print(name);
}

static void show(uint8_t value)
{
    print_char(' ');
    print_hex8(value);
}

/* Whether a linked timer interrupts as it is armed at 0 with RESET_DONE, though nothing clocks it.
 */
static void show_armed_timer(void)
{
    enum { TIMER_5 = 0x20, ARMED_AND_LINKED = 0xCF };
    REGISTER8(0xFD0D) = 0; /* stops timer 3, its source */
    REGISTER8(0xFD15) = 0;
    REGISTER8(0xFD14) = 0;
    REGISTER8(0xFD16) = 0;
    REGISTER8(0xFD17) = 0;
    REGISTER8(0xFD80) = TIMER_5;
    REGISTER8(0xFD15) = ARMED_AND_LINKED;
    show(REGISTER8(0xFD81) & TIMER_5);
    REGISTER8(0xFD15) = 0;
    REGISTER8(0xFD80) = TIMER_5;
}

static void show_inputs(void)
{
    row("SPRSYS    ");
    SHOW(0xFC92);
    row("SWITCHES  ");
    SHOW(0xFCB1);
    row("IODAT     ");
    REGISTER8(0xFD8B) = 0;
    IODIR = AUDIN_AND_POWER_IN;
    SHOW(0xFD8B);
    IODIR = AS_AFTER_BOOT;
    row("TAPE      ");
    SHOW(0xFD84), SHOW(0xFD85), SHOW(0xFD86);
    row("PARALLEL  ");
    SHOW(0xFCC2), SHOW(0xFCC3), SHOW(0xFCC4);
    row("STEREO    ");
    SHOW(0xFD40), SHOW(0xFD44), SHOW(0xFD50);
    row("PEN 14    ");
    show(first_pen[0]), show(first_pen[1]);
    row("STACK IRQ ");
    show(first_stack);
    show_armed_timer();
}

static void show_unreadable(void)
{
    row("SUZY W    ");
    SHOW(0xFC80), SHOW(0xFC90), SHOW(0xFC91);
    row("SUZY NONE ");
    SHOW(0xFC84), SHOW(0xFCA0), SHOW(0xFCB4), SHOW(0xFCF0);
    row("MIKEY W   ");
    SHOW(0xFD8A), SHOW(0xFD92), SHOW(0xFD93);
    row("MIKEY NONE");
    SHOW(0xFD60), SHOW(0xFD82), SHOW(0xFD98), SHOW(0xFDF0);
}

void main(void)
{
    static uint8_t heard[DELAYS][sizeof echoes];
    uint8_t i, j;
    for (i = 0; i < DELAYS; ++i) {
        read_echoes(delays[i]);
        for (j = 0; j < sizeof echoes; ++j)
            heard[i][j] = echoes[j];
    }
    row("MATHLAND PINS 2");
    show_inputs();
    show_unreadable();
    for (i = 0; i < DELAYS; ++i) {
        row(echo_names[i]);
        for (j = 0; j < sizeof echoes; ++j)
            show(heard[i][j]);
    }
    print_newline();
}
