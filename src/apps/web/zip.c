/* The symbols and sources that come in a zip file. */
#include "apps/web/web.h"

#include "apps/web/request.h"
#include "support/archive/unpack.h"
#include "support/archive/unpack_zip.h"
#include "support/os/memory.h"

#include <stdlib.h>

/* A member's own name could lead anywhere, so each is written under its number. */
char *web_unzip(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL), *list = json_array();
    size_t count;
    const char **extensions = request_texts(request, "extensions", &count);
    struct zip_members members = {0};
    struct bytes file;
    if (file_read(optional_text(request, "zip"), UNPACK_FILE_LIMIT, &file, NULL)) {
        members = unpack_zip_members(file, extensions, count);
        free(file.data);
    }
    for (size_t i = 0; i < members.count; i++) {
        const struct zip_member *member = &members.items[i];
        char *path = allocate_text("%s/%zu", optional_text(request, "folder"), i);
        bool written = member->contents.data &&
                       file_write(path, member->contents.data, member->contents.size, NULL);
        json_array_append_new(list, json_pack("{so ss?}", "name", json_safe_text(member->name),
                                              "path", written ? path : NULL));
        free(path);
    }
    zip_members_free(&members);
    free(extensions);
    json_decref(request);
    return answer_with(list);
}
