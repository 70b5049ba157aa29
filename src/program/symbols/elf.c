/* The symbol table of an llvm-mos ELF file. Offsets are those of the System V ABI for 32 bits. */
#include "program/symbols/table.h"

#include "support/os/file.h"

#include <string.h>

enum {
    HEADER_SIZE = 52,
    HEADER_CLASS = 4,
    HEADER_BYTE_ORDER = 5,
    HEADER_MACHINE = 18,
    HEADER_SECTIONS = 32,
    HEADER_SECTION_COUNT = 48,
    CLASS_32 = 1,
    LITTLE_ENDIAN_ORDER = 1,
    MACHINE_MOS = 6502,

    SECTION_SIZE = 40,
    SECTION_TYPE = 4,
    SECTION_OFFSET = 16,
    SECTION_LENGTH = 20,
    SECTION_LINK = 24,
    TYPE_SYMBOL_TABLE = 2,

    ENTRY_SIZE = 16,
    ENTRY_NAME = 0,
    ENTRY_VALUE = 4,
    ENTRY_LENGTH = 8,
    ENTRY_INFO = 12,
    ENTRY_SECTION = 14,
    INFO_TYPE_MASK = 0x0F,
    INFO_FUNCTION = 2, /* lower types are labels and data; higher ones, sections and files */
    SECTION_UNDEFINED = 0,
    SECTION_ABSOLUTE = 0xFFF1,
};

struct region {
    const uint8_t *data;
    size_t size;
};

static uint32_t read_16(const uint8_t *at)
{
    return at[0] | (uint32_t)at[1] << 8;
}

static uint32_t read_32(const uint8_t *at)
{
    return read_16(at) | read_16(at + 2) << 16;
}

static bool slice(struct region whole, size_t offset, size_t size, struct region *part)
{
    if (offset > whole.size || size > whole.size - offset)
        return false;
    *part = (struct region){whole.data + offset, size};
    return true;
}

static bool section_contents(struct region file, const uint8_t *section, struct region *contents)
{
    return slice(file, read_32(section + SECTION_OFFSET), read_32(section + SECTION_LENGTH),
                 contents);
}

static bool read_entry(struct symbols *symbols, const uint8_t *entry, struct region strings)
{
    uint32_t name = read_32(entry + ENTRY_NAME), section = read_16(entry + ENTRY_SECTION);
    if (name >= strings.size)
        return false;
    if (section != SECTION_UNDEFINED && (entry[ENTRY_INFO] & INFO_TYPE_MASK) <= INFO_FUNCTION) {
        int64_t value = read_32(entry + ENTRY_VALUE), length = read_32(entry + ENTRY_LENGTH);
        bool absolute = section == SECTION_ABSOLUTE;
        if (!absolute)
            value &= 0xFFFF; /* llvm-mos keeps a bank number above the address */
        symbols_add(symbols, (const char *)strings.data + name, value,
                    absolute ? SYMBOL_CONSTANT : SYMBOL_GLOBAL, length ? value + length : 0);
    }
    return true;
}

static bool read_table(struct symbols *symbols, struct region file, struct region sections,
                       const uint8_t *section)
{
    size_t link = read_32(section + SECTION_LINK);
    struct region table, strings;
    if (link >= sections.size / SECTION_SIZE || !section_contents(file, section, &table) ||
        !section_contents(file, sections.data + link * SECTION_SIZE, &strings) ||
        strings.size == 0 || strings.data[strings.size - 1] != '\0')
        return false;
    for (size_t at = 0; at + ENTRY_SIZE <= table.size; at += ENTRY_SIZE)
        if (!read_entry(symbols, table.data + at, strings))
            return false;
    return true;
}

static bool refuse_damaged(const struct symbols *symbols, size_t offset, ml_error *error)
{
    return file_error(error, symbols_path(symbols),
                      "offset %zu: the ELF file is cut short or damaged; link it again", offset);
}

bool symbols_is_elf(const uint8_t *data, size_t size)
{
    return size >= 4 && memcmp(data, "\177ELF", 4) == 0;
}

bool symbols_read_elf(struct symbols *symbols, const uint8_t *data, size_t size, ml_error *error)
{
    struct region file = {data, size}, sections;
    symbols->toolchain = TOOLCHAIN_LLVM_MOS;
    if (size < HEADER_SIZE)
        return refuse_damaged(symbols, size, error);
    if (data[HEADER_CLASS] != CLASS_32 || data[HEADER_BYTE_ORDER] != LITTLE_ENDIAN_ORDER ||
        read_16(data + HEADER_MACHINE) != MACHINE_MOS)
        return file_error(error, symbols_path(symbols),
                          "this ELF file is not for the 6502; give the one that llvm-mos made");
    if (!slice(file, read_32(data + HEADER_SECTIONS),
               (size_t)read_16(data + HEADER_SECTION_COUNT) * SECTION_SIZE, &sections))
        return refuse_damaged(symbols, HEADER_SECTIONS, error);

    for (size_t at = 0; at < sections.size; at += SECTION_SIZE) {
        const uint8_t *section = sections.data + at;
        if (read_32(section + SECTION_TYPE) == TYPE_SYMBOL_TABLE)
            return read_table(symbols, file, sections, section) ||
                   refuse_damaged(symbols, (size_t)(section - data), error);
    }
    return file_error(error, symbols_path(symbols),
                      "the ELF file has no symbols; link it without stripping");
}
