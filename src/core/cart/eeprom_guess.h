/* Notices a program that talks to an EEPROM which the cart does not have.
 *
 * Every read of the cart moves the EEPROM's select and clock lines too. What marks a driver is that
 * it sets AUDIN anew before each clock, for the whole length of a command. */
#ifndef CART_EEPROM_GUESS_H
#define CART_EEPROM_GUESS_H

#include <mathland/lynx.h>

struct eeprom_guess {
    bool data_written; /* AUDIN has been driven anew since the last clock */
    bool clock, saw_zero;
    uint8_t bits;         /* of this command, from its start bit */
    uint8_t command_bits; /* the length of the first command that was seen, or 0 */
};

void eeprom_guess_watch(struct eeprom_guess *guess, bool select, bool clock, bool data);
/* The largest chip that takes commands of that length; ML_EEPROM_NONE if none does. */
ml_eeprom eeprom_guess_chip(const struct eeprom_guess *guess, bool *byte_wide);

#endif
