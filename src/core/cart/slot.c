#include "core/cart/slot.h"

#include <string.h>

enum {
    COUNTER_MASK = CART_LARGEST_BLOCK - 1,
    EEPROM_SELECT_LINE = 1 << 7,
    EEPROM_CLOCK_LINE = 1 << 1,
};

static const struct cart_bank *selected_bank(const struct cart_slot *slot, const ml_cart *cart,
                                             unsigned number)
{
    const struct cart_bank *by_audin = cart->banks[number];
    return &by_audin[slot->audin && by_audin[1].kind != BANK_ABSENT];
}

/* A small bank leaves the upper lines of the shift register and the counter unconnected. */
static size_t address(const struct cart_slot *slot, const struct cart_bank *bank)
{
    return (size_t)(slot->block & (bank->blocks - 1)) * bank->block_size +
           (slot->counter & (bank->block_size - 1));
}

static size_t ram_start(const ml_cart *cart, const struct cart_bank *bank)
{
    return eeprom_size(cart->eeprom) + bank->ram_offset;
}

/* Specified: Epyx 9.1. The strobe holds the counter at 0 for as long as it is high. */
static void set_counter(struct cart_slot *slot, const ml_cart *cart, unsigned value, uint64_t now)
{
    slot->counter = slot->strobe ? 0 : value & COUNTER_MASK;
    bool select = slot->counter & EEPROM_SELECT_LINE, clock = slot->counter & EEPROM_CLOCK_LINE;
    if (cart->eeprom != ML_EEPROM_NONE)
        eeprom_drive(&slot->eeprom,
                     (struct eeprom_part){cart->eeprom, cart->eeprom_byte_wide, slot->memory},
                     select, clock, slot->audin, now);
    else
        eeprom_guess_watch(&slot->guess, select, clock, slot->audin);
}

static void fill_ram(struct cart_slot *slot, const ml_cart *cart, bool saved)
{
    for (unsigned number = 0; number < CART_BANKS; number++) {
        for (unsigned audin = 0; audin < CART_AUDIN_LEVELS; audin++) {
            const struct cart_bank *bank = &cart->banks[number][audin];
            if (!bank_is_ram(bank) || (bank->kind == BANK_SAVED_RAM) != saved)
                continue;
            uint8_t *ram =
                memset(slot->memory + ram_start(cart, bank), CART_BLANK, bank_size(bank));
            if (bank->contents.size)
                memcpy(ram, bank->contents.bytes, bank->contents.size);
        }
    }
}

void slot_insert(struct cart_slot *slot, const ml_cart *cart)
{
    memset(slot->memory, CART_BLANK, eeprom_size(cart->eeprom));
    fill_ram(slot, cart, true);
}

void slot_power_on(struct cart_slot *slot, const ml_cart *cart)
{
    slot->block = 0;
    slot->counter = 0;
    slot->strobe = slot->audin = false;
    eeprom_power_on(&slot->eeprom);
    fill_ram(slot, cart, false);
}

void slot_set_pins(struct cart_slot *slot, const ml_cart *cart, struct cart_pins pins, uint64_t now)
{
    if (pins.strobe && !slot->strobe)
        slot->block = (uint8_t)(slot->block << 1 | pins.address_data);
    slot->strobe = pins.strobe;
    /* Inferred: a cart that listens to AUDIN holds it low while Mikey does not drive it. */
    slot->audin = pins.audin_driven && pins.audin;
    slot->guess.data_written = pins.audin_driven;
    set_counter(slot, cart, slot->counter, now);
}

bool slot_audin(const struct cart_slot *slot, const ml_cart *cart, bool idle, uint64_t now)
{
    return cart->eeprom == ML_EEPROM_NONE ? idle : eeprom_output(&slot->eeprom, idle, now);
}

uint8_t slot_peek(const struct cart_slot *slot, const ml_cart *cart, unsigned bank)
{
    const struct cart_bank *selected = selected_bank(slot, cart, bank);
    size_t offset = address(slot, selected);
    if (bank_is_ram(selected))
        return slot->memory[ram_start(cart, selected) + offset];
    return offset < selected->contents.size ? selected->contents.bytes[offset] : CART_BLANK;
}

uint8_t slot_read(struct cart_slot *slot, const ml_cart *cart, unsigned bank, uint64_t now)
{
    uint8_t value = slot_peek(slot, cart, bank);
    set_counter(slot, cart, slot->counter + 1U, now);
    return value;
}

void slot_write(struct cart_slot *slot, const ml_cart *cart, unsigned bank, uint8_t value,
                uint64_t now)
{
    const struct cart_bank *selected = selected_bank(slot, cart, bank);
    if (bank_is_ram(selected))
        slot->memory[ram_start(cart, selected) + address(slot, selected)] = value;
    set_counter(slot, cart, slot->counter + 1U, now);
}

uint8_t *slot_eeprom(struct cart_slot *slot, const ml_cart *cart, size_t *size)
{
    if (size)
        *size = eeprom_size(cart->eeprom);
    return cart->eeprom == ML_EEPROM_NONE ? NULL : slot->memory;
}

uint8_t *slot_saved_memory(struct cart_slot *slot, const ml_cart *cart, size_t *size)
{
    size_t saved = eeprom_size(cart->eeprom) + cart->saved_ram_size;
    if (size)
        *size = saved;
    return saved ? slot->memory : NULL;
}

void slot_archive(struct cart_slot *slot, const ml_cart *cart, struct archive *archive)
{
    archive_u8(archive, &slot->block);
    archive_u16(archive, &slot->counter);
    archive_require(archive, slot->counter <= COUNTER_MASK);
    archive_bool(archive, &slot->strobe);
    archive_bool(archive, &slot->audin);
    eeprom_archive(&slot->eeprom, archive);
    archive_bytes(archive, slot->memory, eeprom_size(cart->eeprom) + cart->ram_size);
}
