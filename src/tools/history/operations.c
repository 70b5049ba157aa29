#include "tools/history/operations.h"

#include "core/lynx/inspect.h"
#include "support/os/memory.h"
#include <stdlib.h>

struct operation_watch {
    ml_lynx *lynx;
    operation_handler *handler;
    void *context;
    struct observer observer;
    uint8_t watched[ML_RAM_SIZE];
};

static void after_write(void *context, const struct bus_access *access)
{
    struct operation_watch *watch = context;
    const struct ml_suzy_math *math = &inspect_machine(watch->lynx)->suzy.math;
    /* The write may have gone to RAM, or been ignored as a QbertRoot. */
    if (math->operation.started != access->tick)
        return;
    struct math_record record = math_record(math);
    watch->handler(watch->context, access->instruction, &record);
}

struct operation_watch *operation_watch_new(ml_lynx *lynx, operation_handler *handler,
                                            void *context)
{
    struct operation_watch *watch = allocate(1, sizeof *watch);
    watch->lynx = lynx;
    watch->handler = handler;
    watch->context = context;
    watch->watched[ML_MATHA] = watch->watched[ML_MATHE] = CPU_CYCLE_WRITE;
    watch->observer =
        (struct observer){.context = watch, .watched = watch->watched, .access = after_write};
    observer_add(lynx, &watch->observer);
    return watch;
}

void operation_watch_free(struct operation_watch *watch)
{
    if (watch)
        observer_remove(watch->lynx, &watch->observer);
    free(watch);
}

struct math_entry *math_history_add(struct math_history *history, uint16_t place,
                                    const struct math_record *record)
{
    struct math_entry *entry = &history->ring[history->total++ % MATH_HISTORY_LENGTH];
    *entry = (struct math_entry){history->total, place, *record, 0};
    return entry;
}

const struct math_entry *math_history_item(const struct math_history *history, size_t age)
{
    if (age >= history->total || age >= MATH_HISTORY_LENGTH)
        return NULL;
    return &history->ring[(history->total - 1 - age) % MATH_HISTORY_LENGTH];
}
