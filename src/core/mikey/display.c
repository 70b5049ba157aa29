#include "core/mikey/display.h"

enum {
    /* All measured: lynx-tests' video timing guide. */
    TRANSFER_TICKS = 1920,
    PIXEL_TICKS = TRANSFER_TICKS / ML_SCREEN_WIDTH,
    BURST_DELAY_TICKS = 10, /* after its group starts; seen as 8 to 12 */

    TRANSFER_LEAD_TICKS = BUS_FIRST_BURST_LEAD + BURST_DELAY_TICKS, /* before the line ends */
    BELOW_SCREEN = BLANK_LINES + ML_SCREEN_HEIGHT,
    /* Rebuilding the table of pairs costs about as much as painting this many pixels singly. */
    PIXELS_WORTH_PAIRS = 1024,
};

static bool on_visible_line(const struct display *display)
{
    return display->line >= BLANK_LINES && display->line < BELOW_SCREEN;
}

static unsigned rows_above(const struct display *display)
{
    return display->line < BLANK_LINES ? 0 : display->line - BLANK_LINES;
}

/* Twelve bits, green-blue-red as in the palette, to and from 0x00RRGGBB. */
static uint32_t widen_colour(uint8_t green, uint8_t blue_red)
{
    return (((unsigned)blue_red << 16 | blue_red >> 4U) & 0x0F000F) * 0x11 + (green & 15U) * 0x1100;
}

static void narrow_colour(uint32_t colour, uint8_t *green, uint8_t *blue_red)
{
    *green = colour >> 8 & 15;
    *blue_red = (uint8_t)((colour & 0xF0) | (colour >> 16 & 15));
}

static void derive_colours(struct display *display)
{
    for (unsigned pen = 0; pen < PEN_COUNT; pen++)
        display->colours[pen] = widen_colour(display->green[pen], display->blue_red[pen]);
    display->pairs_valid = false;
}

static void derive_pairs(struct display *display)
{
    for (unsigned pair = 0; pair < 256; pair++) {
        display->colour_pairs[pair][0] = display->colours[pair >> 4];
        display->colour_pairs[pair][1] = display->colours[pair & 15];
    }
    display->pairs_valid = true;
    display->source_known[0] = display->source_known[1] = false;
}

/* Paints BRUSH_PIXELS from `pixel` on. Most strokes need fewer, but a fixed number is quicker. */
ALWAYS_INLINE void paint_stroke(const struct display *display, uint32_t *picture, size_t pixel)
{
    picture += pixel;
    const uint8_t *bytes = display->pens + pixel / 2;
    uint64_t pens = (uint64_t)bytes[0] << 56 | (uint64_t)bytes[1] << 48 | (uint64_t)bytes[2] << 40 |
                    (uint64_t)bytes[3] << 32 | (uint64_t)bytes[4] << 24 | (uint64_t)bytes[5] << 16 |
                    (uint64_t)bytes[6] << 8 | bytes[7];
    pens <<= pixel % 2 * 4;
    if (LIKELY((pens ^ pens << 4) >> (64 - 4 * (BRUSH_PIXELS - 1)) == 0)) { /* all of one pen */
        uint32_t colour = display->colours[pens >> 60];
        for (unsigned i = 0; i < BRUSH_PIXELS; i++)
            picture[i] = colour;
        return;
    }
#pragma GCC unroll 8
    for (unsigned i = 0; i < BRUSH_PIXELS; i++)
        picture[i] = display->colours[pens >> (60 - 4 * i) & 15];
}

ALWAYS_INLINE void paint_pairs(struct display *display, size_t pixel, size_t end)
{
    uint32_t *picture = display->pictures[!display->front];
    const uint8_t *pens = display->pens;
#pragma GCC unroll 8
    for (size_t byte = pixel / 2; byte < (end + 1) / 2; byte++)
        memcpy(picture + 2 * byte, display->colour_pairs[pens[byte]], 2 * sizeof *picture);
}

static NOINLINE void paint_stretch(struct display *display, size_t pixel, size_t end)
{
    uint32_t *picture = display->pictures[!display->front];
    if (!display->pairs_valid && end - pixel >= PIXELS_WORTH_PAIRS)
        derive_pairs(display);
    if (display->pairs_valid) {
        paint_stroke(display, picture, pixel);
        paint_pairs(display, pixel + 1, end);
    } else {
        for (; pixel < end; pixel += BRUSH_PIXELS)
            paint_stroke(display, picture, pixel);
    }
}

