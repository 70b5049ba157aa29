/* The core's options: what is offered, and what the player has chosen. */
#ifndef LIBRETRO_OPTIONS_H
#define LIBRETRO_OPTIONS_H

#include <mathland/lynx.h>

/* Offers the options, in the newest form that the front end knows. */
void options_declare(void);
bool options_changed(void);

ml_rotation options_rotation(const ml_cart *cart);
bool options_want_user_boot_rom(void);
ml_lynx *options_make_console(ml_cart *cart, ml_error *error);
void options_apply_assumptions(ml_lynx *lynx);

#endif
