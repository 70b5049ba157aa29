/* What the files of this folder share. */
#ifndef OS_WINDOWS_WIN32_H
#define OS_WINDOWS_WIN32_H

#define WIN32_LEAN_AND_MEAN
#include <stdbool.h>
#include <windows.h>

enum { LONGEST_PATH = 3 * 32768 }; /* in bytes of UTF-8 */

HANDLE handle_of(int file);
/* Whether a key is waiting, or the line editor has a line. */
bool console_has_input(HANDLE console);

#endif
