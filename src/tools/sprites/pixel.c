#include "tools/sprites/pixel.h"

#include "support/os/memory.h"
#include "tools/sprites/tracing.h"
#include <stdlib.h>

/* A byte holds two pixels, so the CPU plots one by reading the byte and writing the other back.
 * That does not count as drawing the other. This allows for a few instructions in between. */
enum { LONGEST_PLOT_TICKS = 400 };

struct pixel_watch {
    ml_lynx *lynx;
    const struct machine *machine;
    struct observer observer;
    struct scan scan;
    struct pixel_origin origin;
    unsigned pen_written;

    uint64_t kept_until; /* by a CPU that has read the byte */
    unsigned pen_read;
    bool step_paints;

    uint8_t watched[ML_RAM_SIZE];
    struct tracing_paper paper;
};

static unsigned present_pen(const struct pixel_watch *watch)
{
    return pen_in_byte(watch->machine->ram[watch->origin.address], watch->scan.ram_pixel);
}

/* Returns whether the write came in time for the display. */
static bool note_write(struct pixel_watch *watch, enum pixel_author author, uint64_t tick)
{
    const struct scan *scan = &watch->scan;
    if (tick > scan->read || (tick >= scan->due && present_pen(watch) != scan->pen))
        return false;
    watch->origin.author = author;
    watch->origin.tick = tick;
    watch->pen_written = present_pen(watch);
    return true;
}

static void see_access(void *context, const struct bus_access *access)
{
    struct pixel_watch *watch = context;
    if (machine_reaches_suzy(watch->machine, access->address) ||
        machine_reaches_mikey(watch->machine, access->address) || access->address == MAPCTL_ADDRESS)
        return;
    if (access->kind == CPU_CYCLE_READ) {
        watch->kept_until = access->tick + LONGEST_PLOT_TICKS;
        watch->pen_read = present_pen(watch);
        return;
    }
    bool is_kept = access->tick <= watch->kept_until && present_pen(watch) == watch->pen_read;
    watch->kept_until = 0;
    if (!is_kept && note_write(watch, PIXEL_BY_CPU, access->tick))
        watch->origin.instruction = access->instruction;
}

/* The pixel's place in the present line of a buffer: ML_SCREEN_WIDTH or more if it is not there. */
static unsigned place_in_line(const struct pixel_watch *watch, enum sprite_register base)
{
    const uint16_t *registers = watch->machine->suzy.math.cells;
    unsigned line = registers[base] + registers[SPR_SPRVPOS] * (unsigned)LINE_BYTES;
    return (watch->scan.ram_pixel - 2 * line) % (2 * ML_RAM_SIZE);
}

static void see_step(void *context)
{
    struct pixel_watch *watch = context;
    unsigned video = place_in_line(watch, SPR_VIDBAS);
    unsigned collisions = place_in_line(watch, SPR_COLLBAS);
    watch->step_paints = false;
    if (video >= ML_SCREEN_WIDTH && collisions >= ML_SCREEN_WIDTH)
        return;
    struct engine_copy engine = engine_copy_of(watch->machine);
    struct traced_row row;
    watch->step_paints = trace_step(&watch->paper, &engine, watch->machine->ram, &row) &&
                         ((video < ML_SCREEN_WIDTH && row.pens[video] != NO_PEN) ||
                          (collisions < ML_SCREEN_WIDTH && row.numbers[collisions] != NO_PEN));
}

static void see_sprite_access(void *context, uint16_t first, unsigned count, bool write)
{
    struct pixel_watch *watch = context;
    const struct suzy *suzy = &watch->machine->suzy;
    bool is_depository = is_between_sprites(&suzy->sprites);
    if (write && (uint16_t)(watch->origin.address - first) < count &&
        (watch->step_paints || is_depository) &&
        note_write(watch, PIXEL_BY_SPRITE, watch->machine->cpu.now))
        watch->origin.scb = suzy->math.cells[SPR_SCBADR];
}

struct pixel_watch *pixel_watch_new(ml_lynx *lynx, const struct scan *scan)
{
    struct pixel_watch *watch = allocate(1, sizeof *watch);
    watch->lynx = lynx;
    watch->machine = inspect_machine(lynx);
    watch->scan = *scan;
    watch->origin = (struct pixel_origin){.address = (uint16_t)(scan->ram_pixel / 2), scan->pen};
    watch->watched[watch->origin.address] = CPU_CYCLE_READ | CPU_CYCLE_WRITE;
    watch->observer = (struct observer){
        .context = watch,
        .watched = watch->watched,
        .access = see_access,
        .sprite_step = see_step,
        .sprite_access = see_sprite_access,
    };
    observer_add(lynx, &watch->observer);
    return watch;
}

struct pixel_origin pixel_watch_finish(struct pixel_watch *watch)
{
    struct pixel_origin origin = watch->origin;
    if (origin.author != PIXEL_UNWRITTEN && watch->pen_written != origin.pen)
        origin.author = PIXEL_BY_USER;
    observer_remove(watch->lynx, &watch->observer);
    free(watch);
    return origin;
}
