/* MinGW has no iconv, and Debian no source of one for it. Windows has a call of its own. */
#include "support/os/utf16.h"

#include "support/os/memory.h"
#include "support/os/windows/win32.h"
#include <stdlib.h>

bool utf16_to_utf8(const uint8_t *wide, size_t *left, bool big_endian, uint8_t *out, size_t *size)
{
    size_t count = *left / 2;
    wchar_t *units = allocate(count, sizeof *units);
    for (size_t i = 0; i < count; i++)
        units[i] = MAKEWORD(wide[2 * i + big_endian], wide[2 * i + !big_endian]);
    if (count && IS_HIGH_SURROGATE(units[count - 1]))
        count--;
    *size = (size_t)WideCharToMultiByte(CP_UTF8, WC_ERR_INVALID_CHARS, units, (int)count,
                                        (char *)out, (int)*left * UTF16_GROWTH, NULL, NULL);
    *left -= 2 * count;
    free(units);
    return *size || !count;
}
