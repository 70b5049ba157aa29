/* A cart image, taken apart. Nothing here changes while a console runs; slot.h has what does. */
#ifndef CART_CART_H
#define CART_CART_H

#include "core/cart/view.h"
#include <mathland/lynx.h>

enum {
    CART_SIZE_LIMIT = 8 << 20, /* four times what the connector can address */
    CART_BLOCKS = 256,
    CART_BANKS = 2,
    CART_AUDIN_LEVELS = 2,
    CART_SMALLEST_BLOCK = 256, /* but an LNX2 header can declare smaller ones */
    CART_LARGEST_BLOCK = 2048,
    CART_LARGEST_RAM = CART_BANKS * CART_AUDIN_LEVELS * CART_BLOCKS * CART_LARGEST_BLOCK,
    CART_BLANK = 0xFF, /* what an unprogrammed or absent byte reads as */
};

enum cart_format { CART_FORMAT_LNX, CART_FORMAT_HEADERLESS, CART_FORMAT_BLL, CART_FORMAT_LNX2 };

/* How the file differed from a clean one. */
enum cart_repair {
    CART_REPAIR_PADDED,
    CART_REPAIR_EXCESS_IGNORED,
    CART_REPAIR_BANK_1_ABSENT,
    CART_REPAIR_BLOCK_SIZE_GUESSED,
    CART_REPAIR_HEADER_FIELD_IGNORED,
    CART_REPAIR_COUNT
};

/* The first four have the numbers that an LNX2 header gives them. */
enum bank_kind {
    BANK_ABSENT,
    BANK_SAVED_RAM,
    BANK_RAM,
    BANK_ROM,
    BANK_ASSUMED_RAM, /* in place of bank 1, in the formats that cannot declare RAM */
};

struct cart_bank {
    enum bank_kind kind;
    unsigned blocks, block_size; /* powers of two, or 0 if the bank is absent */
    struct byte_view contents;   /* RAM starts with these; they may end before the bank does */
    size_t ram_offset;           /* where in the cart's RAM the bank is */
};

struct ml_cart {
    enum cart_format format;
    char name[33], maker[17]; /* printable ASCII; empty without a .lnx header */
    /* By the level on AUDIN. If there is none for high, the level does not matter. */
    struct cart_bank banks[CART_BANKS][CART_AUDIN_LEVELS];
    size_t ram_size, saved_ram_size; /* the saved part comes first */
    bool audin_banking;
    ml_rotation rotation;
    ml_eeprom eeprom;
    bool eeprom_byte_wide;
    bool wants_sd_card, wants_lynx_2;
    struct byte_view program; /* a BLL .o has this in place of banks */
    uint16_t load_address;    /* of `program`, which starts there */
    unsigned loader_blocks;   /* in the first frame; 0 if that does not decrypt */
    ml_error loader_doubt;    /* why the file may be cut off, or empty */
    uint32_t file_crc;        /* CRC-32 of the whole image */
    uint32_t fingerprint;     /* see cart_fingerprint */
    size_t file_size;
    bool repairs[CART_REPAIR_COUNT];
    uint8_t image[];
};

static inline size_t bank_size(const struct cart_bank *bank)
{
    return (size_t)bank->blocks * bank->block_size;
}

static inline bool bank_is_ram(const struct cart_bank *bank)
{
    return bank->kind != BANK_ABSENT && bank->kind != BANK_ROM;
}

static inline bool cart_is_block_size(unsigned size)
{
    return size >= CART_SMALLEST_BLOCK && size <= CART_LARGEST_BLOCK && (size & (size - 1)) == 0;
}

/* A CRC-32 of the contents, the same for every packaging of one program. */
static inline uint32_t cart_fingerprint(const ml_cart *cart)
{
    return cart->fingerprint;
}

/* Whether the bytes start as a cart does: with a header, or with a loader that decrypts. */
bool cart_recognise(const void *image, size_t size);

/* "lnx", "headerless", "bll" or "lnx2" */
const char *cart_format_name(enum cart_format format);
/* A fixed word for scripts, and a sentence for people. */
const char *cart_repair_name(enum cart_repair repair);
const char *cart_repair_text(enum cart_repair repair);
/* "none", "93c46" and so on */
const char *cart_eeprom_name(ml_eeprom chip);

#endif
