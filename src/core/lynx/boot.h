/* How a console gets from power-on to the program. */
#ifndef LYNX_BOOT_H
#define LYNX_BOOT_H

#include <mathland/lynx.h>

/* Assembled from lynxrom/boot/. */
extern const uint8_t builtin_boot_rom[ML_BOOT_ROM_SIZE];

/* The last step of power-on. If the cart is a BLL .o, puts it in RAM and leaves the console as
 * the boot ROM and a loader would; otherwise does nothing. */
void boot_ram_program(ml_lynx *lynx);

#endif
