#include "program/call/start.h"

#include "core/base/ticks.h"
#include "core/lynx/inspect.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum {
    FIRST_LOADER_PAGE = 0x02,
    BOOT_ROM_START = 0xFE00,
    CART_PORT_0 = 0xFCB2,
    CART_PORT_1 = 0xFCB3,
    REST_TICKS = ML_TICKS_PER_SECOND / 2,
    LONGEST_LOADING_TICKS = 20 * ML_TICKS_PER_SECOND,
};

/* A stage is code that the stage before it has loaded. The boot ROM is stage 0. */
struct loading {
    ml_lynx *lynx;
    unsigned stage;
    uint64_t stage_began, cart_read_at;
    bool fresh[ML_RAM_SIZE]; /* written in this stage, after a read of the cart */
    uint8_t watched[ML_RAM_SIZE];

    bool has_address, loader_ran_there, finished;
    uint16_t address;
    uint64_t replaced_at;
};

static void finish(struct loading *loading)
{
    loading->finished = true;
    ml_lynx_stop(loading->lynx);
}

static void see_arrival(void *context, uint16_t address)
{
    struct loading *loading = context;
    if (loading->fresh[address] && (loading->stage > 0 || address >> 8 == FIRST_LOADER_PAGE)) {
        loading->stage++;
        loading->stage_began = ml_lynx_ticks(loading->lynx);
        memset(loading->fresh, false, sizeof loading->fresh);
    }
    loading->loader_ran_there |= loading->stage == 1 && address == loading->address;
    if (loading->has_address && loading->stage > 1 && !loading->loader_ran_there)
        finish(loading);
}

static void see_access(void *context, const struct bus_access *access)
{
    struct loading *loading = context;
    if (access->kind == CPU_CYCLE_READ) {
        loading->cart_read_at = access->tick;
        return;
    }
    if (loading->cart_read_at <= loading->stage_began)
        return;
    loading->fresh[access->address] = true;
    if (loading->has_address && loading->loader_ran_there && access->address == loading->address) {
        loading->replaced_at = access->tick;
        finish(loading);
    }
}

static void follow(struct loading *loading)
{
    ml_lynx *lynx = loading->lynx;
    size_t size = ml_lynx_state_size(lynx);
    void *state = allocate(size, 1);
    ml_lynx_save_state(lynx, state, size, NULL);
    memset(loading->watched, CPU_WATCH_ARRIVAL | CPU_CYCLE_WRITE, CPU_DECODED_START);
    loading->watched[CART_PORT_0] = loading->watched[CART_PORT_1] = CPU_CYCLE_READ;
    struct observer observer = {.context = loading,
                                .watched = loading->watched,
                                .arrival = see_arrival,
                                .access = see_access};
    observer_add(lynx, &observer);
    /* A console's own boot ROM leaves the cart alone for long while it decrypts. */
    while (!loading->finished && ml_lynx_ticks(lynx) < LONGEST_LOADING_TICKS &&
           (loading->stage == 0 || ml_lynx_registers(lynx).pc >= BOOT_ROM_START ||
            ml_lynx_ticks(lynx) < later(loading->cart_read_at, loading->stage_began) + REST_TICKS))
        ml_lynx_run_frame(lynx);
    observer_remove(lynx, &observer);
    ml_lynx_load_state(lynx, state, size, NULL);
    free(state);
}

static uint64_t find_tick(ml_lynx *lynx, bool has_address, uint16_t address)
{
    if (ml_lynx_registers(lynx).pc < BOOT_ROM_START) /* a RAM program, which has no loader */
        return 0;
    struct loading *loading = allocate(1, sizeof *loading);
    loading->lynx = lynx;
    loading->has_address = has_address;
    loading->address = address;
    follow(loading);
    uint64_t tick = has_address ? loading->replaced_at : loading->stage_began;
    free(loading);
    return tick;
}

uint64_t program_start_tick(ml_lynx *lynx)
{
    return find_tick(lynx, false, 0);
}

uint64_t loader_leaves_tick(ml_lynx *lynx, uint16_t address)
{
    return address >> 8 == FIRST_LOADER_PAGE ? find_tick(lynx, true, address) : 0;
}
