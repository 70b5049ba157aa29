/* Runs the input as a program, with everything watching; and reads it as a list of traces. */
#include "harness/console.h"
#include "tools/check/check_report.h"
#include "tools/check/finding_print.h"
#include "tools/check/hazards.h"
#include "tools/run/debug_port.h"
#include "tools/trace/trace.h"
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PROGRAM = 1024, TICKS = 20000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void print_line(void *stream, const char *line)
{
    fputs(line, stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || size > LONGEST_PROGRAM)
        return 0;
    FILE *sink = fopen("/dev/null", "w");
    struct trace_plan plan = {.stream = sink};
    char *kinds = strndup((const char *)data, size);
    if (!trace_parse(kinds, NULL, &plan, NULL))
        plan.kinds = TRACE_MATH;
    plan.format = size % 3;

    struct test_console console = test_console_new(data, size, ML_LYNX_2);
    struct hazard_check *check = hazard_check_new(console.lynx, NULL, NULL);
    struct debug_port *port = debug_port_new(console.lynx, print_line, sink);
    struct trace *trace = trace_new(console.lynx, &plan);
    test_run_for(console.lynx, TICKS);
    check_print(sink, check);
    json_decref(findings_json(hazard_check_findings(check), FINDING_HAZARD, NULL));

    trace_free(trace);
    debug_port_free(port);
    hazard_check_free(check);
    test_console_free(console);
    free(kinds);
    fclose(sink);
    return 0;
}
