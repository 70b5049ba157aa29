#include "tools/snes-bench/video.h"

#include "support/os/memory.h"

enum { FORCED_BLANK = 0x80, STEP_AFTER_HIGH = 0x80, OVERSCAN = 0x04 };
enum { MAP_SIDE = 32, SCREEN_ROWS = 28, OVERSCAN_ROWS = 30, TILE_MASK = 0x3FF };

static unsigned setting(const struct snes_video *video, unsigned address)
{
    return video->written[address - SNES_INIDISP];
}

static unsigned background_mode(const struct snes_video *video)
{
    return setting(video, SNES_BGMODE) & 7;
}

void snes_video_power_on(struct snes_video *video)
{
    *video = (struct snes_video){.written = {FORCED_BLANK}};
}

bool snes_video_shows_mode7(const struct snes_video *video)
{
    return background_mode(video) == 7 && !(setting(video, SNES_INIDISP) & FORCED_BLANK);
}

/* The port to video RAM */

/* VMAIN can rotate the address's low 8, 9 or 10 bits left by three. */
static uint16_t *addressed_word(struct snes_video *video)
{
    unsigned rotation = setting(video, SNES_VMAIN) >> 2 & 3, address = video->address;
    if (rotation) {
        unsigned bits = 7 + rotation, mask = (1U << bits) - 1;
        address = (address & ~mask) | (address << 3 & mask) | (address & mask) >> (bits - 3);
    }
    return &video->ram[address % SNES_VRAM_WORDS];
}

static bool ends_word(const struct snes_video *video, bool is_high)
{
    return is_high == ((setting(video, SNES_VMAIN) & STEP_AFTER_HIGH) != 0);
}

static void step_address(struct snes_video *video)
{
    static const uint8_t steps[] = {1, 32, 128, 128};
    video->address = (uint16_t)(video->address + steps[setting(video, SNES_VMAIN) & 3]);
}

static uint16_t with_byte(uint16_t word, uint8_t value, bool is_high)
{
    return (uint16_t)(is_high ? value << 8 | (word & 0xFF) : (word & 0xFF00) | value);
}

void snes_video_write(struct snes_video *video, uint16_t address, uint8_t value)
{
    if (address >= SNES_BG1HOFS && address <= SNES_BG4VOFS) {
        video->scrolls[address - SNES_BG1HOFS] =
            (uint16_t)((unsigned)value << 8 | setting(video, address));
    } else if (address == SNES_VMADDL || address == SNES_VMADDH) {
        video->address = with_byte(video->address, value, address == SNES_VMADDH);
        video->prefetched = *addressed_word(video);
    } else if (address == SNES_VMDATAL || address == SNES_VMDATAH) {
        uint16_t *word = addressed_word(video);
        *word = with_byte(*word, value, address == SNES_VMDATAH);
        if (ends_word(video, address == SNES_VMDATAH))
            step_address(video);
    }
    video->written[address - SNES_INIDISP] = value;
}

uint8_t snes_video_read(struct snes_video *video, uint16_t address)
{
    bool is_high = address == SNES_VMDATAHREAD;
    uint8_t value = (uint8_t)(is_high ? video->prefetched >> 8 : video->prefetched);
    if (ends_word(video, is_high)) {
        video->prefetched = *addressed_word(video);
        step_address(video);
    }
    return value;
}

/* Text */

/* The words in a tile of each background, by mode; 0 where the mode has no such background. */
static const uint8_t tile_words[8][SNES_BACKGROUNDS] = {
    {8, 8, 8, 8}, {16, 16, 8}, {16, 16}, {32, 16}, {32, 8}, {16, 8}, {16}, {0},
};

static bool tile_is_plain(const struct snes_video *video, unsigned layer, unsigned tile)
{
    enum { ROWS = 8 };
    unsigned words = tile_words[background_mode(video)][layer];
    unsigned base = (setting(video, SNES_BG12NBA + layer / 2) >> 4 * (layer % 2) & 0xF) << 12;
    const uint16_t *rows = &video->ram[(base + tile * words) % SNES_VRAM_WORDS];
    for (unsigned i = 0; i < words; i++)
        if (rows[i] != rows[i / ROWS * ROWS])
            return false;
    return true;
}

/* A larger map is two or four squares of 32 by 32 tiles. */
static unsigned tile_at(const struct snes_video *video, unsigned layer, unsigned column,
                        unsigned row)
{
    unsigned control = setting(video, SNES_BG1SC + layer), wide = control & 1,
             tall = control >> 1 & 1;
    unsigned square = (column / MAP_SIDE & wide) + ((row / MAP_SIDE & tall) << wide);
    unsigned address = ((control >> 2) + square) * MAP_SIDE * MAP_SIDE + row % MAP_SIDE * MAP_SIDE +
                       column % MAP_SIDE;
    return video->ram[address % SNES_VRAM_WORDS] & TILE_MASK;
}

static unsigned scroll_in_tiles(const struct snes_video *video, unsigned index)
{
    return (video->scrolls[index] + 4U) / 8;
}

/* Empty lines at the top and the bottom, and spaces at a line's end, are left out. */
static void print_layer(FILE *stream, const struct snes_video *video, unsigned layer)
{
    /* A font is numbered as ASCII is, or else starts with its space. */
    bool starts_at_space = tile_is_plain(video, layer, 0) && !tile_is_plain(video, layer, ' ');
    unsigned left = scroll_in_tiles(video, 2 * layer), top = scroll_in_tiles(video, 2 * layer + 1);
    unsigned line_ends = 0;
    unsigned rows = setting(video, SNES_SETINI) & OVERSCAN ? OVERSCAN_ROWS : SCREEN_ROWS;
    for (unsigned row = 0; row < rows; row++) {
        char line[MAP_SIDE];
        int length = 0;
        for (unsigned column = 0; column < MAP_SIDE; column++) {
            unsigned code =
                tile_at(video, layer, left + column, top + row) + (starts_at_space ? ' ' : 0);
            line[column] = (char)(code > ' ' && code <= '~' ? code : ' ');
            if (line[column] != ' ')
                length = (int)column + 1;
        }
        if (length == 0) {
            line_ends += line_ends > 0;
            continue;
        }
        for (; line_ends > 1; line_ends--)
            fputc('\n', stream);
        fprintf(stream, "%.*s\n", length, line);
        line_ends = 1;
    }
}

char *snes_video_text(const struct snes_video *video)
{
    unsigned shown = (setting(video, SNES_TM) | setting(video, SNES_TS)) & 0xF;
    struct memory_stream text;
    memory_stream_open(&text);
    for (unsigned layer = 0; layer < SNES_BACKGROUNDS; layer++)
        if ((shown ? shown : 1) >> layer & 1 && tile_words[background_mode(video)][layer])
            print_layer(text.file, video, layer);
    return memory_stream_close(&text);
}
