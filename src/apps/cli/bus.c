/* mathland bus: prints a capture's cycles. */
#include "apps/cli/bus.h"

#include "support/os/file.h"
#include "tools/trace/writer.h"

struct bus_capture *open_capture(const struct arguments *arguments)
{
    struct channel_names names = {0};
    ml_error error;
    size_t position = 0;
    for (const char *text; (text = option_next(arguments, "--channel", &position));) {
        if (!channel_names_add(&names, text, &error)) {
            refuse_usage(arguments, "--channel: %s", error.message);
            return NULL;
        }
    }
    struct bus_capture *capture =
        capture_new(waveform_open(arguments->operands[0], &names, &error));
    if (!capture)
        complain(&error);
    return capture;
}

static enum status print_cycles(const struct arguments *arguments)
{
    struct bus_capture *capture = open_capture(arguments);
    if (!capture)
        return STATUS_UNUSABLE;
    struct trace_plan plan = {.format =
                                  option_given(arguments, "--json") ? TRACE_AS_JSON : TRACE_AS_TEXT,
                              .stream = stdout};
    bool any = false;
    for (struct bus_cycle cycle; capture_next(capture, &cycle);) {
        if (cycle.kind == CYCLE_IDLE)
            continue;
        any = true;
        trace_begin(&plan, cycle.end, "bus", "bus");
        cycle_describe(&plan, &cycle);
        if (!trace_end(&plan))
            break;
    }
    ml_error empty;
    file_error(&empty, arguments->operands[0], "it holds no whole cycle; check the channels");
    const ml_error *error = capture_error(capture) ? capture_error(capture) : any ? NULL : &empty;
    enum status status = error ? refuse(error) : STATUS_OK;
    capture_free(capture);
    return status;
}

const struct command bus_command = {
    .name = "bus",
    .operands = "CAPTURE",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Print the bus cycles in a logic analyser's capture",
    .options = (const struct command_option[]){CHANNEL_OPTION, {0}},
    .shared_options = TAKES_JSON,
    .notes = "A CAPTURE is a .dsl, .sr or .vcd file of RAS, CAS and A0 to A7 at a Lynx's RAM.\n"
             "'-' is a VCD on standard input. 'mathland compare' judges the cycles.\n\n"
             "Examples:\n"
             "  mathland bus lynx.dsl\n"
             "  mathland bus lynx.sr --channel RAS=D8 --channel CAS=D9 --json\n",
    .run = print_cycles,
};
