/* A USB serial adapter, as libserialport sees one on Linux. Its data go over a pseudo-terminal, and
 * its driver is played here, by standing in for the C library's functions. */
#ifndef TESTS_HWLOG_MOCK_ADAPTER_H
#define TESTS_HWLOG_MOCK_ADAPTER_H

#include <stdbool.h>
#include <termios.h>

struct mock_adapter {
    /* The driver's ways. */
    unsigned odd_rate_becomes; /* a rate that termios has no name for; 0 to take it as it is */
    bool lacks_parity;

    struct termios settings;
    unsigned odd_rate; /* 0 while a named rate is set */
    int wire;          /* the console's end */
    char path[64];
};

/* There is one at a time. It starts as a modem program would leave it: cooked, with RTS/CTS. */
bool mock_adapter_plug(struct mock_adapter *adapter);
void mock_adapter_unplug(void);

#endif
