/* Runs a 64 KB memory image on the CPU alone until it jumps to itself, as functional tests of the
 * 6502 do when they end. Succeeds if that happens at the given address. */
#include "core/cpu/flat.h"
#include <stdio.h>
#include <stdlib.h>

enum { SLICE_TICKS = 1 << 20, MOST_SLICES = 1 << 14 };

static struct flat flat;

static bool load(const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    size_t size = fread(flat.ram, 1, sizeof flat.ram, file);
    fclose(file);
    return size == sizeof flat.ram;
}

static bool is_trapped(void)
{
    uint16_t pc = flat.cpu.pc;
    flat_run(&flat, 0);
    return flat.cpu.pc == pc;
}

int main(int argc, char **argv)
{
    if (argc != 4 || !load(argv[1])) {
        fputs("usage: run-flat IMAGE START SUCCESS   (a 64 KB image, hexadecimal addresses)\n",
              stderr);
        return 2;
    }
    flat_start(&flat, (uint16_t)strtoul(argv[2], NULL, 16), true);
    for (unsigned slice = 0; slice < MOST_SLICES && !is_trapped(); slice++)
        flat_run(&flat, SLICE_TICKS);
    bool passed = flat.cpu.pc == strtoul(argv[3], NULL, 16);
    printf("%s at $%04X\n", passed ? "passed" : "failed", flat.cpu.pc);
    return !passed;
}
