/* Completion of commands, symbols and file names. */
#include "tools/debug/commands/commands.h"

#include "support/os/array.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

struct collector {
    ARRAY(char *) words;
    const char *typed;
};

static void offer(struct collector *collector, const char *word, size_t length, const char *ending)
{
    size_t typed_length = strlen(collector->typed);
    if (length < typed_length || strncmp(word, collector->typed, typed_length) != 0)
        return;
    *array_add(&collector->words) = allocate_text("%.*s%s", (int)length, word, ending);
}

static void offer_name(struct collector *collector, const char *name)
{
    if (name)
        offer(collector, name, strlen(name), "");
}

static void offer_members(struct collector *collector, const char *family)
{
    size_t length;
    for (size_t i = 0; command_item(i); i++) {
        const char *word = command_next_word(command_item(i), family, &length);
        if (word)
            offer(collector, word, length, "");
    }
}

static void offer_keywords(struct collector *collector, const char *list)
{
    const char *word;
    for (size_t length; list && (length = next_word(&list, &word)) > 0;)
        offer(collector, word, length, "");
}

static void offer_symbols(struct collector *collector, const struct symbols *symbols)
{
    bool wants_locals = strpbrk(collector->typed, ":@");
    bool as_c_name = collector->typed[0] != '\0' && collector->typed[0] != '_';
    for (size_t i = 0; i < symbols_count(symbols); i++) {
        const char *name = symbols_item(symbols, i)->name;
        if (wants_locals || !strpbrk(name, ":@"))
            offer_name(collector, name + (as_c_name && name[0] == '_'));
    }
}

static void offer_registers(struct collector *collector)
{
    for (size_t i = 0; variable_item(i); i++)
        offer_name(collector, variable_item(i)->name);
    for (unsigned address = CPU_DECODED_START; address < ML_RAM_SIZE; address++)
        offer_name(collector, hardware_register_name((uint16_t)address));
}

static void offer_sources(struct collector *collector, const struct symbols *symbols)
{
    const char *path;
    for (size_t i = 0; (path = symbols_source_file(symbols, i)); i++)
        offer(collector, path_base(path), strlen(path_base(path)), ":");
}

struct file_search {
    struct collector *collector;
    char *folder; /* as typed */
};

static void offer_file(void *context, const char *name)
{
    const struct file_search *search = context;
    if (name[0] == '.' && path_base(search->collector->typed)[0] != '.')
        return;
    char *word = allocate_text("%s%s", search->folder, name), *path = read_path(word);
    offer(search->collector, word, strlen(word), file_look(path).kind == PATH_FOLDER ? "/" : "");
    free(path);
    free(word);
}

static void offer_files(struct collector *collector)
{
    const char *typed = collector->typed;
    struct file_search search = {collector,
                                 allocate_text("%.*s", (int)(path_base(typed) - typed), typed)};
    char *folder = read_path(search.folder);
    folder_list(*folder ? folder : ".", offer_file, &search);
    free(folder);
    free(search.folder);
}

static void offer_locals(struct collector *collector, const struct shell *shell)
{
    struct scope scope = debugger_scope(shell->debugger);
    for (enum c_variable_set set = C_ARGUMENTS; set <= C_LOCALS; set++) {
        struct c_variables variables = c_variables(&scope, set);
        for (size_t i = 0; i < variables.count; i++)
            offer_name(collector, variables.items[i].name);
        free(variables.items);
    }
}

static void offer_arguments(struct collector *collector, const struct shell *shell,
                            const struct lookup *lookup)
{
    enum argument argument = lookup->command->argument;
    offer_keywords(collector, lookup->command->keywords);
    if (argument == TAKES_EXPRESSION || argument == TAKES_LOCATION)
        offer_symbols(collector, shell->session->symbols);
    if (argument == TAKES_EXPRESSION)
        offer_locals(collector, shell);
    if (argument == TAKES_EXPRESSION || (argument == TAKES_LOCATION && *lookup->rest))
        offer_registers(collector);
    else if (argument == TAKES_LOCATION)
        offer_sources(collector, shell->session->symbols);
    if (argument != TAKES_COMMAND)
        return;
    struct lookup topic = command_look_up(lookup->rest);
    if (!*topic.rest)
        offer_members(collector, topic.name);
    for (size_t i = 0; !*lookup->rest && command_group_item(i); i++)
        offer_name(collector, command_group_item(i)->name);
}

static int compare_words(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static void sort_and_merge(struct completions *found)
{
    size_t kept = 0;
    if (found->count > 0)
        qsort(found->words, found->count, sizeof *found->words, compare_words);
    for (size_t i = 0; i < found->count; i++) {
        if (kept > 0 && strcmp(found->words[kept - 1], found->words[i]) == 0)
            free(found->words[i]);
        else
            found->words[kept++] = found->words[i];
    }
    found->count = kept;
}

/* Where the last word starts, given the characters that end one. */
static size_t last_word(const char *line, const char *separators)
{
    size_t start = strlen(line);
    while (start > 0 && !strchr(separators, line[start - 1]))
        start--;
    return start;
}

struct completions shell_complete(const struct shell *shell, const char *line)
{
    size_t start = last_word(line, " \t");
    char *before = allocate_text("%.*s", (int)start, line);
    struct lookup lookup = command_look_up(before);
    enum argument argument = lookup.command ? lookup.command->argument : TAKES_NOTHING;
    if (argument == TAKES_FILE)
        start = (size_t)(lookup.rest - before);
    else if (argument == TAKES_EXPRESSION || argument == TAKES_LOCATION)
        start = last_word(line, " \t+-*/%&|^~!<>=,()[]{}");

    struct collector collector = {.typed = line + start};
    if (!*lookup.rest)
        offer_members(&collector, lookup.name);
    if (argument == TAKES_FILE)
        offer_files(&collector);
    else if (lookup.command)
        offer_arguments(&collector, shell, &lookup);
    free(before);
    struct completions found = {start, collector.words.items, collector.words.count};
    sort_and_merge(&found);
    return found;
}

void completions_free(struct completions *completions)
{
    for (size_t i = 0; i < completions->count; i++)
        free(completions->words[i]);
    free(completions->words);
}
