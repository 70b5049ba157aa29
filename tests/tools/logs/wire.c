/* mathland capture against a wire that this test plays, faults and all. */
#include "core/base/compiler.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "support/os/file.h"
#include "support/os/pty.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

/* Three bytes to load at $1234, as a .o file and as BLL's protocol sends them. */
static const uint8_t program[] = {0x80, 0x08, 0x12, 0x34, 0x00, 0x0D, 'B', 'S', '9', '3', 1, 2, 3};
static const uint8_t header[] = {0x81, 'P', 0x12, 0x34, 0xFF, 0xFC}, body[] = {1, 2, 3};

static const struct exchange {
    const char *echo, *reply; /* the echo of the body */
    int status;
    const char *message;
} exchanges[] = {
    {"\1\2\3", "hello\n# end of log\n", 0, "the log is complete"},
    {"\1\2\3", "hello\n", 0, "timed out; saved 6 bytes"},
    {"\1\2\3", "hello\nwor", 1, "in the middle of a line"},
    {"\1\2\3", "source probe-carry\n", 1, "before the probe's end"},
    {"\1\2\3", "chip suzy\ncase a\nread A 00\n# check 1/1 00000000\n# end of log\n", 1, "damaged"},
    {"\1\2\3", "", 2, "a BLL loader was waiting"},
    {"\1\7\3", "", 2, "byte 7 was sent as 02 and echoed as 07"},
    {"\1", "", 2, "no echo after 7 of 9 bytes"},
};

static void expect_sent(int wire, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t byte;
        ck_assert(read(wire, &byte, 1) == 1 && byte == bytes[i]);
    }
}

static void answer(int wire, const void *bytes, size_t count)
{
    ck_assert(write(wire, bytes, count) == (ssize_t)count);
}

static FILE *start_capture(const char *port, const char *upload, const char *log, pid_t *child)
{
    const char *mathland = test_path("mathland");
    FILE *messages = tmpfile();
    ck_assert(messages);
    *child = fork();
    if (*child == 0) {
        dup2(fileno(messages), STDERR_FILENO);
        execl(mathland, "mathland", "capture", port, "--timeout", "1", "--upload", upload, "-o",
              log, NULL);
        _exit(EXIT_FAILURE);
    }
    return messages;
}

static void expect_file(const char *path, const char *text)
{
    struct bytes saved;
    ck_assert(file_read(path, KIB, &saved, NULL));
    ck_assert_str_eq((const char *)saved.data, text);
    free(saved.data);
}

/* Only a whole log replaces this one. */
static const char former_log[] = "# an earlier capture\n";

static void expect_end(const struct exchange *exchange, pid_t child, FILE *messages,
                       const char *log)
{
    int status;
    char said[1024] = "";
    ck_assert(waitpid(child, &status, 0) == child);
    rewind(messages);
    ck_assert(fread(said, 1, sizeof said - 1, messages) > 0);
    fclose(messages);
    ck_assert_msg(strstr(said, exchange->message), "%s", said);
    ck_assert_int_eq(WEXITSTATUS(status), exchange->status);

    expect_file(log, exchange->status == 0 ? exchange->reply : former_log);
    if (exchange->status == 1) {
        char part[64];
        snprintf(part, sizeof part, "%s.part1", log);
        expect_file(part, exchange->reply);
        unlink(part);
    }
}

START_TEST(reports_what_the_wire_did)
{
    const struct exchange *exchange = &exchanges[_i];
    char upload[] = "wire-program-XXXXXX", log[] = "wire-log-XXXXXX";
    close(mkstemp(upload));
    close(mkstemp(log));
    ck_assert(file_write(upload, program, sizeof program, NULL));
    ck_assert(file_write(log, former_log, strlen(former_log), NULL));
    int wire = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(wire >= 0 && grantpt(wire) == 0 && unlockpt(wire) == 0);

    pid_t child;
    FILE *messages = start_capture(ptsname(wire), upload, log, &child);
    expect_sent(wire, header, sizeof header);
    answer(wire, header, sizeof header);
    expect_sent(wire, body, sizeof body);
    answer(wire, exchange->echo, strlen(exchange->echo));
    answer(wire, exchange->reply, strlen(exchange->reply));
    expect_end(exchange, child, messages, log);

    close(wire);
    unlink(upload);
    unlink(log);
}
END_TEST

/* As pySerial does, and so new_bll's sendobj.py. */
static int open_with_parity(const char *path)
{
    struct termios settings;
    int port = open(path, O_RDWR | O_NOCTTY);
    ck_assert(port >= 0 && tcgetattr(port, &settings) == 0);
    cfmakeraw(&settings);
    settings.c_cflag |= CLOCAL | PARENB;
    cfsetspeed(&settings, B9600);
    ck_assert(tcsetattr(port, TCSANOW, &settings) == 0);
    return port;
}

START_TEST(one_program_after_another_sets_up_the_emulators_port)
{
    static const uint8_t idle[] = {0x80, 0xFE};
    struct test_console console = test_console_new(idle, sizeof idle, ML_LYNX_2);
    struct pty *pty = pty_open(console.lynx, NULL);
    ck_assert(pty);
    for (int round = 0; round < 3; round++) {
        int port = open_with_parity(pty_path(pty));
        pty_exchange(pty);
        pty_exchange(pty);
        close(port);
    }
    pty_close(pty);
    test_console_free(console);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("wire");
    TCase *tests = tcase_create("capture");
    tcase_add_loop_test(tests, reports_what_the_wire_did, 0, COUNT_OF(exchanges));
    tcase_add_test(tests, one_program_after_another_sets_up_the_emulators_port);
    suite_add_tcase(suite, tests);
    return suite;
}
