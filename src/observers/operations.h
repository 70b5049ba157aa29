/* Announces each operation of a console's math block, with the instruction that started it. */
#ifndef OBSERVERS_OPERATIONS_H
#define OBSERVERS_OPERATIONS_H

#include "suzy/math_inspect.h"
#include <mathland/lynx.h>

/* Called as each operation starts. It is an observer's callback: see lynx/observer.h. */
typedef void operation_handler(void *context, uint16_t place, const struct math_record *record);

struct operation_watch;

/* Free it before its console. */
struct operation_watch *operation_watch_new(ml_lynx *lynx, operation_handler *handler,
                                            void *context);
void operation_watch_free(struct operation_watch *watch);

#endif
