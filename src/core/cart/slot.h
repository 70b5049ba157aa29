/* The cart as the console's connector sees it: address counters, banks, RAM and EEPROM.
 *
 * An 8-bit shift register selects a block, and an 11-bit counter a byte in it. Every access to
 * either bank moves the counter on. An EEPROM is selected by the counter's bit 7, clocked by its
 * bit 1, and has its data on AUDIN.
 *
 * Not modelled: the cart's switched power pin, and writes to flash memory. */
#ifndef CART_SLOT_H
#define CART_SLOT_H

#include "core/base/archive.h"
#include "core/cart/cart.h"
#include "core/cart/eeprom.h"
#include "core/cart/eeprom_guess.h"

/* Everything about a cart that changes as it runs. Holds no pointers. */
struct cart_slot {
    uint8_t block;
    uint16_t counter;
    bool strobe, audin;
    struct eeprom eeprom;
    struct eeprom_guess guess; /* not hardware, and in no state */
    /* The EEPROM's cells, the saved RAM, and then the other RAM. Most carts use little of it. */
    uint8_t memory[EEPROM_LARGEST_SIZE + CART_LARGEST_RAM];
};

/* How many bytes of the struct this cart uses. A copy needs no more. */
static inline size_t slot_size(const ml_cart *cart)
{
    return offsetof(struct cart_slot, memory) + eeprom_size(cart->eeprom) + cart->ram_size;
}

/* Once, on a zeroed struct: erases the EEPROM, and fills the saved RAM from the file. */
void slot_insert(struct cart_slot *slot, const ml_cart *cart);
/* Keeps the EEPROM's contents and the saved RAM. */
void slot_power_on(struct cart_slot *slot, const ml_cart *cart);

/* Mikey's outputs to the cart, given after each write to SYSCTL1, IODIR or IODAT. */
struct cart_pins {
    bool strobe, address_data;
    bool audin_driven; /* Mikey has AUDIN as an output */
    bool audin;        /* Mikey's level if so, and otherwise the pin's idle level */
};
void slot_set_pins(struct cart_slot *slot, const ml_cart *cart, struct cart_pins pins,
                   uint64_t now);
/* The level on AUDIN while Mikey has it as an input: the EEPROM's output, or else `idle`. */
bool slot_audin(const struct cart_slot *slot, const ml_cart *cart, bool idle, uint64_t now);

uint8_t slot_read(struct cart_slot *slot, const ml_cart *cart, unsigned bank, uint64_t now);
uint8_t slot_peek(const struct cart_slot *slot, const ml_cart *cart, unsigned bank);
void slot_write(struct cart_slot *slot, const ml_cart *cart, unsigned bank, uint8_t value,
                uint64_t now);
uint8_t *slot_eeprom(struct cart_slot *slot, const ml_cart *cart, size_t *size);
uint8_t *slot_saved_memory(struct cart_slot *slot, const ml_cart *cart, size_t *size);
/* The archived size depends only on the cart. */
void slot_archive(struct cart_slot *slot, const ml_cart *cart, struct archive *archive);

#endif
