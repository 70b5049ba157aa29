/* Any bytes as a cart: parse them, then address both banks and the EEPROM as the bytes say. */
#include "core/cart/cart.h"
#include "core/cart/slot.h"

enum { MAX_ACCESSES = 4096 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct cart_slot slot;
    ml_error error;
    cart_recognise(data, size);
    ml_cart *cart = ml_cart_new(data, size, &error);
    if (!cart)
        return 0;
    ml_cart_check(cart, &error);
    if (size % 2)
        ml_cart_set_audin_banking(cart, !cart->audin_banking);

    slot_insert(&slot, cart);
    slot_power_on(&slot, cart);
    for (size_t i = 0; i < size && i < MAX_ACCESSES; i++) {
        uint8_t byte = data[i];
        slot_set_pins(&slot, cart, (struct cart_pins){byte >= 0xF8, byte & 1, byte & 2, byte & 4},
                      i);
        slot_write(&slot, cart, byte >> 3 & 1, slot_read(&slot, cart, byte >> 4 & 1, i), i);
    }
    ml_cart_free(cart);
    return 0;
}
