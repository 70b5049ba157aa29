/* Finds the cart in a zip file. For unpack.c. */
#ifndef ARCHIVE_UNPACK_ZIP_H
#define ARCHIVE_UNPACK_ZIP_H

#include "support/os/file.h"

/* The caller frees image->data, even after a failure. */
bool unpack_zip(struct bytes file, const char *choice, struct bytes *image, char **choices,
                ml_error *error);

#endif
