/* The register names of Epyx's appendix 3. The appendix leaves the audio registers unnamed, so
 * those have the names that cc65 and BLL give them. */
#include "program/symbols/table.h"

#include "core/base/compiler.h"

#include <strings.h>

enum { FIRST_REGISTER = 0xFC00 };

/* clang-format off */
#define AT(address) [(address) - FIRST_REGISTER]
#define PAIR(name)  name "L", name "H"
#define TIMER(n)    "TIM" #n "BKUP", "TIM" #n "CTLA", "TIM" #n "CNT", "TIM" #n "CTLB"
#define AUDIO(n)                                                                                   \
    "AUD" #n "VOL", "AUD" #n "FEED", "AUD" #n "OUT", "AUD" #n "SHIFT", "AUD" #n "BKUP",            \
        "AUD" #n "CTLA", "AUD" #n "CNT", "AUD" #n "CTLB"
#define PENS(name)                                                                                 \
    name "0", name "1", name "2", name "3", name "4", name "5", name "6", name "7", name "8",      \
        name "9", name "A", name "B", name "C", name "D", name "E", name "F"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): the macros join strings on purpose */
static const char *const names[] = {
    AT(0xFC00) = PAIR("TMPADR"), PAIR("TILTACUM"), PAIR("HOFF"), PAIR("VOFF"),
    AT(0xFC08) = PAIR("VIDBAS"), PAIR("COLLBAS"), PAIR("VIDADR"), PAIR("COLLADR"),
    AT(0xFC10) = PAIR("SCBNEXT"), PAIR("SPRDLINE"), PAIR("HPOSSTRT"), PAIR("VPOSSTRT"),
    AT(0xFC18) = PAIR("SPRHSIZ"), PAIR("SPRVSIZ"), PAIR("STRETCH"), PAIR("TILT"),
    AT(0xFC20) = PAIR("SPRDOFF"), PAIR("SPRVPOS"), PAIR("COLLOFF"), PAIR("VSIZACUM"),
    AT(0xFC28) = PAIR("HSIZOFF"), PAIR("VSIZOFF"), PAIR("SCBADR"), PAIR("PROCADR"),
    AT(0xFC52) = "MATHD", "MATHC", "MATHB", "MATHA", "MATHP", "MATHN",
    AT(0xFC60) = "MATHH", "MATHG", "MATHF", "MATHE",
    AT(0xFC6C) = "MATHM", "MATHL", "MATHK", "MATHJ",
    AT(0xFC80) = "SPRCTL0", "SPRCTL1", "SPRCOLL", "SPRINIT",
    AT(0xFC88) = "SUZYHREV", "SUZYSREV",
    AT(0xFC90) = "SUZYBUSEN", "SPRGO", "SPRSYS",
    AT(0xFCB0) = "JOYSTICK", "SWITCHES", "RCART0", "RCART1",
    AT(0xFCC0) = "LEDS",
    AT(0xFCC2) = "PARSTATUS", "PARDATA", "HOWIE",
    AT(0xFD00) = TIMER(0), TIMER(1), TIMER(2), TIMER(3), TIMER(4), TIMER(5), TIMER(6), TIMER(7),
    AT(0xFD20) = AUDIO(0), AUDIO(1), AUDIO(2), AUDIO(3),
    AT(0xFD40) = "ATTEN_A", "ATTEN_B", "ATTEN_C", "ATTEN_D", "MPAN",
    AT(0xFD50) = "MSTEREO",
    AT(0xFD80) = "INTRST", "INTSET",
    AT(0xFD84) = "MAGRDY0", "MAGRDY1", "AUDIN", "SYSCTL1", "MIKEYHREV", "MIKEYSREV",
    AT(0xFD8A) = "IODIR", "IODAT", "SERCTL", "SERDAT",
    AT(0xFD90) = "SDONEACK", "CPUSLEEP", "DISPCTL", "PBKUP", PAIR("DISPADR"),
    AT(0xFD9C) = "MTEST0", "MTEST1", "MTEST2",
    AT(0xFDA0) = PENS("GREEN"), PENS("BLUERED"),
    AT(0xFFF9) = "MAPCTL",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */
/* clang-format on */

const char *hardware_register_name(uint16_t address)
{
    size_t index = (size_t)address - FIRST_REGISTER;
    return index < COUNT_OF(names) ? names[index] : NULL;
}

const struct address_space lynx_address_space = {
    ML_RAM_SIZE, FIRST_REGISTER, UINT16_MAX, hardware_register_name, NULL, NULL};

bool space_find_register(const struct address_space *space, const char *name, uint16_t *address)
{
    for (uint32_t at = space->first_register; at <= space->last_register; at++) {
        const char *known = space->register_name((uint16_t)at);
        if (known && strcasecmp(known, name) == 0) {
            *address = (uint16_t)at;
            return true;
        }
    }
    return false;
}

bool hardware_register_find(const char *name, uint16_t *address)
{
    return space_find_register(&lynx_address_space, name, address);
}
