/* Reads a cart's image from a plain, gzip or zip file. The content decides which it is.
 *
 * In a zip file the cart is found among folders and other files. If there are several,
 * ARCHIVE.zip:NAME chooses one, by its path, its file name or its number in the list. */
#ifndef SESSION_UNPACK_H
#define SESSION_UNPACK_H

#include "os/file.h"

enum { UNPACK_FILE_LIMIT = 64 * MIB, UNPACK_ENTRY_LIMIT = 4096 };

/* An error's message starts with the file's name. A list of carts to choose from is too long for a
 * message, and goes to standard error first. */
bool unpack_cart(const char *path, struct bytes *image, ml_error *error);
/* The same for a file that has been read. `choice` may be NULL; the message names no file. */
bool unpack_bytes(struct bytes file, const char *choice, struct bytes *image, ml_error *error);
/* `path` without any ":NAME". The caller frees the result. */
char *unpack_file_path(const char *path);

#endif
