/* mathland capture: uploads a program to a console, and records what the console sends. */
#include "apps/cli/capture/upload.h"
#include "apps/cli/command.h"
#include "apps/cli/parts.h"
#include "core/base/error.h"
#include "support/os/terminal.h"
#include "support/text/message.h"
#include "support/text/number.h"
#include "tools/logs/reader.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_BAUD = 62500,
    SLOWEST_BAUD = 300,
    FASTEST_BAUD = 1000000,
    DEFAULT_TIMEOUT_SECONDS = 15,
    LONGEST_TIMEOUT_SECONDS = 86400,
};

struct capture {
    const char *path, *output;
    struct port *port;
    unsigned baud, reply_baud;
    int timeout; /* in milliseconds */
    struct upload upload;

    struct file_writer log;
    size_t received;
    unsigned long lines;
    char line[32]; /* the start of the one being received */
    size_t line_length;
    bool is_probe, has_ended;
    ml_error error;
};

/* A terminal gets a running count; anything else only the lines that tell_user prints. */
static void show_progress(const char *verb, size_t bytes)
{
    if (is_terminal(stderr))
        fprintf(stderr, "%s %zu bytes\r", verb, bytes);
}

static bool send_program(struct capture *capture)
{
    struct upload *upload = &capture->upload;
    *upload = (struct upload){upload->bytes, capture->port, capture->path, capture->timeout,
                              show_progress};
    tell_user("uploading %zu bytes at %u baud", upload->bytes.size - UPLOAD_HEADER_SIZE,
              capture->baud);
    return upload_send(upload, &capture->error) &&
           (capture->reply_baud == capture->baud ||
            port_set_baud(capture->port, capture->reply_baud, &capture->error));
}

/* Recording */

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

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
    capture->is_probe |=
        starts_with(capture->line, "source probe-") || starts_with(capture->line, LOG_CHECKED_MARK);
    capture->has_ended |= strcmp(capture->line, LOG_END_MARK) == 0;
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
        show_progress("received", capture->received);
    }
    return result;
}

static void show_damage(void *context, const struct log_damage *damage)
{
    *(bool *)context = true;
    tell_user("%s:%lu: %s", damage->remark.file, damage->remark.line, damage->remark.error.message);
}

/* The time to learn of it is while the console is still on the desk. */
static bool is_damaged(const struct file_writer *log)
{
    bool damaged = false;
    struct line_reader *lines =
        log->temporary ? lines_open(log->temporary, LOG_LONGEST_LINE, NULL) : NULL;
    if (lines)
        log_find_damage(lines, log->path, show_damage, &damaged);
    lines_close(lines);
    return damaged;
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
                   capture->upload.bytes.data ? "a BLL loader was waiting"
                                              : "the cart was started");
        return refuse(&capture->error);
    }
    bool is_cut = !capture->has_ended && (capture->is_probe || capture->line_length);
    bool is_whole = !is_cut && !(capture->has_ended && is_damaged(&capture->log));
    if (!is_whole)
        part_spare_former(&capture->log);
    if (!file_writer_commit(&capture->log, &capture->error))
        return refuse(&capture->error);
    tell_user("%s; saved %zu bytes in %lu lines", reasons[result], capture->received,
              capture->lines);
    if (is_cut)
        tell_user("the log stops %s; capture it again",
                  capture->line_length ? "in the middle of a line" : "before the probe's end");
    return is_whole ? STATUS_OK : STATUS_FAILED;
}

static enum status converse(struct capture *capture)
{
    if (!file_writer_open(&capture->log, capture->output, &capture->error))
        return refuse(&capture->error);
    enum status status;
    if (!capture->upload.bytes.data || send_program(capture))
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
    if (!check_files(arguments, NULL, &capture.error))
        return refuse(&capture.error);
    if (!read_rates(arguments, &capture))
        return STATUS_UNUSABLE;
    if (!read_timeout(arguments, &capture))
        return refuse_usage(arguments, "--timeout: %s", capture.error.message);
    if (program && !upload_load(&capture.upload, program, &capture.error))
        return refuse(&capture.error);

    interrupt_catch();
    capture.port =
        port_open(capture.path, program ? capture.baud : capture.reply_baud, &capture.error);
    enum status status = capture.port ? converse(&capture) : refuse(&capture.error);
    if (capture.port)
        port_close(capture.port);
    free(capture.upload.bytes.data);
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
             .help = "save the log here; '-' is standard output",
             .file = FILE_WRITTEN},
            {.name = "--upload",
             .value = "FILE",
             .help = "first send this .o program to a BLL loader",
             .file = FILE_READ},
            {.name = "--baud",
             .value = "N",
             .help = "the line's rate (default 62500)",
             .kind = OPTION_INTEGER},
            {.name = "--reply-baud",
             .value = "N",
             .help = "the rate after the upload, if it is another",
             .kind = OPTION_INTEGER},
            {.name = "--timeout",
             .value = "S",
             .help = "stop after S seconds of silence (default 15)",
             .kind = OPTION_NUMBER},
            {0},
        },
    .notes = "The capture ends at the line '# end of log', after the time-out, or on Ctrl-C.\n"
             "The exit status is 1 if the log is cut short or damaged, and 2 if nothing arrives.\n"
             "This command has been tested against the emulator, but not a real console.\n\n"
             "Examples:\n"
             "  mathland capture " PORT_EXAMPLE " -o my-lynx.log\n"
             "  mathland capture " PORT_EXAMPLE " --upload probe-assume.o -o my-lynx.log\n",
    .run = capture_log,
};
