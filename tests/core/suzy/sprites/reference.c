#include "core/suzy/sprites/reference.h"

/* The table of 6.2.1, with the rows on pens 0 and E as its prose has them. */
static const struct type {
    bool zero_shows, f_shows, e_collides, detects, marks, inverts;
} TYPES[] = {
    {.zero_shows = true, .f_shows = true, .marks = true},
    {.zero_shows = true, .f_shows = true},
    {.detects = true, .marks = true},
    {.e_collides = true, .detects = true, .marks = true},
    {.f_shows = true, .e_collides = true, .detects = true, .marks = true},
    {.f_shows = true},
    {.f_shows = true, .detects = true, .marks = true, .inverts = true},
    {.f_shows = true, .detects = true, .marks = true},
};

/* South-east, north-east, north-west, south-west. */
static const struct quadrant {
    int dx, dy;
} QUADRANTS[] = {{1, 1}, {1, -1}, {-1, -1}, {-1, 1}};

struct sprite {
    struct reference *suzy;
    struct type type;
    unsigned depth, reload, number, fred;
    bool literal, ever_on;
    struct quadrant flip, first, quadrant;
    uint16_t y, tiltacum, vsizacum;
};

struct line {
    uint16_t address, hsizacum;
    unsigned bit, bits;
    int x;
};

static unsigned get_cell(const struct reference *suzy, uint16_t base, int x, int y)
{
    uint8_t byte = suzy->ram[(uint16_t)(base + y * 80 + x / 2)];
    return x % 2 ? byte & 15U : byte >> 4U;
}

static void set_cell(struct reference *suzy, uint16_t base, int x, int y, unsigned value)
{
    uint8_t *byte = &suzy->ram[(uint16_t)(base + y * 80 + x / 2)];
    *byte = (uint8_t)(x % 2 ? (*byte & 0xF0U) | value : (*byte & 0x0FU) | value << 4);
}

static void plot(struct sprite *sprite, int x, unsigned pen)
{
    struct reference *suzy = sprite->suzy;
    int y = sprite->y;
    sprite->ever_on = true;
    if (pen == 0 && !sprite->type.zero_shows)
        return;
    if (pen != 0xF || sprite->type.f_shows) {
        unsigned old = sprite->type.inverts ? get_cell(suzy, suzy->vidbas, x, y) : 0;
        set_cell(suzy, suzy->vidbas, x, y, pen ^ old);
    }
    if (!sprite->type.marks || (pen == 0xE && !sprite->type.e_collides))
        return;
    unsigned hit = get_cell(suzy, suzy->collbas, x, y);
    if (sprite->type.detects && hit > sprite->fred)
        sprite->fred = hit;
    set_cell(suzy, suzy->collbas, x, y, sprite->number);
}

static void scale_pen(struct sprite *sprite, struct line *line, unsigned index)
{
    line->hsizacum += sprite->suzy->sprhsiz;
    for (; line->hsizacum >= 0x100; line->hsizacum -= 0x100) {
        if (line->x >= 0 && line->x < 160)
            plot(sprite, line->x, sprite->suzy->palette[index]);
        line->x += sprite->quadrant.dx * sprite->flip.dx;
    }
}

/* Fails if it would need the line's last bit (6.4.2). */
static bool read_bits(const struct sprite *sprite, struct line *line, unsigned count,
                      unsigned *value)
{
    if (line->bit + count >= line->bits)
        return false;
    for (*value = 0; count; count--, line->bit++) {
        uint8_t byte = sprite->suzy->ram[(uint16_t)(line->address + line->bit / 8)];
        *value = *value << 1 | ((unsigned)byte >> (7 - line->bit % 8) & 1U);
    }
    return true;
}

static void draw_packets(struct sprite *sprite, struct line *line)
{
    unsigned header, index = 0;
    while (read_bits(sprite, line, 5, &header) && header != 0) {
        for (unsigned i = 0; i <= header % 16; i++) {
            if ((i == 0 || header >= 16) && !read_bits(sprite, line, sprite->depth, &index))
                return;
            scale_pen(sprite, line, index);
        }
    }
}

/* A quadrant that faces away from the first starts one pixel out. */
static int start_of(int position, int offset, int direction, int first, int flip)
{
    return (int16_t)(position - offset + (direction == first ? 0 : direction * flip));
}

static void draw_row(struct sprite *sprite, unsigned offset)
{
    const struct reference *suzy = sprite->suzy;
    struct line line = {
        .address = (uint16_t)(suzy->sprdline + 1),
        .bits = 8 * (offset - 1),
        .hsizacum = sprite->quadrant.dx > 0 ? suzy->hsizoff : 0,
        .x = start_of(suzy->hposstrt, suzy->hoff, sprite->quadrant.dx, sprite->first.dx,
                      sprite->flip.dx),
    };
    if (!sprite->literal) {
        draw_packets(sprite, &line);
        return;
    }
    for (unsigned index; read_bits(sprite, &line, sprite->depth, &index);)
        scale_pen(sprite, &line, index);
}