static void paint_until(struct display *display, unsigned end)
{
    if (display->painted >= end)
        return;
    paint_stretch(display, display->painted, end);
    display->painted = end;
}

/* Most rows, and most groups of the others, are as they were two frames ago. */
static void paint_whole_picture(struct display *display)
{
    if (!display->pairs_valid)
        derive_pairs(display);
    bool *known = &display->source_known[!display->front];
    uint8_t *source = display->sources[!display->front];
    for (size_t start = 0; start < SCREEN_BYTES; start += LINE_BYTES) {
        if (*known && memcmp(source + start, display->pens + start, LINE_BYTES) == 0)
            continue;
        for (size_t byte = start; byte < start + LINE_BYTES; byte += BURST_BYTES)
            if (!*known || memcmp(source + byte, display->pens + byte, BURST_BYTES) != 0)
                paint_pairs(display, 2 * byte, 2 * (byte + BURST_BYTES));
        memcpy(source + start, display->pens + start, LINE_BYTES);
    }
    *known = true;
    display->painted = SCREEN_PIXELS;
}

static void paint_to_beam(struct display *display, uint64_t now)
{
    uint64_t beam = rows_above(display) * ML_SCREEN_WIDTH;
    if (on_visible_line(display) && now > display->transfer_start)
        beam += earlier((now - display->transfer_start) / PIXEL_TICKS, ML_SCREEN_WIDTH);
    paint_until(display, (unsigned)earlier(beam, 2 * (display->fetched + display->fetched_ahead)));
}

void display_paint_changes(struct display *display)
{
    uint32_t *picture = display->pictures[!display->front];
    unsigned row_start = rows_above(display) * ML_SCREEN_WIDTH, pixel = display->painted;
    const struct palette_change *end = display->changes + display->change_count;
    for (const struct palette_change *change = display->changes; change < end; change++) {
        unsigned elapsed = change->tick < 0 ? 0 : (unsigned)change->tick;
        unsigned beam =
            row_start + (elapsed < TRANSFER_TICKS ? elapsed : TRANSFER_TICKS) / PIXEL_TICKS;
        if (LIKELY(beam - pixel - 1 < BRUSH_PIXELS)) {
            paint_stroke(display, picture, pixel);
            pixel = beam;
        } else if (beam > pixel) {
            paint_stretch(display, pixel, beam);
            pixel = beam;
        }
        uint32_t *colour = &display->colours[change->index % PEN_COUNT],
                 green = widen_colour(15, 0);
        *colour = change->index < PEN_COUNT
                      ? (*colour & ~green) | change->value * widen_colour(1, 0)
                      : (*colour & green) | display->blue_red_colours[change->value];
        display->pairs_valid = false;
    }
    display->painted = pixel;
    display->change_count = 0;
}

void display_recolour(struct display *display, unsigned pen, uint64_t now)
{
    if (display->change_count)
        display_paint_changes(display);
    paint_to_beam(display, now);
    display->colours[pen] = widen_colour(display->green[pen], display->blue_red[pen]);
    display->pairs_valid = false;
}

void display_fetch_until(struct display *display, const uint8_t *ram, unsigned end)
{
    for (unsigned i = display->fetched; i < end; i++) {
        if (!(display->control & DISPCTL_DMA)) {
            display->pens[i] = 0;
        } else if (display->control & DISPCTL_FLIP) {
            uint8_t pair = ram[display_byte_address(display, i)];
            display->pens[i] = (uint8_t)(pair << 4 | pair >> 4);
        } else {
            display->pens[i] = ram[display_byte_address(display, i)];
        }
        display->fetched = i + 1;
    }
}

void display_power_on(struct display *display)
{
    memset(display, 0, sizeof *display);
    display->line = BELOW_SCREEN;
    display->next_request = bus_next_refresh(0);
    display->next_burst = NEVER;
    /* Inferred: size-coded programs draw with pens that nobody has set, and these show white. */
    memset(display->green, 0x0F, sizeof display->green);
    memset(display->blue_red, 0xFF, sizeof display->blue_red);
    for (unsigned value = 0; value < COUNT_OF(display->blue_red_colours); value++)
        display->blue_red_colours[value] = widen_colour(0, (uint8_t)value);
    derive_colours(display);
}

