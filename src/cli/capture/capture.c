/* mathland capture: uploads a program to a console, and records what the console sends. */
#include "cli/capture/capture.h"

#include "base/error.h"
#include "cli/command.h"
#include "os/terminal.h"
#include "text/message.h"
#include "text/number.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    DEFAULT_BAUD = 62500,
    SLOWEST_BAUD = 300,
    FASTEST_BAUD = 1000000,
    DEFAULT_TIMEOUT_SECONDS = 15,
    LONGEST_TIMEOUT_SECONDS = 86400,
};

/* As lynxrom/probes/probe.c prints them. */
static const char probe_start[] = "source probe-", end_mark[] = "# end of log";

void capture_progress(const char *verb, size_t bytes)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "%s %zu bytes\r", verb, bytes);
}

/* Recording */

static void record_byte(struct capture *capture, uint8_t byte)
{
    putc(byte, capture->log.stream);
    capture->received++;
    if (byte != '\n' && byte != '\r') {
        if (capture->line_length < sizeof capture->line - 1)
            capture->line[capture->line_length++] = (char)byte;
        return;
    }
    capture->line[capture->line_length] = '\0';
    capture->line_length = 0;
    capture->lines += byte == '\n';
    capture->is_probe |= strncmp(capture->line, probe_start, strlen(probe_start)) == 0;
    capture->has_ended |= strcmp(capture->line, end_mark) == 0;
}

static enum port_result record(struct capture *capture)
{
    enum port_result result = PORT_DATA;
    tell_user("listening at %u baud", capture->reply_baud);
    while (result == PORT_DATA && !capture->has_ended && !ferror(capture->log.stream)) {
        uint8_t bytes[KIB];
        size_t count = sizeof bytes;
        result = port_read(capture->port, bytes, &count, capture->timeout);
        for (size_t i = 0; i < count; i++)
            record_byte(capture, bytes[i]);
        fflush(capture->log.stream);
        capture_progress("received", capture->received);
    }
    return result;
}

static enum status conclude(struct capture *capture, enum port_result result)
{
    static const char *const reasons[] = {
        [PORT_DATA] = "the log is complete",
        [PORT_SILENT] = "timed out",
        [PORT_CLOSED] = "the port closed",
        [PORT_INTERRUPTED] = "interrupted",
    };
    if (!capture->received) {
        file_error(&capture->error, capture->path,
                   "%s with nothing received; check the cable, --baud and --timeout, and that %s",
                   reasons[result],
                   capture->upload.data ? "a BLL loader was waiting" : "the cart was started");
        return refuse(&capture->error);
    }
    if (!file_writer_commit(&capture->log, &capture->error))
        return refuse(&capture->error);
    tell_user("%s; saved %zu bytes in %lu lines", reasons[result], capture->received,
              capture->lines);
    if (capture->has_ended || (!capture->is_probe && !capture->line_length))
        return STATUS_OK;
    tell_user("%s: the log stops %s; capture it again", capture->output,
              capture->line_length ? "in the middle of a line" : "before the probe's end");
    return STATUS_FAILED;
}

static enum status converse(struct capture *capture)
{
    if (!file_writer_open(&capture->log, capture->output, &capture->error))
        return refuse(&capture->error);
    enum status status;
    if (!capture->upload.data || capture_upload(capture))
        status = conclude(capture, record(capture));
    else
        status = interrupt_pending() ? STATUS_UNUSABLE : refuse(&capture->error);
    file_writer_discard(&capture->log);
    return status;
}

/* Options */

static bool read_timeout(const struct arguments *arguments, struct capture *capture)
{
    enum { TICKS_PER_MILLISECOND = ML_TICKS_PER_SECOND / 1000 };
    const char *seconds = option_value(arguments, "--timeout");
    uint64_t ticks = (uint64_t)DEFAULT_TIMEOUT_SECONDS * ML_TICKS_PER_SECOND;
    if (seconds && !parse_seconds(seconds, &ticks, &capture->error))
        return false;
    if (ticks < TICKS_PER_MILLISECOND || ticks / ML_TICKS_PER_SECOND > LONGEST_TIMEOUT_SECONDS)
        return error_set(&capture->error, "give from 0.001 to %d seconds", LONGEST_TIMEOUT_SECONDS);
    capture->timeout = (int)(ticks / TICKS_PER_MILLISECOND);
    return true;
}

static bool read_rates(const struct arguments *arguments, struct capture *capture)
{
    uint64_t baud = DEFAULT_BAUD;
    if (!option_number(arguments, "--baud", SLOWEST_BAUD, FASTEST_BAUD, &baud))
        return false;
    capture->baud = (unsigned)baud;
    if (!option_number(arguments, "--reply-baud", SLOWEST_BAUD, FASTEST_BAUD, &baud))
        return false;
    capture->reply_baud = (unsigned)baud;
    return true;
}

static enum status capture_log(const struct arguments *arguments)
{
    struct capture capture = {.path = arguments->operands[0],
                              .output = option_value(arguments, "--output")};
    const char *program = option_value(arguments, "--upload");
    if (!capture.output)
        return refuse_usage(arguments, "give -o LOG, or -o - for standard output");
    if (program && file_is_same(program, capture.output))
        return refuse_usage(arguments, "-o would overwrite the program; give the log another name");
    if (!read_rates(arguments, &capture))
        return STATUS_UNUSABLE;
    if (!read_timeout(arguments, &capture))
        return refuse_usage(arguments, "--timeout: %s", capture.error.message);
    if (program && !capture_load_program(&capture, program))
        return refuse(&capture.error);

    interrupt_catch();
    capture.port =
        port_open(capture.path, program ? capture.baud : capture.reply_baud, &capture.error);
    enum status status = capture.port ? converse(&capture) : refuse(&capture.error);
    if (capture.port)
        port_close(capture.port);
    free(capture.upload.data);
    return status;
}

const struct command capture_command = {
    .name = "capture",
    .operands = "PORT",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Record a log from a real Lynx through a serial port",
    .options =
        (const struct command_option[]){
            {.name = "--output",
             .alias = "-o",
             .value = "LOG",
             .help = "save the log here; '-' is standard output"},
            {.name = "--upload",
             .value = "FILE",
             .help = "first send this .o program to a BLL loader"},
            {.name = "--baud", .value = "N", .help = "the line's rate (default 62500)"},
            {.name = "--reply-baud",
             .value = "N",
             .help = "the rate after the upload, if it is another"},
            {.name = "--timeout",
             .value = "S",
             .help = "stop after S seconds of silence (default 15)"},
            {0},
        },
    .notes = "The capture ends at the line '# end of log', after the time-out, or on Ctrl-C.\n"
             "The exit status is 1 if the log is cut short, and 2 if nothing arrives.\n"
             "This command has been tested against the emulator, but not a real console.\n\n"
             "Examples:\n"
             "  mathland capture /dev/ttyUSB0 -o my-lynx.log\n"
             "  mathland capture /dev/ttyUSB0 --upload probe-assume.o -o my-lynx.log\n",
    .run = capture_log,
};
