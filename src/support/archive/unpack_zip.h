/* Finds the cart in a zip file, for unpack.c; and the files that came with it, for the page. */
#ifndef ARCHIVE_UNPACK_ZIP_H
#define ARCHIVE_UNPACK_ZIP_H

#include "support/os/array.h"
#include "support/os/file.h"

/* The caller frees image->data, even after a failure. */
bool unpack_zip(struct bytes file, const char *choice, struct bytes *image, char **choices,
                ml_error *error);

struct zip_member {
    char *name;
    struct bytes contents; /* its data is NULL unless it was wanted, and could be read */
};

struct zip_members {
    ARRAY_OF(struct zip_member);
};

/* Lists the files, and reads those with one of the extensions, such as ".c", up to
 * UNPACK_FILE_LIMIT in all. A damaged zip file has none. */
struct zip_members unpack_zip_members(struct bytes file, const char *const *extensions,
                                      size_t count);
void zip_members_free(struct zip_members *members);

#endif
