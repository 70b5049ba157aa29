#include "support/os/plain_open.h"

#ifdef _WIN32
#include "support/os/windows/win32.h"
#include <errno.h>

FILE *plain_open(const char *path)
{
    enum { LONGEST_WIDE_PATH = 32768 };
    wchar_t wide[LONGEST_WIDE_PATH];
    if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_WIDE_PATH))
        return _wfopen(wide, L"rb");
    errno = ENAMETOOLONG;
    return NULL;
}
#else
FILE *plain_open(const char *path)
{
    return fopen(path, "rb");
}
#endif
