#include "tools/sprites/scan.h"

#include "support/media/rotation.h"

void area_include(struct area *area, int x, int y)
{
    if (area->width == 0)
        *area = (struct area){x, y, 1, 1};
    int right = area->left + area->width, bottom = area->top + area->height;
    area->left = x < area->left ? x : area->left;
    area->top = y < area->top ? y : area->top;
    area->width = (x < right ? right : x + 1) - area->left;
    area->height = (y < bottom ? bottom : y + 1) - area->top;
}

struct screen_buffer screen_on_show(const struct machine *machine, ml_rotation rotation)
{
    const struct display *display = &machine->mikey.display;
    bool flipped = display->control & DISPCTL_FLIP;
    return (struct screen_buffer){display_byte_address(display, flipped ? SCREEN_BYTES - 1 : 0),
                                  flipped, rotation};
}

struct screen_buffer screen_of_suzy(const ml_lynx *lynx, enum sprite_register base)
{
    const struct machine *machine = inspect_machine(lynx);
    struct screen_buffer screen = screen_on_show(machine, ml_cart_rotation(inspect_cart(lynx)));
    screen.address = machine->suzy.math.cells[base];
    return screen;
}

/* Turns a picture of this width and height anticlockwise. */
static struct area turn(struct area area, unsigned quarters, int width, int height)
{
    for (unsigned i = 0; i < quarters % 4; i++)
        area = (struct area){area.top, (i % 2 ? height : width) - area.left - area.width,
                             area.height, area.width};
    return area.width ? area : (struct area){0};
}

static unsigned quarters_of(struct screen_buffer screen)
{
    return (anticlockwise_quarters(screen.rotation) + (screen.flipped ? 2 : 0)) % 4;
}

struct area screen_to_picture(struct screen_buffer screen, struct area area)
{
    return turn(area, quarters_of(screen), ML_SCREEN_WIDTH, ML_SCREEN_HEIGHT);
}

struct area screen_from_picture(struct screen_buffer screen, struct area area)
{
    return turn(area, 4 - quarters_of(screen), (int)upright_width(screen.rotation),
                (int)upright_height(screen.rotation));
}

static void note_pixel(struct scan *scan, const struct machine *machine, bool complete)
{
    const struct display *display = &machine->mikey.display;
    bool flipped = display->control & DISPCTL_FLIP;
    scan->read = machine->cpu.now;
    scan->is_lit = display->control & DISPCTL_DMA &&
                   (!complete || scan->pixel < display->used[display->front]);
    scan->pen = (unsigned)display->pens[scan->pixel / 2] >> (scan->pixel % 2 ? 0 : 4) & 0x0FU;
    scan->ram_pixel =
        2U * display_byte_address(display, scan->pixel / 2) + (scan->pixel + flipped) % 2;
}

uint64_t scan_follow(struct scan *scan, const struct machine *machine)
{
    const struct display *display = &machine->mikey.display;
    if (display->frames + 1 < scan->picture)
        return NEVER;
    bool complete = display->frames >= scan->picture;
    unsigned fetched = complete ? SCREEN_BYTES : display->fetched;
    if (!scan->began && fetched > 0) {
        scan->began = machine->cpu.now;
        scan->screen = screen_on_show(machine, scan->rotation);
    }
    if (!scan->read && fetched > scan->pixel / 2)
        note_pixel(scan, machine, complete);
    if (!scan->ended && fetched >= SCREEN_BYTES)
        scan->ended = machine->cpu.now;

    uint64_t due = earlier(display->next_request, machine->mikey.next_event);
    if (!scan->read)
        scan->due = due;
    return due + 1;
}
