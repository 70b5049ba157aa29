/* mathland dap: the debugger, for an editor to start. */
#include "apps/cli/command.h"

#include "apps/dap/server.h"
#include "support/os/terminal.h"
#include "support/text/json.h"
#include "support/text/message.h"

static enum status serve(const struct arguments *arguments)
{
    if (option_given(arguments, "--schema")) {
        json_print_line(dap_launch_schema());
        return STATUS_OK;
    }
    if (is_terminal(stdin))
        tell_user("this waits for an editor's messages; to debug by hand, use 'mathland debug'");
    interrupt_catch();
    return dap_serve() ? STATUS_OK : STATUS_UNUSABLE;
}

const struct command dap_command = {
    .name = "dap",
    .operands = "",
    .summary = "Serve the debugger to an editor, such as VS Code",
    .options =
        (const struct command_option[]){
            {"--schema", .help = "print the launch options as a JSON Schema, and leave"}, {0}},
    .notes =
        "It speaks the Debug Adapter Protocol on standard input and output. The editor starts\n"
        "it, and names the cart and the console's options in its launch configuration.\n",
    .run = serve,
};
