#include "tools/snes-bench/registers.h"

#include "core/base/compiler.h"
#include <stddef.h>

enum { OAMDATAREAD = 0x2138, CGDATAREAD = 0x213B, SA1_STATUS = 0x2300, SUPER_FX_STATUS = 0x3030 };

static const char *const picture_names[] = {
    "INIDISP",     "OBJSEL",      "OAMADDL",     "OAMADDH",    "OAMDATA", "BGMODE",  "MOSAIC",
    "BG1SC",       "BG2SC",       "BG3SC",       "BG4SC",      "BG12NBA", "BG34NBA", "BG1HOFS",
    "BG1VOFS",     "BG2HOFS",     "BG2VOFS",     "BG3HOFS",    "BG3VOFS", "BG4HOFS", "BG4VOFS",
    "VMAIN",       "VMADDL",      "VMADDH",      "VMDATAL",    "VMDATAH", "M7SEL",   "M7A",
    "M7B",         "M7C",         "M7D",         "M7X",        "M7Y",     "CGADD",   "CGDATA",
    "W12SEL",      "W34SEL",      "WOBJSEL",     "WH0",        "WH1",     "WH2",     "WH3",
    "WBGLOG",      "WOBJLOG",     "TM",          "TS",         "TMW",     "TSW",     "CGWSEL",
    "CGADSUB",     "COLDATA",     "SETINI",      "MPYL",       "MPYM",    "MPYH",    "SLHV",
    "OAMDATAREAD", "VMDATALREAD", "VMDATAHREAD", "CGDATAREAD", "OPHCT",   "OPVCT",   "STAT77",
    "STAT78",
};

static const char *const cpu_names[] = {
    "NMITIMEN", "WRIO",   "WRMPYA", "WRMPYB", "WRDIVL", "WRDIVH", "WRDIVB", "HTIMEL",
    "HTIMEH",   "VTIMEL", "VTIMEH", "MDMAEN", "HDMAEN", "MEMSEL", NULL,     NULL,
    "RDNMI",    "TIMEUP", "HVBJOY", "RDIO",   "RDDIVL", "RDDIVH", "RDMPYL", "RDMPYH",
    "JOY1L",    "JOY1H",  "JOY2L",  "JOY2H",  "JOY3L",  "JOY3H",  "JOY4L",  "JOY4H",
};

const char *snes_register_name(uint16_t address)
{
    static const char *const sound_names[] = {"APUIO0", "APUIO1", "APUIO2", "APUIO3"};
    static const char *const ram_names[] = {"WMDATA", "WMADDL", "WMADDM", "WMADDH"};
    if (address >= SNES_INIDISP && address <= SNES_STAT78)
        return picture_names[address - SNES_INIDISP];
    if (snes_is_sound_port(address))
        return sound_names[address % COUNT_OF(sound_names)];
    if (address >= SNES_WMDATA && address <= SNES_WMADDH)
        return ram_names[address - SNES_WMDATA];
    if (address >= SNES_NMITIMEN && address <= SNES_JOY4H)
        return cpu_names[address - SNES_NMITIMEN];
    if (address == SNES_JOYSER0 || address == SNES_JOYSER1)
        return address == SNES_JOYSER0 ? "JOYSER0" : "JOYSER1";
    return address == SA1_STATUS || address == SUPER_FX_STATUS ? "SFR" : NULL;
}

const char *snes_register_lack(uint32_t address)
{
    if (snes_is_sound_port(address))
        return "where the bench has only a stand-in for the sound processor";
    if (snes_is_pad_port(address))
        return "but no button is pressed; --input gives a script of presses";
    if (address == OAMDATAREAD || address == SNES_STAT77)
        return "but the bench lacks the sprite hardware";
    if (address == CGDATAREAD)
        return "but the bench lacks the palette";
    bool is_chip = address == SA1_STATUS || address == SUPER_FX_STATUS;
    return is_chip ? "but the bench lacks the cart's coprocessor" : NULL;
}
