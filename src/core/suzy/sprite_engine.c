/* The steps of the sprite engine: chain, sprite, quadrant, line and row. */
#include "core/base/compiler.h"
#include "core/suzy/sprites.h"

enum { RAM_BYTES = 0x10000, OFFSET_END_SPRITE = 0, OFFSET_END_QUADRANT = 1, EVERON_NEVER = 0x80 };
enum { NO_SPAN = -1, TRANSPARENT_SPAN = SPRITE_PEN_COUNT };

/* A hardware bug (specified): a missing inverter gives background and exclusive-or sprites the
 * shadow pen. */
enum { PENS_COLLIDE = PENS_MARK_COLLISIONS | PENS_DETECT_COLLISIONS };
static const uint8_t RULES_OF_TYPE[] = {
    [SPRITE_BACKGROUND] = PEN_E_SHADOW | PENS_MARK_COLLISIONS,
    [SPRITE_BACKGROUND_NO_COLLISION] = 0,
    [SPRITE_BOUNDARY_SHADOW] = PEN_0_TRANSPARENT | PEN_F_TRANSPARENT | PEN_E_SHADOW | PENS_COLLIDE,
    [SPRITE_BOUNDARY] = PEN_0_TRANSPARENT | PEN_F_TRANSPARENT | PENS_COLLIDE,
    [SPRITE_NORMAL] = PEN_0_TRANSPARENT | PENS_COLLIDE,
    [SPRITE_NON_COLLIDABLE] = PEN_0_TRANSPARENT,
    [SPRITE_XOR] = PEN_0_TRANSPARENT | PEN_E_SHADOW | PENS_XOR | PENS_COLLIDE,
    [SPRITE_SHADOW] = PEN_0_TRANSPARENT | PEN_E_SHADOW | PENS_COLLIDE,
};

ALWAYS_INLINE unsigned pen_rules(const struct sprites *sprites)
{
    unsigned rules = RULES_OF_TYPE[sprites->sprctl0 & SPRCTL0_TYPE];
    if (sprites->dont_collide || sprites->sprcoll & SPRCOLL_DONT_COLLIDE)
        rules &= ~(unsigned)PENS_COLLIDE;
    return rules;
}

/* Memory */

ALWAYS_INLINE void report(const struct sprite_bus *bus, unsigned address, unsigned count,
                          bool write)
{
    if (UNLIKELY(bus->report))
        bus->report(bus->context, (uint16_t)address, count, write);
}

static NOINLINE uint8_t *copy_around_end(const uint8_t *ram, uint16_t address, unsigned count,
                                         uint8_t *spare)
{
    for (unsigned i = 0; i < count; i++)
        spare[i] = ram[(uint16_t)(address + i)];
    return spare;
}

/* `count` bytes in one piece: RAM itself, or a copy in `spare` if the addresses wrap. */
ALWAYS_INLINE uint8_t *open_bytes(uint8_t *ram, uint16_t address, unsigned count, uint8_t *spare)
{
    if (LIKELY(address + count <= RAM_BYTES))
        return ram + address;
    return copy_around_end(ram, address, count, spare);
}

ALWAYS_INLINE void close_bytes(uint8_t *ram, uint16_t address, unsigned count, const uint8_t *spare)
{
    if (UNLIKELY(address + count > RAM_BYTES))
        for (unsigned i = 0; i < count; i++)
            ram[(uint16_t)(address + i)] = spare[i];
}

