/* A program for the bench: a LoROM or HiROM image, or bare code. */
#ifndef SNES_BENCH_ROM_H
#define SNES_BENCH_ROM_H

#include "program/symbols/symbols.h"

enum { SNES_BARE_START = 0x8000, SNES_ROM_LIMIT = 4 << 20, SNES_COPIER_HEADER_SIZE = 512 };

enum snes_layout { SNES_BARE, SNES_LOROM, SNES_HIROM };

struct snes_rom {
    const uint8_t *bytes; /* within the file's, which must outlive this */
    uint32_t size, save_ram_size;
    enum snes_layout layout;
    const char *coprocessor; /* that the header asks for, or NULL */
    bool has_dsp;
};

/* The message names no file. */
bool snes_rom_recognise(const uint8_t *file, size_t size, struct snes_rom *rom, ml_error *error);

enum snes_region { SNES_NOTHING, SNES_REGISTERS, SNES_WORK_RAM, SNES_SAVE_RAM, SNES_ROM };

/* What answers at an address. All the mirrors of a byte have the same cell. */
struct snes_cell {
    enum snes_region region;
    uint32_t offset; /* for a register, or for nothing, the address's low 16 bits */
};

struct snes_cell snes_decode(const struct snes_rom *rom, uint32_t address);
/* For a table of the program's symbols, which `rom` must outlive. */
struct address_space snes_address_space(const struct snes_rom *rom);

#endif
