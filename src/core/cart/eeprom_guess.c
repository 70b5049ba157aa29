#include "core/cart/eeprom_guess.h"

#include "core/cart/eeprom.h"

static unsigned command_bits(ml_eeprom chip, bool byte_wide)
{
    return 1 + EEPROM_OPCODE_BITS + eeprom_address_bits(chip, byte_wide);
}

static void end_command(struct eeprom_guess *guess)
{
    if (!guess->command_bits && guess->saw_zero &&
        guess->bits >= command_bits(ML_EEPROM_93C46, false))
        guess->command_bits = guess->bits;
    guess->bits = 0;
    guess->saw_zero = false;
}

void eeprom_guess_watch(struct eeprom_guess *guess, bool select, bool clock, bool data)
{
    bool rising = clock && !guess->clock;
    guess->clock = clock;
    if (!select || (rising && !guess->data_written)) {
        end_command(guess);
    } else if (rising && (data || guess->bits > 0)) {
        guess->bits++;
        guess->saw_zero |= !data;
    }
    if (rising)
        guess->data_written = false;
}

ml_eeprom eeprom_guess_chip(const struct eeprom_guess *guess, bool *byte_wide)
{
    for (ml_eeprom chip = ML_EEPROM_93C86; chip > ML_EEPROM_NONE; chip--) {
        *byte_wide = guess->command_bits == command_bits(chip, true);
        if (guess->command_bits == command_bits(chip, *byte_wide))
            return chip;
    }
    return ML_EEPROM_NONE;
}
