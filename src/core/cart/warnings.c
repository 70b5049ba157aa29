#include "core/cart/warnings.h"

#include <stdio.h>

static bool warn(ml_warning *warning, const char *name, const char *message)
{
    warning->name = name;
    snprintf(warning->message, sizeof warning->message, "%s", message);
    return true;
}

static bool warn_of_eeprom(ml_warning *warning, const struct eeprom_guess *guess)
{
    bool byte_wide;
    ml_eeprom chip = eeprom_guess_chip(guess, &byte_wide);
    char hint[sizeof ", which seems to be a 93c46x8"] = "";
    if (chip != ML_EEPROM_NONE)
        snprintf(hint, sizeof hint, ", which seems to be a %s%s", cart_eeprom_name(chip),
                 byte_wide ? "x8" : "");
    warning->name = "undeclared-eeprom";
    snprintf(warning->message, sizeof warning->message,
             "the program drives an EEPROM that the cart does not declare, so it cannot save; "
             "choose the chip%s",
             hint);
    return true;
}

/* Counts `index` down over the warnings that apply. */
static bool is_chosen(bool applies, unsigned *index)
{
    return applies && (*index)-- == 0;
}

bool cart_warning(const ml_cart *cart, const struct cart_slot *slot, ml_model model, unsigned index,
                  ml_warning *warning)
{
    if (is_chosen(*cart->loader_doubt.message, &index))
        return warn(warning, "maybe-truncated", cart->loader_doubt.message);
    if (is_chosen(cart->wants_sd_card, &index))
        return warn(warning, "sd-card",
                    "the header asks for a flash cart's SD card, which Mathland does not emulate; "
                    "the program will not find or save files there");
    if (is_chosen(cart->wants_lynx_2 && model == ML_LYNX_1, &index))
        return warn(warning, "lynx2-only",
                    "the header says that the cart needs a Lynx II, and this is a Lynx I");
    return is_chosen(slot->guess.command_bits, &index) && warn_of_eeprom(warning, &slot->guess);
}
