#include "program/symbols/far_labels.h"

#include "program/symbols/table.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define HEX_DIGITS "0123456789ABCDEFabcdef"

enum { FAR_ADDRESS_END = 1 << 24, BANK_SIZE = 1 << 16 };

struct far_reader {
    struct list labels;
    bool is_in_other_section;
};

void far_add(struct symbols *symbols, const char *name, int64_t value, enum symbol_kind kind,
             int64_t end)
{
    struct far_label *label = *name && value >= 0 && value < FAR_ADDRESS_END
                                  ? symbols_append(symbols, &symbols->far->labels, sizeof *label)
                                  : NULL;
    char safe[SYMBOL_NAME_LIMIT + 1];
    if (label)
        *label = (struct far_label){allocate_text("%s", text_safe(safe, sizeof safe, name)),
                                    (uint32_t)value,
                                    end > value && end <= FAR_ADDRESS_END ? (uint32_t)end : 0,
                                    kind == SYMBOL_LOCAL, kind == SYMBOL_CONSTANT};
}

bool far_read_label(struct symbols *symbols, char *line)
{
    struct far_reader *reader = symbols->far;
    if (*line == '[')
        reader->is_in_other_section = strncasecmp(line, "[labels]", strlen("[labels]")) != 0;
    if (*line == '[' || reader->is_in_other_section)
        return true;

    line[strcspn(line, ";")] = '\0';
    char *gap = line + strspn(line, HEX_DIGITS), *colon = *gap == ':' ? gap : NULL;
    gap += colon ? 1 + strspn(colon + 1, HEX_DIGITS) : 0;
    if (gap - line < 6 || gap - line > 9 || (*gap != ' ' && *gap != '\t') ||
        strpbrk(text_trim(gap), " \t="))
        return symbols_read_label(symbols, line);
    int64_t value = strtoll(line, NULL, 16);
    if (colon)
        value = value * BANK_SIZE + strtoll(colon + 1, NULL, 16);
    const char *name = text_trim(gap);
    /* asar numbers its nameless labels behind a colon, and no$sns marks data as ".byt:0010". */
    if (!strchr(name, ':') || strstr(name, "::"))
        symbols_add(symbols, name, value, SYMBOL_GLOBAL, 0);
    return true;
}

bool far_labels_load(const char *path, struct far_labels *labels, ml_error *error)
{
    struct far_reader reader = {0};
    struct bytes contents;
    *labels = (struct far_labels){0};
    if (!file_read(path, SYMBOL_FILE_LIMIT, &contents, error))
        return false;
    struct symbols *symbols = symbols_empty();
    symbols->far = &reader;
    bool read = symbols_read(symbols, contents.data, contents.size, path, error);
    symbols_free(symbols);
    free(contents.data);
    *labels =
        (struct far_labels){allocate_text("%s", path), reader.labels.items, reader.labels.count};
    if (read && labels->count == 0)
        read = file_error(error, path, "there are no labels in it");
    if (!read)
        far_labels_free(labels);
    return read;
}

bool far_labels_load_beside(const char *rom_path, struct far_labels *labels, ml_error *error)
{
    char *path = symbols_find_beside(rom_path);
    *labels = (struct far_labels){0};
    bool read = !path || far_labels_load(path, labels, error);
    free(path);
    return read;
}

void far_labels_free(struct far_labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        free(labels->items[i].name);
    free(labels->items);
    free(labels->path);
    *labels = (struct far_labels){0};
}
