/* Help, made from the command table. */
#include "tools/debug/commands/commands.h"

#include "support/text/phrase.h"
#include <string.h>
#include <strings.h>

enum { LINE_WIDTH = 79, GROUP_COLUMN = 13 };

static void show_summary(const struct shell *shell, const struct shell_command *command)
{
    say(shell, "  %-21s%s", command->name, command->summary);
}

static void show_names(const struct shell *shell, const struct command_group *group)
{
    char line[2 * LINE_WIDTH];
    snprintf(line, sizeof line, "%-*s", GROUP_COLUMN, group->name);
    for (const struct shell_command *at = group->commands; at->name; at++) {
        if (strlen(line) + strlen(at->name) + 2 > LINE_WIDTH) {
            say(shell, "%s", line);
            snprintf(line, sizeof line, "%*s", GROUP_COLUMN, "");
        }
        phrase_add(&(struct phrase){line, sizeof line, " "}, "%s%s", at->name,
                   at[1].name ? "," : "");
    }
    say(shell, "%s", line);
}

static void show_overview(const struct shell *shell)
{
    for (size_t i = 0; command_group_item(i); i++)
        show_names(shell, command_group_item(i));
    say_lines(
        shell,
        "\n'help GROUP', 'help COMMAND' and 'help all' say more. A command may be shortened.\n"
        "Tab completes, Enter repeats a step, and Ctrl-C stops the program.\n");
}

static void show_group(const struct shell *shell, const struct command_group *group)
{
    say(shell, "%s:", group->summary);
    for (const struct shell_command *at = group->commands; at->name; at++)
        show_summary(shell, at);
}

static void show_command(const struct shell *shell, const struct shell_command *command)
{
    say(shell, "Usage: %s%s%s", command->name, *command->usage ? " " : "", command->usage);
    say(shell, "%s.", command->summary);
    if (command->details)
        say_lines(shell, command->details);

    char aliases[LINE_WIDTH] = "";
    const char *list = command->aliases, *alias;
    for (size_t length; list && (length = next_word(&list, &alias)) > 0;)
        phrase_add(&(struct phrase){aliases, sizeof aliases, ", "}, "%.*s", (int)length, alias);
    for (char *colon; (colon = strchr(aliases, ':'));)
        *colon = ' ';
    if (*aliases)
        say(shell, "Also written: %s", aliases);
}

static void show_family(const struct shell *shell, const char *family)
{
    size_t length;
    for (size_t i = 0; command_item(i); i++)
        if (command_next_word(command_item(i), family, &length))
            show_summary(shell, command_item(i));
}

static const char expression_help[] =
    "Expressions have C's operators, and these terms:\n"
    "  10  $1F  0x1F  %101  0b101   numbers, and 'c'; 010 and an address's first are hexadecimal\n"
    "  A X Y S P PC, N V D I Z C    the CPU's registers and flags; also $a, $x, $pc...\n"
    "  ABCD EFGH JKLM NP, AB CD...  math groups\n"
    "  ab_negative  cd_negative     the sign latches\n"
    "  signed_mode  accumulate      the math block's modes\n"
    "  busy  overflow  last_carry   its flags, with unsafe\n"
    "  MATHA  SPRSYS  TIM0CNT...    what a hardware register reads as; &MATHA is its address\n"
    "  count  main::loop            a label's address\n"
    "  [ADDRESS]  or  *ADDRESS      the byte there\n"
    "  {ADDRESS}  long(ADDRESS)     the 16 or 32 bits there\n"
    "  signed(E)  <E  >E            two's complement; low byte; high byte\n"
    "  abs min max isqrt            functions\n"
    "  $t                           a variable of your own, made by: set $t = ticks\n"
    "  ticks  frames                the time since power-on\n"
    "  address  old  value          in a watchpoint's condition: what was touched\n"
    "In C there are also variables, a[i], s.m, p->m, *p, &v, (TYPE)E, sizeof, enumeration\n"
    "constants, macros, f(1, 2), FILE::name and FUNCTION::name. print/8.8 shows fixed point.\n";

static bool help(struct shell *shell, char *topic)
{
    bool all = strcasecmp(topic, "all") == 0, found = false;
    struct lookup lookup = command_look_up(topic);
    for (size_t i = 0; command_group_item(i) && strcmp(lookup.name, topic) != 0; i++) {
        if (all || strcasecmp(topic, command_group_item(i)->name) == 0) {
            show_group(shell, command_group_item(i));
            found = true;
        }
    }
    if (found)
        return true;
    if (*topic == '\0') {
        show_overview(shell);
    } else if (strlen(topic) >= 4 && strncasecmp(topic, "expressions", strlen(topic)) == 0) {
        say_lines(shell, expression_help);
    } else if (*lookup.rest) {
        return command_explain(&lookup, &shell->error);
    } else {
        if (lookup.command)
            show_command(shell, lookup.command);
        show_family(shell, lookup.name);
    }
    return true;
}

static bool info(struct shell *shell)
{
    show_family(shell, "info");
    return true;
}

static bool complete(struct shell *shell, char *line)
{
    struct completions found = shell_complete(shell, line);
    for (size_t i = 0; i < found.count; i++)
        say(shell, "%.*s%s", (int)found.start, line, found.words[i]);
    completions_free(&found);
    return true;
}

static const struct shell_command commands[] = {
    {"help", "[COMMAND | GROUP | expressions | all]", "Explain the commands", .run = help,
     .argument = TAKES_COMMAND, .aliases = "h", .keywords = "all expressions"},
    {"info", "", "List the views", .act = info, .aliases = "i"},
    {"complete", "LINE", "List what Tab would offer at the end of a line", .run = complete,
     .argument = TAKES_TEXT},
    {0},
};

const struct command_group help_commands = {"help", "Finding your way", commands};
