#include "apps/mcp/manual.h"

#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include <stdlib.h>

static const char *name_of(const json_t *page)
{
    return json_string_value(json_object_get(page, "name"));
}

static void add_page(void *context, const char *name)
{
    json_t *pages = context;
    const char *extension = strrchr(name, '.');
    if (!extension || strcmp(extension, ".md") != 0 ||
        !consists_of(name, "abcdefghijklmnopqrstuvwxyz0123456789-."))
        return;
    size_t at = 0;
    while (at < json_array_size(pages) && strcmp(name_of(json_array_get(pages, at)), name) < 0)
        at++;
    json_array_insert_new(pages, at,
                          json_pack("{ss+ ss ss}", "uri", "mathland://manual/", name, "name", name,
                                    "mimeType", "text/markdown"));
}

json_t *manual_pages(void)
{
    json_t *pages = json_array();
    char *folder = installed_manual();
    folder_list(folder, add_page, pages);
    free(folder);
    return pages;
}

static json_t *read_page(const json_t *page)
{
    char *folder = installed_manual(), *path = allocate_text("%s/%s", folder, name_of(page));
    struct bytes text;
    ml_error error;
    json_t *contents = NULL;
    if (file_read(path, MIB, &text, &error)) {
        contents = json_pack("{sO sO ss}", "uri", json_object_get(page, "uri"), "mimeType",
                             json_object_get(page, "mimeType"), "text", (char *)text.data);
        free(text.data);
    }
    free(path);
    free(folder);
    return contents;
}

json_t *manual_page(const json_t *uri)
{
    json_t *pages = manual_pages(), *contents = NULL;
    for (size_t i = 0; i < json_array_size(pages) && !contents; i++)
        if (json_equal(json_object_get(json_array_get(pages, i), "uri"), uri))
            contents = read_page(json_array_get(pages, i));
    json_decref(pages);
    return contents;
}
