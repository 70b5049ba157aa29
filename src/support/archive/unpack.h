/* Reads a cart's image from a plain, gzip or zip file. The content decides which it is.
 *
 * In a zip file the cart is found among folders and other files. If there are several,
 * ARCHIVE.zip:NAME chooses one, by its path, its file name or its number in the list. */
#ifndef ARCHIVE_UNPACK_H
#define ARCHIVE_UNPACK_H

#include "support/os/file.h"

enum { UNPACK_FILE_LIMIT = 64 * MIB, UNPACK_ENTRY_LIMIT = 4096 };

/* An error's message starts with the file's name. If it asks for a choice, *choices becomes the
 * numbered list of carts, as safe text for the caller to show and free; otherwise NULL. `choices`
 * may itself be NULL. */
bool unpack_image(const char *path, struct bytes *image, char **choices, ml_error *error);
/* The same for a file that has been read. `choice` may be NULL; the message names no file. */
bool unpack_contents(struct bytes file, const char *choice, struct bytes *image, char **choices,
                     ml_error *error);
/* `path` without any ":NAME". The caller frees the result. */
char *unpack_file_path(const char *path);

#endif
