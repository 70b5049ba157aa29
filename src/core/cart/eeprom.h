/* A 93C46 to 93C86 serial EEPROM, organised in bytes or in 16-bit words.
 *
 * While the chip is selected, each rising clock takes in a bit: zeros, a start bit of 1, two bits
 * of opcode, an address, and then any data, most significant bit first.
 *
 *   10 READ   01 WRITE   11 ERASE   00 by the address's top two bits:
 *                                      11 EWEN   00 EWDS   10 ERAL   01 WRAL
 *
 * Not modelled: wear, and the loss of a command that is sent while the chip is busy. */
#ifndef CART_EEPROM_H
#define CART_EEPROM_H

#include "core/base/archive.h"
#include <mathland/lynx.h>

enum { EEPROM_LARGEST_SIZE = 2048, EEPROM_OPCODE_BITS = 2 };

/* Which chip a cart has, and its contents: words low byte first, as other emulators save them. */
struct eeprom_part {
    ml_eeprom chip;
    bool byte_wide;
    uint8_t *cells;
};

enum eeprom_phase {
    EEPROM_AWAITING_START,
    EEPROM_TAKING_COMMAND,
    EEPROM_TAKING_DATA,
    EEPROM_READING,
    EEPROM_FINISHED,
    EEPROM_PHASE_COUNT
};

struct eeprom {
    enum eeprom_phase phase;
    bool selected, clock, output, write_enabled;
    uint8_t bits_left;
    uint16_t command, data;
    uint64_t busy_until;
};

/* In bytes; 0 for ML_EEPROM_NONE. */
size_t eeprom_size(ml_eeprom chip);
unsigned eeprom_address_bits(ml_eeprom chip, bool byte_wide);
void eeprom_power_on(struct eeprom *eeprom);
void eeprom_drive(struct eeprom *eeprom, struct eeprom_part part, bool select, bool clock,
                  bool input, uint64_t now);
/* The data output, which is `idle` unless the chip is selected. */
bool eeprom_output(const struct eeprom *eeprom, bool idle, uint64_t now);
void eeprom_archive(struct eeprom *eeprom, struct archive *archive);

#endif
