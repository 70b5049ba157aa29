/* The operations of a console's math block, each with the instruction that started it: as they
 * happen, and as a history. */
#ifndef HISTORY_OPERATIONS_H
#define HISTORY_OPERATIONS_H

#include "core/suzy/math_inspect.h"
#include <mathland/lynx.h>

/* Called as each operation starts. It is an observer's callback: see lynx/observer.h. */
typedef void operation_handler(void *context, uint16_t place, const struct math_record *record);

struct operation_watch;

/* Free it before its console. */
struct operation_watch *operation_watch_new(ml_lynx *lynx, operation_handler *handler,
                                            void *context);
void operation_watch_free(struct operation_watch *watch);

/* The latest operations */

enum { MATH_HISTORY_LENGTH = 256 };

struct math_entry {
    uint64_t number; /* from 1 */
    uint16_t place;  /* the address of the instruction that wrote A or E */
    struct math_record record;
    unsigned overlay; /* for symbols_view; 0 unless the caller sets it */
};

/* Starts zeroed. It has no pointers, so that a snapshot can copy it. */
struct math_history {
    uint64_t total;
    struct math_entry ring[MATH_HISTORY_LENGTH];
};

struct math_entry *math_history_add(struct math_history *history, uint16_t place,
                                    const struct math_record *record);
/* Age 0 is the running or latest operation. NULL past the oldest that is kept. */
const struct math_entry *math_history_item(const struct math_history *history, size_t age);

#endif