static uint64_t last_burst_of_line(const struct display *display)
{
    return display->transfer_start + BURST_DELAY_TICKS +
           (BUS_BURSTS_PER_LINE - 1) * BUS_BURST_PERIOD;
}

/* Measured: the refresh runs from the first blank line's transfer to the last one's. Unknown: what
 * it does while video DMA is off. Here it never rests then. */
static void plan_refresh(struct display *display, uint64_t earliest)
{
    uint64_t tick = bus_next_refresh(earliest);
    bool rests = display->line == BLANK_LINES - 1 && display->control & DISPCTL_DMA &&
                 tick >= display->transfer_start;
    display->next_request = earlier(rests ? NEVER : tick, display->next_burst);
}

unsigned display_serve_other(struct display *display, const uint8_t *ram)
{
    bool opens_early = display->line == BLANK_LINES - 1 &&
                       display->next_request % TICKS_PER_MICROSECOND == BUS_OPENING_BURST_DELAY;
    if (display->fetched == 0 && (display->next_burst != NEVER || opens_early)) {
        display_fetch_until(display, ram, BURST_BYTES);
        display->next_request = display->next_burst;
        return BUS_BURST_TICKS;
    }
    plan_refresh(display, display->next_request + 1);
    return BUS_REFRESH_TICKS;
}

/* Returns whether this line has only the opening burst. Measured, once: a refresh that is asked for
 * just before it takes its place, and all that frame's bytes come a burst late. */
static bool plan_late_opening(struct display *display, const uint8_t *ram, uint64_t now)
{
    if (display->line == BLANK_LINES - 1 && bus_next_refresh(now) != now) {
        display->next_request = now + BUS_OPENING_BURST_DELAY;
        return true;
    }
    if (display->line == BLANK_LINES && display->fetched == 0) {
        int step = display->control & DISPCTL_FLIP ? -BURST_BYTES : BURST_BYTES;
        display->frame_address = (uint16_t)(display->frame_address - step);
        display_fetch_until(display, ram, BURST_BYTES);
    }
    return false;
}

static void plan_line(struct display *display, const uint8_t *ram, uint64_t now, uint64_t line_end)
{
    display->transfer_start =
        line_end - now > TRANSFER_LEAD_TICKS ? line_end - TRANSFER_LEAD_TICKS : now;
    display->next_burst = NEVER;
    if (line_end - now == LATE_LINE_TICKS && display->control & DISPCTL_DMA &&
        plan_late_opening(display, ram, now))
        return;
    /* Unknown: what a line shorter than one group does. Here it leaves the CPU the bus. */
    if (!on_visible_line(display) || !(display->control & DISPCTL_DMA) ||
        line_end - now < BUS_BURST_PERIOD) {
        uint64_t resumed = line_end == NEVER ? now : display->transfer_start;
        plan_refresh(display, display->next_request == NEVER ? resumed : display->next_request);
        return;
    }
    display->next_request = display->next_burst = display->transfer_start + BURST_DELAY_TICKS;
    display->last_burst = last_burst_of_line(display);
    /* The line before has fetched a line's first group, unless DMA was off or there was none. */
    if (display->line == BLANK_LINES && display->fetched == 0)
        display->next_request = now + BUS_OPENING_BURST_DELAY;
    else
        display_fetch_until(display, ram, rows_above(display) * LINE_BYTES + BURST_BYTES);
}

void display_start_line(struct display *display, const uint8_t *ram, uint64_t now,
                        uint64_t line_end)
{
    /* Fetches what a line too short for its bursts has left. */
    if (on_visible_line(display))
        display_fetch_until(display, ram, (rows_above(display) + 1) * LINE_BYTES);
    if (display->line < BELOW_SCREEN)
        display->line++;
    if (display->line == BLANK_LINES - 1)
        display->frame_address = display->dispadr & (uint16_t)~DISPADR_IGNORED_BITS;
    plan_line(display, ram, now, line_end);
}

