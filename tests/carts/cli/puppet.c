/* Does what the tests of the command line need to see.
 *
 * It sends `speech`, which a test patches into the .o file: over ComLynx, or after a leading >
 * through the debug port. It then reports each change of the buttons. A counts up in the EEPROM, B
 * misuses the divider, Option 1 writes to the debug port and Option 2 starts a tone. */
#include "lib.h"

#define JOYSTICK    REGISTER8(0xFCB0)
#define SWITCHES    REGISTER8(0xFCB1)
#define MATHE       REGISTER8(0xFC63)
#define MATHD       REGISTER8(0xFC52)
#define IODIR       REGISTER8(0xFD8A)
#define DEBUG_SEND  REGISTER8(0xFDC0)
#define DEBUG_CHAR  REGISTER8(0xFDC1)
#define AUD0_VOLUME REGISTER8(0xFD20)
#define AUD0_TAPS   REGISTER8(0xFD21)
#define AUD0_BACKUP REGISTER8(0xFD24)
#define AUD0_CTL    REGISTER8(0xFD25)

enum { BUTTON_A = 1, BUTTON_B = 2, OPTION_2 = 4, OPTION_1 = 8 };

unsigned lynx_eeprom_read(unsigned char cell);
unsigned lynx_eeprom_write(unsigned char cell, unsigned value);

char speech[512] = "";
uint16_t result;

void spoken(void)
{
}

static void act(uint8_t pressed)
{
    if (pressed & BUTTON_A)
        lynx_eeprom_write(0, (uint8_t)(lynx_eeprom_read(0) + 2)); /* cc65 loses the high byte */
    if (pressed & BUTTON_B) {
        MATHE = 1;
        result = MATHD;
    }
    if (pressed & OPTION_1) {
        DEBUG_CHAR = '!';
        DEBUG_SEND = 1;
    }
    if (pressed & OPTION_2) {
        AUD0_VOLUME = 0x40;
        AUD0_TAPS = 1;
        AUD0_BACKUP = 124;
        AUD0_CTL = 0x1A;
    }
}

void main(void)
{
    const char *next;
    uint16_t held = 0, now;
    if (speech[0] == '>') {
        for (next = speech + 1; *next; ++next)
            DEBUG_CHAR = *next;
        DEBUG_SEND = 1;
    } else {
        for (next = speech; *next; ++next)
            serial_put(*next);
        serial_flush();
    }
    IODIR = 0x1A; /* as cc65's EEPROM routines expect */
    result = 0x1234;
    spoken();
    for (;;) {
        now = (SWITCHES & 1) << 8 | JOYSTICK;
        if (now != held) {
            act(now & ~held);
            held = now;
            print_hex16(held);
            print_newline();
        }
    }
}
