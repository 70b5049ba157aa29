#include "core/cart/cart.h"

#include "core/base/error.h"
#include "core/cart/formats.h"
#include "core/cart/frame.h"
#include "core/cart/loader.h"
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static uint32_t add_to_crc(uint32_t crc, struct byte_view view)
{
    return view.size ? (uint32_t)crc32_z(crc, view.bytes, view.size) : crc;
}

static uint32_t fingerprint(const ml_cart *cart)
{
    uint32_t crc = add_to_crc(cart->load_address, cart->program);
    for (unsigned bank = 0; bank < CART_BANKS; bank++)
        for (unsigned audin = 0; audin < CART_AUDIN_LEVELS; audin++)
            crc = add_to_crc(crc, view_unpadded(cart->banks[bank][audin].contents));
    return crc;
}

static void lay_out(ml_cart *cart)
{
    format_lay_out_banks(cart);
    cart->fingerprint = fingerprint(cart);
    loader_examine(cart);
}

static bool check_image(const void *image, size_t size, ml_error *error)
{
    if (size == 0)
        return error_set(error, "the cart is empty (0 bytes); copy or build it again");
    if (!image)
        return error_set(error, "no cart image was given: the pointer is NULL");
    if (size > CART_SIZE_LIMIT)
        return error_set(error, "too large for a Lynx cart: %zu bytes, and the limit is %d MiB",
                         size, CART_SIZE_LIMIT >> 20);
    return true;
}

ml_cart *ml_cart_new(const void *image, size_t size, ml_error *error)
{
    if (!check_image(image, size, error))
        return NULL;
    ml_cart *cart = calloc(1, sizeof *cart + size);
    if (!cart) {
        error_set(error, "out of memory");
        return NULL;
    }
    memcpy(cart->image, image, size);
    cart->file_size = size;
    cart->file_crc = add_to_crc(0, (struct byte_view){cart->image, size});
    if (!format_read_header(cart, error)) {
        free(cart);
        return NULL;
    }
    lay_out(cart);
    return cart;
}

void ml_cart_free(ml_cart *cart)
{
    free(cart);
}

bool ml_cart_check(const ml_cart *cart, ml_error *error)
{
    if (!cart)
        return error_set(error, "no cart was given: the pointer is NULL");
    return cart->format == CART_FORMAT_BLL || loader_check(cart, error);
}

const char *ml_cart_name(const ml_cart *cart)
{
    return cart ? cart->name : "";
}

uint32_t ml_cart_crc(const ml_cart *cart)
{
    return cart ? cart->file_crc : 0;
}

ml_rotation ml_cart_rotation(const ml_cart *cart)
{
    return cart ? cart->rotation : ML_ROTATE_NONE;
}

void ml_cart_set_rotation(ml_cart *cart, ml_rotation rotation)
{
    if (cart)
        cart->rotation = (unsigned)rotation <= ML_ROTATE_HALF ? rotation : ML_ROTATE_NONE;
}

void ml_cart_set_eeprom(ml_cart *cart, ml_eeprom chip, bool byte_wide)
{
    if (!cart)
        return;
    cart->eeprom = (unsigned)chip <= ML_EEPROM_93C86 ? chip : ML_EEPROM_NONE;
    cart->eeprom_byte_wide = byte_wide && cart->eeprom != ML_EEPROM_NONE;
}

void ml_cart_set_audin_banking(ml_cart *cart, bool banking)
{
    if (!cart || cart->format == CART_FORMAT_BLL)
        return;
    cart->audin_banking = banking;
    lay_out(cart);
}

bool cart_recognise(const void *image, size_t size)
{
    struct byte_view file = {image, size};
    return format_of(file) != CART_FORMAT_HEADERLESS || frame_decrypt(file).fault == FRAME_GOOD;
}

const char *cart_format_name(enum cart_format format)
{
    static const char *const names[] = {"lnx", "headerless", "bll", "lnx2"};
    return names[format];
}

static const struct {
    const char *name, *text;
} repairs[CART_REPAIR_COUNT] = {
    [CART_REPAIR_PADDED] = {"padded", "The file ends before the cart does; the rest reads as $FF."},
    [CART_REPAIR_EXCESS_IGNORED] = {"excess-ignored", "Bytes past the cart's end are ignored."},
    [CART_REPAIR_BANK_1_ABSENT] = {"bank-1-absent",
                                   "The header declares a bank 1 that the file does not hold."},
    [CART_REPAIR_BLOCK_SIZE_GUESSED] = {"block-size-guessed",
                                        "The block size comes from the loader or the file's size."},
    [CART_REPAIR_HEADER_FIELD_IGNORED] = {"header-field-ignored",
                                          "A header field with an impossible value is ignored."},
};

const char *cart_repair_name(enum cart_repair repair)
{
    return repairs[repair].name;
}

const char *cart_repair_text(enum cart_repair repair)
{
    return repairs[repair].text;
}

const char *cart_eeprom_name(ml_eeprom chip)
{
    static const char *const names[] = {"none", "93c46", "93c56", "93c66", "93c76", "93c86"};
    return names[chip];
}
