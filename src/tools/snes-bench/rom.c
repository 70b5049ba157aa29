#include "tools/snes-bench/rom.h"

#include "core/base/error.h"
#include "tools/snes-bench/cpu.h"
#include "tools/snes-bench/registers.h"
#include <string.h>

enum { HALF_BANK = 0x8000, BANK = 0x10000, KIBIBYTE = 1024 };

/* The header, which the CPU sees at $00FFC0. */
enum {
    HEADER_SIZE = 0x40,
    TITLE_SIZE = 21,
    MAP_MODE = 0x15,
    CHIPS = 0x16,
    SAVE_RAM_SIZE = 0x18,
    COMPLEMENT = 0x1C,
    CHECKSUM = 0x1E,
    RESET_VECTOR = 0x3C,
};

enum { BARE_SAVE_RAM_SIZE = 32 * KIBIBYTE, LARGEST_SAVE_RAM_CODE = 9 };

/* The memory map */

/* A ROM whose size is no power of two is made of chips whose sizes are, and each repeats. */
static uint32_t fold(uint32_t offset, uint32_t size)
{
    uint32_t base = 0;
    for (uint32_t chip = SNES_ROM_LIMIT; offset >= size; chip >>= 1) {
        if (!(offset & chip))
            continue;
        offset -= chip;
        if (size > chip) {
            size -= chip;
            base += chip;
        }
    }
    return base + offset;
}

static struct snes_cell decode_cart(const struct snes_rom *rom, unsigned bank, unsigned low)
{
    struct snes_cell nothing = {SNES_NOTHING, low};
    uint32_t save_mask = rom->save_ram_size - 1;
    if (rom->layout == SNES_HIROM) {
        if (bank >= 0x40 || low >= HALF_BANK)
            return (struct snes_cell){SNES_ROM, fold((bank & 0x3F) * BANK + low, rom->size)};
        if (bank < 0x20 || !rom->save_ram_size)
            return nothing;
        return (struct snes_cell){SNES_SAVE_RAM,
                                  ((bank & 0x1F) << 13 | (low & 0x1FFF)) & save_mask};
    }
    if (low < HALF_BANK && bank >= 0x70 && rom->save_ram_size)
        return (struct snes_cell){SNES_SAVE_RAM, ((bank & 0xF) * HALF_BANK + low) & save_mask};
    if (low < HALF_BANK && (bank < 0x40 || bank >= 0x70 || rom->has_dsp))
        return nothing;
    if (rom->has_dsp && bank >= 0x20 && bank < 0x40 && rom->size <= 0x20 * HALF_BANK)
        return nothing;
    if (rom->layout == SNES_BARE)
        return low % HALF_BANK < rom->size ? (struct snes_cell){SNES_ROM, low % HALF_BANK}
                                           : nothing;
    return (struct snes_cell){SNES_ROM, fold(bank * HALF_BANK + low % HALF_BANK, rom->size)};
}

struct snes_cell snes_decode(const struct snes_rom *rom, uint32_t address)
{
    unsigned bank = address >> 16, low = address & 0xFFFF;
    if (bank == 0x7E || bank == 0x7F)
        return (struct snes_cell){SNES_WORK_RAM, address & 0x1FFFF};
    if (!(bank & 0x40) && low < 0x6000)
        return (struct snes_cell){low < 0x2000 ? SNES_WORK_RAM : SNES_REGISTERS, low};
    return decode_cart(rom, bank & 0x7F, low);
}

/* Telling what a file is */

static bool is_text(const uint8_t *bytes, size_t size)
{
    size_t plain = 0, gaps = 0;
    for (size_t i = 0; i < size; i++) {
        bool gap = bytes[i] == ' ' || bytes[i] == '\t' || bytes[i] == '\n' || bytes[i] == '\r';
        if (bytes[i] < ' ' && !gap)
            return false;
        gaps += gap;
        plain += bytes[i] <= '~';
    }
    return gaps > 0 && size >= 4 && plain >= size - size / 8;
}

/* Any bytes at all are instructions, so only a known mark shows that a file is something else. */
static const char *other_kind(const uint8_t *file, size_t size)
{
    static const struct {
        const char *mark;
        size_t offset;
        const char *kind;
    } marks[] = {
        {"LYNX", 0, "a Lynx cart"},
        {"LNX2", 0, "a Lynx cart"},
        {"BS93", 6, "a Lynx program"},
        {"NES\x1A", 0, "a NES cart"},
        {"SNES-SPC700", 0, "SNES music"},
        {"Uzna", 0, "an object file of ca65's, which ld65 must link first"},
        {"\177ELF", 0, "an ELF file"},
        {"PK\3\4", 0, "a zip archive, which must be unpacked first"},
        {"\x1F\x8B\x08", 0, "a gzip archive, which must be unpacked first"},
        {"7z\xBC\xAF", 0, "a 7-Zip archive, which must be unpacked first"},
        {"\x89PNG", 0, "a picture"},
        {"GIF8", 0, "a picture"},
        {"\xFF\xD8\xFF", 0, "a picture"},
        {"%PDF", 0, "a PDF document"},
        {"RIFF", 0, "a sound or a picture"},
        {"MZ\x90", 0, "a Windows program"},
        {"\xEF\xBB\xBF", 0, "text, which must be assembled and linked first"},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        size_t length = strlen(marks[i].mark);
        if (size >= marks[i].offset + length &&
            memcmp(file + marks[i].offset, marks[i].mark, length) == 0)
            return marks[i].kind;
    }
    bool is_utf16 = size >= 4 && ((file[0] == 0xFF && file[1] == 0xFE && file[3] == 0) ||
                                  (file[0] == 0xFE && file[1] == 0xFF && file[2] == 0));
    return is_utf16 || is_text(file, size) ? "text, which must be assembled and linked first"
                                           : NULL;
}

