/* For a module that another program loads. The `mathland` program has a manifest that makes all
 * of Windows take UTF-8, but a module cannot. It needs only libc. */
#ifndef OS_PLAIN_OPEN_H
#define OS_PLAIN_OPEN_H

#include <stdio.h>

/* As fopen with "rb", for a path in UTF-8. */
FILE *plain_open(const char *path);

#endif
