/* Reads the names, numbers and marks of one typed line, and says where a fault lies. */
#ifndef CALL_SCANNER_H
#define CALL_SCANNER_H

#include "core/base/compiler.h"
#include <mathland/lynx.h>

enum { SCANNER_NAME_SIZE = 208 };

/* Set `text` and `error`, and zero the rest. After a failure, `at` is the place of the fault. */
struct scanner {
    const char *text;
    size_t at;
    ml_error *error;
};

/* Passes over white space, and returns the character that follows, which is 0 at the end. */
char scanner_peek(struct scanner *scanner);
/* Each of these three takes what comes next only if it is what was asked for. */
bool scanner_take(struct scanner *scanner, const char *mark);
bool scanner_take_word(struct scanner *scanner, const char *word);
bool scanner_take_name(struct scanner *scanner, char name[SCANNER_NAME_SIZE]);

bool scanner_sees_number(struct scanner *scanner);
/* Decimal; or hexadecimal after $ or 0x; or binary after % or 0b. */
bool scanner_integer(struct scanner *scanner, uint64_t *value);

/* Both are always false. The second says "expected WHAT", and what it found instead. */
bool scanner_fail(struct scanner *scanner, size_t at, const char *format, ...) PRINTF_LIKE(3, 4);
bool scanner_expected(struct scanner *scanner, const char *what);

#endif