static unsigned word_at(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}

static const uint8_t *header_of(const struct snes_rom *rom)
{
    return rom->bytes + (rom->layout == SNES_HIROM ? BANK : HALF_BANK) - HEADER_SIZE;
}

static bool has_title(const uint8_t *header)
{
    for (size_t i = 0; i < TITLE_SIZE; i++)
        if ((header[i] < ' ' || header[i] > '~') && (i == 0 || header[i] != 0))
            return false;
    return true;
}

/* Nearly every program leaves emulation mode at once, or jumps to where it does. */
static unsigned rate_first_code(const struct snes_rom *rom, unsigned start)
{
    enum { SEARCHED = 16 };
    uint8_t code[SEARCHED];
    for (unsigned i = 0; i < SEARCHED; i++)
        code[i] = rom->bytes[snes_decode(rom, (start + i) | HALF_BANK).offset % rom->size];
    for (unsigned i = 0; i + 1 < SEARCHED; i++)
        if (code[i] == OP816_clc_IMPLIED && code[i + 1] == OP816_xce_IMPLIED)
            return 3;
    return code[0] == OP816_sei_IMPLIED || code[0] == OP816_jml_LONG || code[0] == OP816_jmp_TARGET;
}

/* A console needs only the reset vector, and test programs often leave the rest of the header
 * blank or wrong. So no one sign decides. */
static unsigned rate(const struct snes_rom *rom)
{
    if (rom->size < (rom->layout == SNES_HIROM ? BANK : HALF_BANK))
        return 0;
    const uint8_t *header = header_of(rom);
    unsigned start = word_at(header + RESET_VECTOR), map = header[MAP_MODE] & ~0x10U;
    if (start < HALF_BANK || start == 0xFFFF)
        return 0;
    bool is_blank = memcmp(header, header + 1, TITLE_SIZE - 1) == 0;
    bool has_code = rom->bytes[snes_decode(rom, start).offset] != OP816_brk_SIGNATURE;
    return rate_first_code(rom, start) + 3U * ((is_blank && has_code) || has_title(header)) +
           2U * (map == (rom->layout == SNES_HIROM ? 0x21 : 0x20)) +
           3U * ((word_at(header + COMPLEMENT) ^ word_at(header + CHECKSUM)) == 0xFFFF);
}

static void read_header(struct snes_rom *rom)
{
    static const char *const coprocessors[16] = {
        "a DSP",    "a Super FX",          "an OBC1", "an SA-1", "an S-DD1",
        "an S-RTC", [15] = "a coprocessor"};
    const uint8_t *header = header_of(rom);
    unsigned code = header[SAVE_RAM_SIZE], chips = header[CHIPS];
    rom->save_ram_size = code > 0 && code <= LARGEST_SAVE_RAM_CODE ? (uint32_t)KIBIBYTE << code : 0;
    if ((chips & 0xF) >= 3 && (chips & 0xF) <= 0xA && (header[MAP_MODE] & 0xE0) == 0x20) {
        rom->coprocessor = coprocessors[chips >> 4];
        rom->has_dsp = chips >> 4 == 0;
    }
}

/* The likelier of the two layouts. */
static struct snes_rom guess_layout(const uint8_t *image, size_t size)
{
    struct snes_rom low = {.bytes = image, .size = (uint32_t)size, .layout = SNES_LOROM},
                    high = low;
    high.layout = SNES_HIROM;
    return rate(&high) > rate(&low) ? high : low;
}

bool snes_rom_recognise(const uint8_t *file, size_t size, struct snes_rom *rom, ml_error *error)
{
    enum { LIKELY_RATING = 3, CERTAIN_RATING = 5 };
    size_t skipped = size % KIBIBYTE == SNES_COPIER_HEADER_SIZE ? SNES_COPIER_HEADER_SIZE : 0;
    bool fits = size - skipped <= SNES_ROM_LIMIT;
    *rom = guess_layout(file + skipped, fits ? size - skipped : 0);
    const char *kind = rate(rom) < CERTAIN_RATING ? other_kind(file, size) : NULL;
    if (size == 0)
        return error_set(error, "is empty; give a SNES ROM image or bare 65C816 code");
    if (kind)
        return error_set(error, "is no SNES program: it is %s", kind);
    if (!fits)
        return error_set(error, "is larger than 4 MiB, so it is no LoROM or HiROM image");
    if (size < HALF_BANK) {
        *rom = (struct snes_rom){.bytes = file,
                                 .size = (uint32_t)size,
                                 .save_ram_size = BARE_SAVE_RAM_SIZE,
                                 .layout = SNES_BARE};
        return true;
    }
    if (rate(rom) < LIKELY_RATING)
        return error_set(error, "is no SNES program: there is no header with a reset vector at "
                                "offset $7FC0 (LoROM) or $FFC0 (HiROM), and bare code must be "
                                "under 32 KiB");
    read_header(rom);
    return true;
}

static uint32_t number_cell(const void *rom, uint32_t address)
{
    struct snes_cell cell = snes_decode(rom, address);
    return (uint32_t)cell.region << 24 | (cell.region == SNES_NOTHING ? address : cell.offset);
}

struct address_space snes_address_space(const struct snes_rom *rom)
{
    return (struct address_space){1 << 24,     SNES_INIDISP, SNES_JOY4H, snes_register_name,
                                  number_cell, rom};
}