void display_start_frame(struct display *display, const uint8_t *ram, uint64_t now,
                         uint64_t line_end)
{
    unsigned rows = rows_above(display) + on_visible_line(display);
    display_fetch_until(display, ram, rows * LINE_BYTES);
    if (display->painted == 0 && rows == ML_SCREEN_HEIGHT) {
        paint_whole_picture(display);
    } else {
        paint_until(display, rows * ML_SCREEN_WIDTH);
        display->source_known[!display->front] = false;
    }
    display->front ^= 1;
    unsigned *used = &display->used[display->front];
    size_t stained = (size_t)later(*used, display->painted + BRUSH_PIXELS);
    memset(display->pictures[display->front] + display->painted, 0,
           (stained - display->painted) * sizeof(uint32_t));
    *used = display->painted;

    display->frames++;
    display->fetched = display->painted = 0;
    display->line = 0;
    plan_line(display, ram, now, line_end);
}

void display_write_control(struct display *display, uint8_t value)
{
    display->control = value;
    if (!(value & DISPCTL_DMA))
        display->next_burst = NEVER;
}

/* Specified (Epyx 12.8): low for the last two blank lines and the first visible one. */
bool display_rest(const struct display *display)
{
    return display->line < BLANK_LINES - 2 || display->line > BLANK_LINES;
}

/* Stores the first `count` pixels in twelve bits each, and the rest as black. */
static void archive_picture(struct archive *archive, uint32_t *picture, unsigned count)
{
    for (unsigned start = 0; start < SCREEN_PIXELS; start += ML_SCREEN_WIDTH) {
        uint8_t green[ML_SCREEN_WIDTH], blue_red[ML_SCREEN_WIDTH];
        uint32_t *row = picture + start;
        for (unsigned x = 0; x < ML_SCREEN_WIDTH; x++)
            narrow_colour(start + x < count ? row[x] : 0, &green[x], &blue_red[x]);
        archive_bytes(archive, green, sizeof green);
        archive_bytes(archive, blue_red, sizeof blue_red);
        if (archive_loading(archive))
            for (unsigned x = 0; x < ML_SCREEN_WIDTH; x++)
                row[x] = widen_colour(green[x], blue_red[x]);
    }
}

static unsigned archive_count(struct archive *archive, unsigned count, unsigned limit)
{
    uint16_t field = (uint16_t)count;
    archive_u16(archive, &field);
    archive_require(archive, field <= limit);
    return field <= limit ? field : 0;
}

void display_archive(struct display *display, struct archive *archive, uint64_t now)
{
    if (!archive_loading(archive)) {
        paint_to_beam(display, now);
        memset(display->pens + display->fetched, 0, sizeof display->pens - display->fetched);
    }
    archive_tick(archive, &display->next_request);
    archive_tick(archive, &display->next_burst);
    archive_tick(archive, &display->transfer_start);
    archive_u64(archive, &display->frames);
    display->line = archive_count(archive, display->line, BELOW_SCREEN);
    display->fetched = archive_count(archive, display->fetched, sizeof display->pens);
    display->painted = archive_count(archive, display->painted, SCREEN_PIXELS);
    archive_u16(archive, &display->dispadr);
    archive_u16(archive, &display->frame_address);
    archive_u8(archive, &display->control);
    archive_bytes(archive, display->green, sizeof display->green);
    archive_bytes(archive, display->blue_red, sizeof display->blue_red);
    archive_bytes(archive, display->pens, sizeof display->pens);
    archive_picture(archive, display->pictures[display->front], SCREEN_PIXELS);
    archive_picture(archive, display->pictures[!display->front], display->painted);

    /* Bursts must stay inside `pens`, and no backlog of requests may stall the host. */
    unsigned rows = rows_above(display) + on_visible_line(display);
    display->last_burst = last_burst_of_line(display);
    uint64_t bursts = 0;
    if (display->next_burst != NEVER) {
        uint64_t span = display->last_burst - display->next_burst;
        bursts = span / BUS_BURST_PERIOD + 1;
        archive_require(archive, span % BUS_BURST_PERIOD == 0 && bursts <= BUS_BURSTS_PER_LINE &&
                                     on_visible_line(display));
    }
    archive_require(archive,
                    display->fetched + bursts * BURST_BYTES <= rows * LINE_BYTES + BURST_BYTES);
    archive_require(archive, display->next_request <= display->next_burst &&
                                 display->next_request + ML_TICKS_PER_SECOND >= now);
    display->used[0] = display->used[1] = SCREEN_PIXELS;
    derive_colours(display);
}
