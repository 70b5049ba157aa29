/* Any lines as commands, expressions included, and as text to complete. Commands that would touch
 * files are left out. */
#include "harness/console.h"
#include "program/symbols/symbols.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "tools/debug/commands/commands.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { RUN_TICKS = 20000, PATIENCE = 3000 };

/* Calls a routine that multiplies, for ever. */
static const uint8_t program[] = {
    0x20, 0x07, 0x02, /* main:   jsr square */
    0xE6, 0x80,       /*         inc count  */
    0x80, 0xF9,       /*         bra main   */
    0xA5, 0x80,       /* square: lda count  */
    0x8D, 0x52, 0xFC, /*         sta MATHD  */
    0x8D, 0x55, 0xFC, /*         sta MATHA  */
    0x60,             /*         rts        */
};

static const char debug_file[] = "version major=2,minor=0\n"
                                 "file id=0,name=\"fuzz.c\"\n"
                                 "line id=0,file=0,line=3,type=1,span=0\n"
                                 "line id=1,file=0,line=8,span=1\n"
                                 "seg id=0,name=\"CODE\",start=0x200,size=16,ooffs=0\n"
                                 "span id=0,seg=0,start=0,size=7\n"
                                 "span id=1,seg=0,start=7,size=5\n"
                                 "sym id=0,name=\"_main\",val=0x200,seg=0,type=lab\n"
                                 "sym id=1,name=\"square\",val=0x207,seg=0,type=lab\n"
                                 "sym id=2,name=\"count\",val=0x80,type=lab\n";

/* Stands for Ctrl-C, which a user would press on a step count of millions. */
static bool out_of_patience(void *context)
{
    unsigned *asked = context;
    return ++*asked > PATIENCE;
}

static void check_line(void *context, const char *line, bool is_complaint)
{
    (void)context, (void)is_complaint;
    if (strpbrk(line, "\n\r\033"))
        abort();
}

static void try_line(struct shell *shell, const char *line)
{
    const struct shell_command *command = command_look_up(line).command;
    if (command && (command->argument == TAKES_FILE || strcmp(command->name, "reload") == 0))
        return;
    struct completions completions = shell_complete(shell, line);
    completions_free(&completions);
    shell_run_typed(shell, line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct test_console console = test_console_new(program, sizeof program, ML_LYNX_2);
    struct session session = {
        .cart = console.cart,
        .lynx = console.lynx,
        .files = guard_new(),
        .symbols = symbols_parse(NULL, debug_file, strlen(debug_file), "fuzz.dbg", NULL),
    };
    unsigned asked = 0;
    struct debug_settings settings = {MIB, RUN_TICKS,
                                      .host = {&asked, .interrupted = out_of_patience}};
    struct debugger *debugger = debugger_new(&session, &settings);
    struct shell *shell = shell_new(debugger, check_line, NULL);

    char *text = allocate_text("%.*s", (int)size, size ? (const char *)data : "");
    for (char *rest = text, *line; (line = strsep(&rest, "\n"));)
        try_line(shell, line);

    free(text);
    shell_free(shell);
    debugger_free(debugger);
    guard_free(session.files);
    symbols_free(session.symbols);
    test_console_free(console);
    return 0;
}
