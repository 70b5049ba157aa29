/* Waits with cc65's uploader listening. With PEER, it sends that a program instead, which stores
 * $42 at $B000. */
#include "report.h"

#define SERCTL REGISTER8(0xFD8C)
#define SERDAT REGISTER8(0xFD8D)
enum { TX_READY = 0x80, RX_INTERRUPT = 0x40, EVEN_PARITY_OPEN_COLLECTOR = 0x1D };

void main(void)
{
    REGISTER8(0xFD10) = 12; /* 9,600 baud */
    REGISTER8(0xFD11) = 0x18;
#ifdef PEER
    {
        /* The start sequence, the address, the inverted length, and the code. */
        static const uint8_t upload[] = {0x81, 'P',  0xA0, 0x00, 0xFF, 0xF8, 0xA9,
                                         0x42, 0x8D, 0x00, 0xB0, 0x80, 0xFE};
        static unsigned i;
        for (i = 0; i < 20000; ++i)
            continue;
        for (i = 0; i < sizeof upload; ++i) {
            while (!(SERCTL & TX_READY))
                continue;
            SERDAT = upload[i];
        }
    }
#else
    SERCTL = RX_INTERRUPT | EVEN_PARITY_OPEN_COLLECTOR;
    CLI();
#endif
    for (;;)
        continue;
}
