/* With PEER this returns each byte plus one. With neither that nor ALONE, it talks to that peer. */
#include "report.h"
#include <serial.h>
#include <time.h>

#define NOEXP_IS_HIGH (REGISTER8(0xFD8B) & 0x04)

static struct ser_params wire = {SER_BAUD_9600, SER_BITS_8, SER_STOP_1, SER_PAR_EVEN, SER_HS_SW};

static void wait_frames(uint8_t frames)
{
    clock_t end = clock() + frames;
    while (clock() < end)
        continue;
}

/* A console hears itself too, so requests are even and answers odd. */
static char receive(uint8_t odd)
{
    char byte;
    while (ser_get(&byte) != SER_ERR_OK || (byte & 1) != odd)
        continue;
    return byte;
}

void main(void)
{
    uint8_t looked_for_cable;
    ser_install(lynx_comlynx_ser);
    CLI();
    /* After 2.19, SER_HS_SW asks the driver to look for a cable. Until then it is refused. */
    looked_for_cable = ser_open(&wire);
#ifdef ALONE
    check(NOEXP_IS_HIGH && looked_for_cable != SER_ERR_OK, "there is no cable");
    done();
#endif
    wire.handshake = SER_HS_NONE;
    ser_open(&wire);
#ifdef PEER
    for (;;) {
        char request = receive(0);
        wait_frames(2);
        ser_put(request + 1);
    }
#endif
    check(!NOEXP_IS_HIGH && looked_for_cable != SER_ERR_NO_DEVICE, "there is a cable");
    wait_frames(30);
    ser_put('B');
    check(receive(1) == 'C', "the peer answers");
    wait_frames(2);
    ser_put('X');
    check(receive(1) == 'Y', "and again");
    done();
}