static void stretch_and_tilt(struct sprite *sprite)
{
    struct reference *suzy = sprite->suzy;
    if (sprite->reload >= 2) {
        suzy->sprhsiz += suzy->stretch;
        if (suzy->vstretch)
            suzy->sprvsiz += suzy->stretch;
    }
    if (sprite->reload == 3) {
        sprite->tiltacum += suzy->tilt;
        unsigned whole = sprite->tiltacum >> 8U;
        suzy->hposstrt = (uint16_t)(suzy->hposstrt + whole - (whole < 0x80 ? 0 : 0x100));
        sprite->tiltacum &= 0xFF;
    }
}

/* Returns the offset byte that ended it. */
static unsigned draw_quadrant(struct sprite *sprite)
{
    struct reference *suzy = sprite->suzy;
    sprite->y = (uint16_t)start_of(suzy->vposstrt, suzy->voff, sprite->quadrant.dy,
                                   sprite->first.dy, sprite->flip.dy);
    sprite->vsizacum = sprite->quadrant.dy > 0 ? suzy->vsizoff : 0;
    sprite->tiltacum = 0;
    for (;;) {
        uint8_t offset = suzy->ram[suzy->sprdline];
        if (offset > 1)
            sprite->vsizacum += suzy->sprvsiz;
        for (; offset > 1 && sprite->vsizacum >= 0x100; sprite->vsizacum -= 0x100) {
            if (sprite->y < 102)
                draw_row(sprite, offset);
            sprite->y += (uint16_t)(sprite->quadrant.dy * sprite->flip.dy);
            stretch_and_tilt(sprite);
        }
        suzy->sprdline += offset;
        if (offset <= 1)
            return offset;
    }
}

static uint8_t read_byte(const struct reference *suzy, uint16_t *address)
{
    return suzy->ram[(*address)++];
}

static uint16_t read_word(const struct reference *suzy, uint16_t *address)
{
    uint8_t low = read_byte(suzy, address);
    return (uint16_t)(low + 256 * read_byte(suzy, address));
}

static void reload(struct reference *suzy, uint16_t address, unsigned depth, bool palette)
{
    suzy->sprdline = read_word(suzy, &address);
    suzy->hposstrt = read_word(suzy, &address);
    suzy->vposstrt = read_word(suzy, &address);
    if (depth >= 1) {
        suzy->sprhsiz = read_word(suzy, &address);
        suzy->sprvsiz = read_word(suzy, &address);
    }
    if (depth >= 2)
        suzy->stretch = read_word(suzy, &address);
    if (depth == 3)
        suzy->tilt = read_word(suzy, &address);

    unsigned pens = address % 256 == 0xFA ? 12 : 16; /* 3.1.5 */
    for (unsigned i = 0; palette && i < pens; i++)
        suzy->palette[i] = (uint8_t)get_cell(suzy, address, (int)i, 0);
}

static void draw_sprite(struct reference *suzy)
{
    uint16_t address = suzy->scbadr = suzy->scbnext;
    unsigned sprctl0 = read_byte(suzy, &address);
    unsigned sprctl1 = read_byte(suzy, &address);
    unsigned sprcoll = read_byte(suzy, &address);
    suzy->scbnext = read_word(suzy, &address);
    if (sprctl1 & 0x04)
        return;

    unsigned turn = (unsigned[]){0, 3, 1, 2}[sprctl1 & 3];
    struct sprite sprite = {
        .suzy = suzy,
        .type = TYPES[sprctl0 & 7],
        .depth = sprctl0 / 64 + 1,
        .flip = {sprctl0 & 0x20 ? -1 : 1, sprctl0 & 0x10 ? -1 : 1},
        .literal = sprctl1 & 0x80,
        .reload = sprctl1 / 16 % 4,
        .first = QUADRANTS[turn],
        .number = sprcoll & 15,
    };
    if (suzy->dont_collide || sprcoll & 0x20)
        sprite.type.marks = sprite.type.detects = false;
    reload(suzy, address, sprite.reload, !(sprctl1 & 0x08));

    do
        sprite.quadrant = QUADRANTS[turn++ % 4];
    while (draw_quadrant(&sprite) == 1);

    if (sprite.type.detects || suzy->everon)
        suzy->ram[(uint16_t)(suzy->scbadr + suzy->colloff)] =
            (uint8_t)(sprite.fred | (suzy->everon && !sprite.ever_on ? 0x80 : 0));
}

void reference_draw(struct reference *suzy)
{
    while (suzy->scbnext >= 0x100)
        draw_sprite(suzy);
}
