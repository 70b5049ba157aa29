/* The serial port, through the real libserialport, on an adapter whose driver the test plays. */
#include "harness/suite.h"
#include "support/os/serial_port.h"
#include "tools/logs/mock_adapter.h"

#include <string.h>
#include <unistd.h>

#ifdef __linux__

enum { COMLYNX_BAUD = 62500, PATIENCE_MILLISECONDS = 60000 };

static struct port *open_adapter(struct mock_adapter *adapter, ml_error *error)
{
    ck_assert(mock_adapter_plug(adapter));
    return port_open(adapter->path, COMLYNX_BAUD, error);
}

START_TEST(undoes_what_another_program_left)
{
    struct mock_adapter adapter = {0};
    ml_error error;
    struct port *port = open_adapter(&adapter, &error);
    ck_assert_msg(port, "%s", error.message);
    const struct termios *settings = &adapter.settings;
    ck_assert((settings->c_cflag & (CRTSCTS | CSIZE | CSTOPB | PARENB | PARODD)) == (CS8 | PARENB));
    ck_assert((settings->c_iflag & (IXON | IXOFF | ICRNL | IGNPAR | INPCK)) == INPCK);
    ck_assert(!(settings->c_oflag & OPOST) && !(settings->c_lflag & (ICANON | ECHO)));
    ck_assert_uint_eq(adapter.odd_rate, COMLYNX_BAUD);

    ck_assert(port_set_baud(port, 9600, &error));
    ck_assert(!adapter.odd_rate && cfgetospeed(settings) == B9600);
    port_close(port);
    mock_adapter_unplug();
}
END_TEST

START_TEST(moves_bytes_until_it_is_unplugged)
{
    struct mock_adapter adapter = {0};
    struct port *port = open_adapter(&adapter, NULL);
    uint8_t byte = 0x81;
    size_t count = 1;
    ck_assert(port && port_write(port, &byte, 1, PATIENCE_MILLISECONDS, NULL));
    ck_assert(read(adapter.wire, &byte, 1) == 1 && byte == 0x81);
    ck_assert(write(adapter.wire, "\r", 1) == 1);
    ck_assert(port_read(port, &byte, &count, PATIENCE_MILLISECONDS) == PORT_DATA && byte == '\r');
    ck_assert(port_read(port, &byte, &count, 1) == PORT_SILENT);
    mock_adapter_unplug();
    count = 1;
    ck_assert(port_read(port, &byte, &count, PATIENCE_MILLISECONDS) == PORT_CLOSED);
    port_close(port);
}
END_TEST

static const struct driver {
    struct mock_adapter ways;
    const char *complaint;
} drivers[] = {
    {{.odd_rate_becomes = 62400}, NULL},
    {{.odd_rate_becomes = 57600}, "was asked for 62500 baud, but runs at 57600"},
    {{.odd_rate_becomes = 9600}, "runs at 9600"},
    {{.lacks_parity = true}, "even parity"},
};

START_TEST(reads_back_what_the_driver_took)
{
    struct mock_adapter adapter = drivers[_i].ways;
    ml_error error = {""};
    struct port *port = open_adapter(&adapter, &error);
    const char *complaint = drivers[_i].complaint;
    ck_assert_msg(complaint ? !port && strstr(error.message, complaint) : port != NULL, "%s",
                  error.message);
    if (port)
        port_close(port);
    mock_adapter_unplug();
}
END_TEST

#endif

Suite *test_suite(void)
{
    Suite *suite = suite_create("adapter");
    TCase *tests = tcase_create("libserialport");
#ifdef __linux__
    tcase_add_test(tests, undoes_what_another_program_left);
    tcase_add_test(tests, moves_bytes_until_it_is_unplugged);
    tcase_add_loop_test(tests, reads_back_what_the_driver_took, 0,
                        sizeof drivers / sizeof *drivers);
#endif
    suite_add_tcase(suite, tests);
    return suite;
}
