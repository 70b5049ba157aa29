#include "core/lynx/boot.h"

#include "core/base/compiler.h"
#include "core/cart/cart.h"
#include "core/lynx/console.h"
#include <string.h>

const uint8_t builtin_boot_rom[ML_BOOT_ROM_SIZE] = {
#include "core/lynx/boot_rom.inc"
};

/* Where BLL's loader puts it, clear of programs that are loaded into the top of the stack page. */
enum { LOADER_STACK_POINTER = 0xC0 };

/* The boot ROM's settings, as doc/carts.md lists them, and then those that every loader adds. */
static const struct {
    uint16_t address;
    uint8_t value;
} settings[] = {
    {0xFD8B, 0x02}, /* IODAT */
    {0xFD8A, 0x03}, /* IODIR */
    {0xFD90, 0x00}, /* SDONEACK */
    {0xFDA0, 0x00}, /* GREEN0 */
    {0xFDB0, 0x00}, /* BLUERED0 */
    {0xFDAF, 0x00}, /* GREENF */
    {0xFDBF, 0x00}, /* BLUEREDF */
    {0xFD94, 0x00}, /* DISPADRL */
    {0xFD95, 0x20}, /* DISPADRH */
    {0xFD93, 0x29}, /* PBKUP */
    {0xFD00, 0x9E}, /* TIM0BKUP */
    {0xFD01, 0x18}, /* TIM0CTLA */
    {0xFD08, 0x68}, /* TIM2BKUP */
    {0xFD09, 0x1F}, /* TIM2CTLA */
    {0xFD92, 0x0D}, /* DISPCTL */
    {0xFD8C, 0x04}, /* SERCTL: open collector, so as not to hold the ComLynx wire */
    {MAPCTL_ADDRESS, MAPCTL_HIDE_VECTORS}, /* inferred: some programs set a vector and not MAPCTL */
};

void boot_ram_program(ml_lynx *lynx)
{
    const ml_cart *cart = lynx->cart;
    if (cart->format != CART_FORMAT_BLL)
        return;
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        ml_lynx_poke(lynx, settings[i].address, settings[i].value);
    lynx->machine.suzy.left_handed = false; /* every loader writes SPRSYS */
    memcpy(lynx->machine.ram + cart->load_address, cart->program.bytes, cart->program.size);

    struct cpu *cpu = &lynx->machine.cpu;
    cpu->pc = cart->load_address;
    cpu->s = LOADER_STACK_POINTER;
    cpu->y = 2;
    cpu->p |= CPU_FLAG_Z | CPU_FLAG_C;
}