ALWAYS_INLINE uint16_t word_at(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

ALWAYS_INLINE uint16_t data_address(const struct sprite_bus *bus)
{
    return (uint16_t)(bus->registers[SPR_SPRDLINE] + 1);
}

/* Geometry */

/* `axis` is SPRCTL1_LEFT or SPRCTL1_UP, and `flip` its bit in SPRCTL0. */
ALWAYS_INLINE bool draws_backward(const struct sprites *sprites, unsigned axis, unsigned flip)
{
    return !(sprites->quadrant & axis) != !(sprites->sprctl0 & flip);
}

/* The reference point belongs to the first quadrant. One that draws the other way along `axis`
 * starts a pixel further out. */
ALWAYS_INLINE bool opposes_first_quadrant(const struct sprites *sprites, unsigned axis)
{
    return (sprites->quadrant ^ sprites->sprctl1) & axis;
}

ALWAYS_INLINE void study_quadrant(const struct sprites *sprites, struct sprite_bus *bus)
{
    bus->source = (struct row_source){
        .bits_per_pen = scb_bits_per_pen(sprites->sprctl0),
        .literal = sprites->sprctl1 & SPRCTL1_LITERAL,
        .leftward = draws_backward(sprites, SPRCTL1_LEFT, SPRCTL0_HFLIP),
        /* The offset goes by the quadrant, whatever the flip (measured). */
        .size_offset = sprites->quadrant & SPRCTL1_LEFT ? 0 : bus->registers[SPR_HSIZOFF],
    };
    bus->source.latency = source_latency(&bus->source);
    bus->rules = pen_rules(sprites);
    bus->depth = scb_reload_depth(sprites->sprctl1);
    bus->transform_gap = sprite_transform_gap(bus->depth);
    bus->step_out = opposes_first_quadrant(sprites, SPRCTL1_LEFT);
    bus->dy = draws_backward(sprites, SPRCTL1_UP, SPRCTL0_VFLIP) ? -1 : 1;
}

ALWAYS_INLINE void begin_quadrant(const struct sprites *sprites, struct sprite_bus *bus)
{
    uint16_t *registers = bus->registers;
    study_quadrant(sprites, bus);
    int y = registers[SPR_VPOSSTRT] - registers[SPR_VOFF];
    if (opposes_first_quadrant(sprites, SPRCTL1_UP))
        y += bus->dy;
    registers[SPR_SPRVPOS] = (uint16_t)y;
    registers[SPR_VSIZACUM] = sprites->quadrant & SPRCTL1_UP ? 0 : registers[SPR_VSIZOFF];
    registers[SPR_TILTACUM] = 0;
}

/* Anticlockwise: down and right, up and right, up and left, down and left. */
ALWAYS_INLINE void turn_quadrant(struct sprites *sprites)
{
    bool up = sprites->quadrant & SPRCTL1_UP, left = sprites->quadrant & SPRCTL1_LEFT;
    sprites->quadrant ^= up == left ? SPRCTL1_UP : SPRCTL1_LEFT;
}

/* Lines */

/* Polygons, fills and dots are a single pen, stretched. Returns it if it simply replaces the video,
 * TRANSPARENT_SPAN if it changes nothing, and NO_SPAN for any other line. */
ALWAYS_INLINE int find_span_pen(const struct sprites *sprites, const struct sprite_bus *bus)
{
    const struct row_source *source = &bus->source;
    if (!source->literal || source_usable_bits(source) >= 2 * source->bits_per_pen ||
        bus->rules & (PENS_XOR | PENS_MARK_COLLISIONS))
        return NO_SPAN;
    uint8_t pen = sprites->palette[bus->ram[data_address(bus)] >> (8 - source->bits_per_pen)];
    bool transparent = (pen == 0x0 && bus->rules & PEN_0_TRANSPARENT) ||
                       (pen == 0xF && bus->rules & PEN_F_TRANSPARENT);
    return transparent ? TRANSPARENT_SPAN : pen;
}

ALWAYS_INLINE void study_line(const struct sprites *sprites, struct sprite_bus *bus)
{
    /* Only an unsafe write by the CPU can have left an offset below 2 for a row. */
    unsigned offset = bus->registers[SPR_SPRDOFF] & 0xFFU;
    bus->source.bytes = offset < 2 ? 1 : offset - 1;
    bus->span_pen = find_span_pen(sprites, bus);
    bus->row_repeats = false;
}

/* The upper byte of VSIZACUM counts the rows that the current line has still to make. */
ALWAYS_INLINE unsigned rows_left(const uint16_t *registers)
{
    return registers[SPR_VSIZACUM] >> 8;
}

/* Moves on by some rows, drawn or not. */
ALWAYS_INLINE void pass_rows(struct sprites *sprites, const struct sprite_bus *bus, unsigned rows)
{
    uint16_t *registers = bus->registers;
    registers[SPR_SPRVPOS] += (uint16_t)((int)rows * bus->dy);
    registers[SPR_VSIZACUM] -= (uint16_t)(rows << 8);
    if (rows_left(registers) == 0) {
        registers[SPR_SPRDLINE] += registers[SPR_SPRDOFF];
        sprites->phase = SPRITES_AT_LINE;
    }
    if (bus->depth < SCB_RELOAD_STRETCH)
        return;

    uint16_t growth = (uint16_t)(rows * registers[SPR_STRETCH]);
    registers[SPR_SPRHSIZ] += growth;
    if (sprites->vstretch)
        registers[SPR_SPRVSIZ] += growth;
    for (; bus->depth == SCB_RELOAD_TILT && rows; rows--) {
        uint16_t sum = (uint16_t)(registers[SPR_TILTACUM] + registers[SPR_TILT]);
        registers[SPR_HPOSSTRT] += (uint16_t)((int16_t)sum >> 8);
        registers[SPR_TILTACUM] = sum & 0xFF;
    }
}

/* Rows */

ALWAYS_INLINE void fetch_source(struct sprite_bus *bus, unsigned bytes)
{
    bus->registers[SPR_PROCADR] = (uint16_t)(data_address(bus) + bytes);
    if (bytes)
        report(bus, data_address(bus), bytes, false);
}

/* The current line of a buffer. Its address is left in the register `current`. */
ALWAYS_INLINE uint8_t *open_line(struct sprite_bus *bus, enum sprite_register base,
                                 enum sprite_register current, uint8_t *spare)
{
    uint16_t *registers = bus->registers;
    registers[current] = (uint16_t)(registers[base] + registers[SPR_SPRVPOS] * SPRITE_LINE_BYTES);
    return open_bytes(bus->ram, registers[current], SPRITE_LINE_SPAN, spare);
}

ALWAYS_INLINE void close_line(const struct sprites *sprites, struct sprite_bus *bus,
                              enum sprite_register current, const struct sprite_row *row,
                              const uint8_t *spare)
{
    uint16_t line = bus->registers[current];
    close_bytes(bus->ram, line, SPRITE_LINE_SPAN, spare);
    report(bus, line + row->left / 2, row_video_bytes(row), true);
    /* A sprite may paint over its own data. */
    uint16_t data_end = (uint16_t)(bus->registers[SPR_SPRDLINE] + bus->source.bytes);
    if (UNLIKELY((uint16_t)(data_end - line) < SPRITE_LINE_BYTES + bus->source.bytes))
        study_line(sprites, bus);
}

ALWAYS_INLINE struct sprite_time paint_span(struct sprites *sprites, struct sprite_bus *bus,
                                            int start, unsigned gap)
{
    struct row_source source = bus->source;
    source.start = start;
    source.literal = true; /* as it was, but now the compiler knows */
    bool transparent = bus->span_pen == TRANSPARENT_SPAN;
    struct sprite_row row = {.source_bytes = 1};
    row_place(&row, &source, 1, (uint16_t)(source.size_offset + bus->registers[SPR_SPRHSIZ]) >> 8);
    if (transparent)
        row.merged_bytes = row.merged_in_last_group = 0;
    struct sprite_time time = row_time(&row, &source, 0, gap);
    fetch_source(bus, row.source_bytes);
    if (row.width) {
        uint8_t spare[SPRITE_LINE_SPAN];
        sprites->ever_on = true;
        uint8_t *line = open_line(bus, SPR_VIDBAS, SPR_VIDADR, spare);
        if (!transparent)
            row_replace(&row, NULL, (uint8_t)bus->span_pen, line);
        close_line(sprites, bus, SPR_VIDADR, &row, spare);
    }
    return time;
}

ALWAYS_INLINE void merge_row(struct sprites *sprites, struct sprite_bus *bus)
{
    uint8_t spare[SPRITE_LINE_SPAN];
    struct sprite_row *row = &bus->row;
    sprites->ever_on = true;
    row_merge_video(row, bus->pixels, bus->rules, open_line(bus, SPR_VIDBAS, SPR_VIDADR, spare));
    close_line(sprites, bus, SPR_VIDADR, row, spare);
    if (!(bus->rules & PENS_MARK_COLLISIONS))
        return;

    row_merge_collisions(row, bus->pixels, bus->rules, sprites->sprcoll & SPRCOLL_NUMBER,
                         open_line(bus, SPR_COLLBAS, SPR_COLLADR, spare), &sprites->collision);
    close_line(sprites, bus, SPR_COLLADR, row, spare);
}

ALWAYS_INLINE struct sprite_time paint_pixels(struct sprites *sprites, struct sprite_bus *bus,
                                              int start, unsigned gap)
{
    if (!bus->row_repeats) {
        uint8_t spare[SPRITE_MAX_SOURCE_BYTES + SPRITE_OVERRUN_BYTES];
        const uint8_t *data = open_bytes(bus->ram, data_address(bus),
                                         bus->source.bytes + SPRITE_OVERRUN_BYTES, spare);
        bus->source.start = start;
        bus->source.size = bus->registers[SPR_SPRHSIZ];
        row_unpack(&bus->row, &bus->source, data, sprites->palette, bus->pixels);
        bus->row_repeats = bus->depth < SCB_RELOAD_STRETCH;
    }
    fetch_source(bus, bus->row.source_bytes);
    if (bus->row.width)
        merge_row(sprites, bus);
    return row_time(&bus->row, &bus->source, bus->rules, gap);
}

ALWAYS_INLINE int row_start(const struct sprite_bus *bus)
{
    int x = bus->registers[SPR_HPOSSTRT] - bus->registers[SPR_HOFF];
    if (bus->source.leftward)
        return SPRITE_WINDOW_WIDTH - 1 - (int16_t)(x - bus->step_out);
    return (int16_t)(x + bus->step_out);
}

ALWAYS_INLINE struct sprite_time step_row(struct sprites *sprites, struct sprite_bus *bus)
{
    int y = (int16_t)bus->registers[SPR_SPRVPOS];
    unsigned rows = rows_left(bus->registers);
    bool outside = y < 0 || y >= SPRITE_WINDOW_HEIGHT;
    bool gone = UNLIKELY(outside) && (y < 0) == (bus->dy < 0);
    if (gone || rows == 0) {
        pass_rows(sprites, bus, rows);
        return offset_time(gone ? GAP_LINE_PAST_WINDOW : GAP_LINE_WITHOUT_ROWS);
    }

    struct sprite_time time;
    int start = row_start(bus);
    unsigned gap = bus->transform_gap + (rows == 1 ? GAP_FOR_NEXT_LINE : 0U);
    if (outside)
        time = offset_time(GAP_ROW_BEFORE_WINDOW + gap);
    else if (start >= SPRITE_WINDOW_WIDTH)
        time = offset_time(GAP_ROW_BESIDE_WINDOW + gap);
    else if (bus->span_pen != NO_SPAN)
        time = paint_span(sprites, bus, start, gap);
    else
        time = paint_pixels(sprites, bus, start, gap);
    pass_rows(sprites, bus, 1);
    return time;
}

/* Sprites */

ALWAYS_INLINE bool chain_ends(const struct sprites *sprites, const struct sprite_bus *bus)
{
    return (sprites->phase == SPRITES_BETWEEN && sprites->stop_requested) ||
           scb_ends_chain(bus->registers[SPR_SCBNEXT]);
}

/* Returns the ticks that it adds. */
ALWAYS_INLINE unsigned end_sprite(struct sprites *sprites, const struct sprite_bus *bus)
{
    sprites->phase = SPRITES_BETWEEN;
    return chain_ends(sprites, bus) ? GAP_FOR_WAKING : 0;
}

/* Returns the ticks taken. */
ALWAYS_INLINE unsigned write_depository(const struct sprites *sprites, struct sprite_bus *bus)
{
    if (!(bus->rules & PENS_DETECT_COLLISIONS) && !sprites->everon_enabled)
        return 0;
    uint16_t *registers = bus->registers;
    uint16_t depository = (uint16_t)(registers[SPR_SCBADR] + registers[SPR_COLLOFF]);
    bool never_on = sprites->everon_enabled && !sprites->ever_on;
    registers[SPR_TMPADR] = depository;
    bus->ram[depository] = (uint8_t)(sprites->collision | (never_on ? EVERON_NEVER : 0));
    report(bus, depository, 1, true);
    return LONE_BYTE_TICKS;
}

/* Reads a line's offset byte. Returns the gap after it, or 0 if it starts a line of pixels. */
ALWAYS_INLINE unsigned begin_line(struct sprites *sprites, struct sprite_bus *bus)
{
    uint16_t *registers = bus->registers;
    uint8_t offset = bus->ram[registers[SPR_SPRDLINE]];
    report(bus, registers[SPR_SPRDLINE], 1, false);
    registers[SPR_SPRDOFF] = offset;
    registers[SPR_PROCADR] = data_address(bus);

    if (offset == OFFSET_END_SPRITE) {
        unsigned gap = GAP_AFTER_SPRITE + end_sprite(sprites, bus);
        return gap + write_depository(sprites, bus);
    }
    if (offset == OFFSET_END_QUADRANT) {
        registers[SPR_SPRDLINE]++;
        turn_quadrant(sprites);
        begin_quadrant(sprites, bus);
        return GAP_AFTER_QUADRANT;
    }
    registers[SPR_VSIZACUM] += registers[SPR_SPRVSIZ];
    sprites->phase = SPRITES_AT_ROW;
    study_line(sprites, bus);
    return 0;
}

/* Each byte of two pens becomes a word, with a byte for each. */
ALWAYS_INLINE void load_palette(uint8_t *palette, const uint8_t *scb_pairs, size_t count)
{
    typedef uint16_t words __attribute__((vector_size(SPRITE_PEN_COUNT)));
    uint8_t pairs __attribute__((vector_size(SCB_PALETTE_BYTES)));
    memcpy(&pairs, scb_pairs, sizeof pairs);
    words pens = __builtin_convertvector(pairs, words);
    pens = (HOST_IS_BIG_ENDIAN ? pens << 4 | pens : pens << 8 | pens >> 4) & 0x0F0F;
    if (LIKELY(count == SCB_PALETTE_BYTES))
        memcpy(palette, &pens, sizeof pens);
    else
        memcpy(palette, &pens, 2 * count);
}

ALWAYS_INLINE struct sprite_time load_scb(struct sprites *sprites, struct sprite_bus *bus)
{
    uint8_t spare[SCB_MAX_BYTES];
    uint16_t *registers = bus->registers;
    uint16_t address = registers[SPR_SCBADR] = registers[SPR_SCBNEXT];
    const uint8_t *scb = open_bytes(bus->ram, address, SCB_MAX_BYTES, spare);
    sprites->sprctl0 = scb[0];
    sprites->sprctl1 = scb[1];
    sprites->sprcoll = scb[2];
    registers[SPR_SCBNEXT] = word_at(scb + 3);
    unsigned length = SCB_HEADER_BYTES, bursts = 2, pause = 0, gap = GAP_WITHOUT_PALETTE;

    if (sprites->sprctl1 & SPRCTL1_SKIP) {
        gap = end_sprite(sprites, bus);
    } else {
        unsigned words = scb_word_count(sprites->sprctl1);
#pragma GCC unroll 7
        for (unsigned i = 0; i < words; i++, length += 2)
            registers[SPR_SPRDLINE + i] = word_at(scb + length);

        if (!(sprites->sprctl1 & SPRCTL1_REUSE_PALETTE)) {
            unsigned bytes = scb_palette_bytes((uint16_t)(address + length));
            load_palette(sprites->palette, scb + length, bytes);
            length += bytes;
            bursts++;
            pause = GAP_BEFORE_PALETTE;
            gap = GAP_AFTER_PALETTE;
        }
        sprites->quadrant = sprites->sprctl1 & (SPRCTL1_LEFT | SPRCTL1_UP);
        sprites->collision = 0;
        sprites->ever_on = false;
        sprites->phase = SPRITES_AT_LINE;
        begin_quadrant(sprites, bus);
    }
    registers[SPR_TMPADR] = (uint16_t)(address + length);
    report(bus, address, length, false);
    return busy_time(0, sprite_bursts_ticks(bursts, length) + pause, gap);
}

void sprite_bus_open(struct sprite_bus *bus, const struct sprites *sprites, uint8_t *ram,
                     uint16_t *registers)
{
    bus->ram = ram;
    bus->registers = registers;
    bus->report = NULL;
    if (sprites->phase == SPRITES_STARTING || sprites->phase == SPRITES_BETWEEN)
        return;
    study_quadrant(sprites, bus);
    study_line(sprites, bus);
}

/* Takes no time if the engine has finished. */
ALWAYS_INLINE struct sprite_time step(struct sprites *sprites, struct sprite_bus *bus)
{
    if (sprites->phase == SPRITES_AT_LINE) {
        unsigned gap = begin_line(sprites, bus);
        if (gap)
            return offset_time(gap);
    } else if (sprites->phase != SPRITES_AT_ROW) {
        if (!chain_ends(sprites, bus))
            return load_scb(sprites, bus);
        sprites->working = false;
        sprites->phase = SPRITES_STARTING;
        return (struct sprite_time){0};
    }
    return step_row(sprites, bus);
}

bool sprites_work(struct sprites *sprites, struct sprite_bus *bus, uint64_t *now, uint64_t until)
{
    uint64_t tick = *now;
    struct sprite_time time;
    while ((time = step(sprites, bus)).ticks && tick + time.ticks < until)
        tick += time.ticks;
    *now = tick;
    sprites->debt = time;
    return time.ticks != 0;
}
