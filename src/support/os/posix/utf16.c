#include "support/os/utf16.h"

#include <errno.h>
#include <iconv.h>

bool utf16_to_utf8(const uint8_t *wide, size_t *left, bool big_endian, uint8_t *out, size_t *size)
{
    iconv_t converter = iconv_open("UTF-8", big_endian ? "UTF-16BE" : "UTF-16LE");
    if ((intptr_t)converter == -1)
        return false;
    char *from = (char *)wide, *to = (char *)out;
    size_t room = *left * UTF16_GROWTH;
    bool ok = iconv(converter, &from, left, &to, &room) != (size_t)-1 || errno == EINVAL;
    iconv_close(converter);
    *size = (size_t)(to - (char *)out);
    return ok;
}
