/* mathland make-cart: turns a log into a program that performs it on a real Lynx. */
#include "apps/cli/command.h"
#include "support/os/installed.h"
#include "support/text/message.h"
#include "tools/logs/maker/maker.h"
#include "tools/logs/report.h"

#include <inttypes.h>
#include <stdlib.h>

static void show_remark(void *context, enum remark_kind kind, const struct log_remark *remark)
{
    static const struct report_style style = {.for_decimal = "give --decimal"};
    *(bool *)context |= kind == REMARK_DAMAGE;
    fputs("mathland: ", stderr);
    report_remark(stderr, &style, kind, remark);
}

static bool choose_format(const char *path, enum image_format *format)
{
    *format = path_has_extension(path, ".o") ? IMAGE_BLL : IMAGE_LNX;
    return *format == IMAGE_BLL || path_has_extension(path, ".lnx");
}

static enum status convert(const char *path, const char *output,
                           const struct maker_options *options)
{
    ml_error error;
    struct line_reader *lines = lines_open(path, LOG_LONGEST_LINE, &error);
    if (!lines)
        return refuse(&error);
    struct made_cart made;
    bool is_damaged = false;
    struct log_listener listener = {.remark = show_remark, .context = &is_damaged};
    bool is_made = make_cart(lines, file_name(path), options, &listener, &made);
    lines_close(lines);
    if (is_damaged)
        tell_user("to make a cart of the whole cases, give --skip-damaged");
    if (!is_made)
        return STATUS_UNUSABLE;
    bool is_written = file_write(output, made.file.data, made.file.size, &error);
    free(made.file.data);
    if (!is_written)
        return refuse(&error);
    tell_user("%s: %" PRIu64 " case%s, %" PRIu64 " read%s", output, made.counts.cases,
              made.counts.cases == 1 ? "" : "s", made.counts.reads,
              made.counts.reads == 1 ? "" : "s");
    return STATUS_OK;
}

static enum status run_make_cart(const struct arguments *arguments)
{
    const char *output = option_value(arguments, "--output");
    struct maker_options options = {.decimal = option_given(arguments, "--decimal"),
                                    .skip_damaged = option_given(arguments, "--skip-damaged")};
    if (!output || !choose_format(output, &options.format))
        return refuse_usage(arguments,
                            "give -o NAME.lnx for a flash cart, or -o NAME.o for a BLL loader");
    ml_error error;
    if (!check_files(arguments, NULL, &error))
        return refuse(&error);
    char *installed = installed_log(arguments->operands[0]);
    enum status status = convert(installed ? installed : arguments->operands[0], output, &options);
    free(installed);
    return status;
}

const struct command make_cart_command = {
    .name = "make-cart",
    .operands = "LOG",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Turn a log into a cart that performs it on a real Lynx",
    .options =
        (const struct command_option[]){
            {.name = "--output",
             .alias = "-o",
             .value = "FILE",
             .help = "a .lnx for a flash cart, or a .o for a BLL loader",
             .file = FILE_WRITTEN},
            {.name = "--decimal",
             .help = "values are decimal and may be signed, unless after $ or 0x"},
            {.name = "--skip-damaged",
             .help = "take the whole cases of a damaged or incomplete LOG"},
            {0},
        },
    .notes = "LOG is a log or a table for Suzy; '-' is standard input. The cart prints what it\n"
             "reads as a log over ComLynx, and shows on its screen which reads differ from LOG.\n\n"
             "Examples:\n"
             "  mathland make-cart suzy-measured.log -o measured.lnx\n"
             "  mathland run game.lnx --trace math --trace-format log --trace-file game.log\n"
             "  mathland make-cart game.log -o game-math.lnx\n",
    .run = run_make_cart,
};
