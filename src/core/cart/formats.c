#include "core/cart/formats.h"

#include "core/base/error.h"
#include "core/cart/loader.h"
#include <string.h>

/* A .lnx header. Numbers are little-endian. LNX2 differs only in the fields named for it. */
enum {
    LNX_BLOCK_SIZES = 4,
    LNX2_BANKS = 4, /* bank 0, bank 0 with AUDIN high, bank 1, bank 1 with AUDIN high */
    LNX_NAME = 10,
    LNX_MAKER = 42,
    LNX_ROTATION = 58,
    LNX_AUDIN = 59,
    LNX2_FLAGS = 59,
    LNX_EEPROM = 60,
    LNX_HEADER_SIZE = 64,

    LNX_EEPROM_CHIP = 0x07,
    LNX_EEPROM_SD_CARD = 0x40,
    LNX_EEPROM_BYTE_WIDE = 0x80,
    LNX2_LYNX_2_ONLY = 0x01,
    LNX2_FEWEST_BLOCKS = 2,
    LNX2_SMALLEST_BLOCK = 16,
};

/* A BLL header. Numbers are big-endian, and the length counts the header too. */
enum { BLL_ADDRESS = 2, BLL_LENGTH = 4, BLL_MAGIC = 6, BLL_HEADER_SIZE = 10 };

enum { HOMEBREW_BLOCK_SIZE = 1024 }; /* the default of both cc65 and BLL */

static bool has_text(struct byte_view file, size_t offset, const char *text)
{
    size_t length = strlen(text);
    return file.size >= offset + length && memcmp(file.bytes + offset, text, length) == 0;
}

enum cart_format format_of(struct byte_view file)
{
    if (has_text(file, 0, "LYNX"))
        return CART_FORMAT_LNX;
    if (has_text(file, 0, "LNX2"))
        return CART_FORMAT_LNX2;
    if (has_text(file, BLL_MAGIC, "BS93") ||
        (file.size < BLL_HEADER_SIZE && has_text(file, 0, "\x80\x08")))
        return CART_FORMAT_BLL;
    return CART_FORMAT_HEADERLESS;
}

static size_t full_bank(unsigned block_size)
{
    return (size_t)CART_BLOCKS * block_size;
}

static bool repeats_itself(struct byte_view rom)
{
    return memcmp(rom.bytes, rom.bytes + rom.size / 2, rom.size / 2) == 0;
}

/* Unless the loader tells, a dump is taken to be one bank: as large as the file, if padding,
 * repetition or stray bytes at its end explain the difference. */
static unsigned guess_block_size(struct byte_view rom)
{
    unsigned known = loader_block_size(rom);
    if (known)
        return known;
    for (unsigned size = CART_LARGEST_BLOCK; size >= CART_SMALLEST_BLOCK; size /= 2) {
        if (rom.size < full_bank(size))
            continue;
        if (view_unpadded(view_after(rom, full_bank(size))).size > LNX_HEADER_SIZE)
            break;
        rom = view_first(rom, full_bank(size));
        if (size == CART_SMALLEST_BLOCK || !repeats_itself(rom))
            return size;
        rom.size /= 2;
    }
    return rom.size > full_bank(HOMEBREW_BLOCK_SIZE) ? CART_LARGEST_BLOCK : HOMEBREW_BLOCK_SIZE;
}

/* Gives the bank its part of the file, and returns the rest. */
static struct byte_view fill_bank(ml_cart *cart, struct cart_bank *bank, struct byte_view rom)
{
    bank->contents = view_first(rom, bank_size(bank));
    cart->repairs[CART_REPAIR_PADDED] |= rom.size < bank_size(bank);
    return view_after(rom, bank_size(bank));
}

/* The file holds bank 0, bank 1, and then both again for AUDIN high. */
static void lay_out_roms(ml_cart *cart, struct byte_view rom, unsigned block_sizes[CART_BANKS])
{
    if (block_sizes[1] && view_unpadded(view_after(rom, full_bank(block_sizes[0]))).size == 0) {
        block_sizes[1] = 0;
        cart->repairs[CART_REPAIR_BANK_1_ABSENT] = true;
    }
    for (unsigned audin = 0; audin <= cart->audin_banking; audin++) {
        for (unsigned number = 0; number < CART_BANKS && block_sizes[number]; number++) {
            struct cart_bank *bank = &cart->banks[number][audin];
            *bank = (struct cart_bank){
                .kind = BANK_ROM, .blocks = CART_BLOCKS, .block_size = block_sizes[number]};
            rom = fill_bank(cart, bank, rom);
        }
    }
    cart->repairs[CART_REPAIR_EXCESS_IGNORED] = rom.size > 0;
}

/* The part of a dump that is seen while AUDIN is low. */
static struct byte_view first_set(const ml_cart *cart, struct byte_view rom)
{
    if (!cart->audin_banking)
        return rom;
    size_t half = full_bank(CART_SMALLEST_BLOCK);
    while (2 * half + LNX_HEADER_SIZE < rom.size)
        half *= 2;
    return view_first(rom, half);
}

static void lay_out_headerless(ml_cart *cart, struct byte_view rom)
{
    struct byte_view set = first_set(cart, rom);
    unsigned block_size = guess_block_size(set);
    struct byte_view rest = view_after(set, full_bank(block_size));
    bool more_than_a_copy =
        view_unpadded(rest).size > LNX_HEADER_SIZE &&
        memcmp(rest.bytes, set.bytes, view_first(rest, full_bank(block_size)).size) != 0;
    cart->repairs[CART_REPAIR_BLOCK_SIZE_GUESSED] = set.size != full_bank(block_size);
    lay_out_roms(cart, rom, (unsigned[]){block_size, more_than_a_copy ? block_size : 0});
}

/* Early tools left rubbish in the bytes that later became these fields. */
static unsigned checked_field(ml_cart *cart, unsigned value, bool valid)
{
    cart->repairs[CART_REPAIR_HEADER_FIELD_IGNORED] |= !valid;
    return valid ? value : 0;
}

static void lay_out_lnx(ml_cart *cart, struct byte_view rom)
{
    unsigned block_sizes[CART_BANKS];
    for (size_t number = 0; number < CART_BANKS; number++) {
        unsigned size = little_endian_16(cart->image + LNX_BLOCK_SIZES + 2 * number);
        block_sizes[number] = checked_field(cart, size, !size || cart_is_block_size(size));
    }
    cart->repairs[CART_REPAIR_BLOCK_SIZE_GUESSED] = block_sizes[0] == 0;
    if (block_sizes[0] == 0)
        block_sizes[0] = guess_block_size(first_set(cart, rom));
    lay_out_roms(cart, rom, block_sizes);
}

/* Bits 7-6 give the kind, 5-3 the number of blocks and 2-0 their size. */
static struct cart_bank lnx2_bank(const ml_cart *cart, unsigned number, unsigned audin)
{
    unsigned code = cart->image[LNX2_BANKS + CART_AUDIN_LEVELS * number + audin];
    if (code >> 6 == BANK_ABSENT)
        return (struct cart_bank){.kind = BANK_ABSENT};
    return (struct cart_bank){.kind = code >> 6,
                              .blocks = (unsigned)LNX2_FEWEST_BLOCKS << (code >> 3 & 7),
                              .block_size = (unsigned)LNX2_SMALLEST_BLOCK << (code & 7)};
}

/* The file holds every bank that the header declares, RAM too, in the header's order. */
static void lay_out_lnx2(ml_cart *cart, struct byte_view rom)
{
    for (unsigned number = 0; number < CART_BANKS; number++) {
        for (unsigned audin = 0; audin < CART_AUDIN_LEVELS; audin++) {
            struct cart_bank bank = lnx2_bank(cart, number, audin);
            rom = fill_bank(cart, &bank, rom);
            if (!audin || cart->audin_banking)
                cart->banks[number][audin] = bank;
        }
    }
    cart->repairs[CART_REPAIR_EXCESS_IGNORED] = rom.size > 0;
}

static void place_ram(ml_cart *cart, bool saved)
{
    for (unsigned number = 0; number < CART_BANKS; number++) {
        for (unsigned audin = 0; audin < CART_AUDIN_LEVELS; audin++) {
            struct cart_bank *bank = &cart->banks[number][audin];
            if (bank_is_ram(bank) && (bank->kind == BANK_SAVED_RAM) == saved) {
                bank->ram_offset = cart->ram_size;
                cart->ram_size += bank_size(bank);
            }
        }
    }
}

void format_lay_out_banks(ml_cart *cart)
{
    struct byte_view file = {cart->image, cart->file_size};
    memset(cart->banks, 0, sizeof cart->banks);
    cart->repairs[CART_REPAIR_PADDED] = cart->repairs[CART_REPAIR_BANK_1_ABSENT] = false;
    if (cart->format == CART_FORMAT_LNX)
        lay_out_lnx(cart, view_after(file, LNX_HEADER_SIZE));
    else if (cart->format == CART_FORMAT_LNX2)
        lay_out_lnx2(cart, view_after(file, LNX_HEADER_SIZE));
    else if (cart->format == CART_FORMAT_HEADERLESS)
        lay_out_headerless(cart, file);
    if (cart->format != CART_FORMAT_LNX2 && cart->banks[1][0].kind == BANK_ABSENT)
        cart->banks[1][0] = (struct cart_bank){
            .kind = BANK_ASSUMED_RAM, .blocks = CART_BLOCKS, .block_size = CART_SMALLEST_BLOCK};

    cart->ram_size = 0;
    place_ram(cart, true);
    cart->saved_ram_size = cart->ram_size;
    place_ram(cart, false);
}

static void read_text(char *text, size_t size, const uint8_t *field)
{
    size_t length = 0;
    for (; length < size - 1 && field[length]; length++)
        text[length] = (char)(field[length] >= ' ' && field[length] <= '~' ? field[length] : '?');
    while (length > 0 && text[length - 1] == ' ')
        length--;
    text[length] = '\0';
}

static bool read_lnx(ml_cart *cart, struct byte_view file, ml_error *error)
{
    if (file.size <= LNX_HEADER_SIZE)
        return error_set(error,
                         "the cart is truncated: it ends at byte %zu, %s its .lnx header; copy or "
                         "build it again",
                         file.size, file.size < LNX_HEADER_SIZE ? "inside" : "right after");
    const uint8_t *header = file.bytes;
    read_text(cart->name, sizeof cart->name, header + LNX_NAME);
    read_text(cart->maker, sizeof cart->maker, header + LNX_MAKER);
    unsigned rotation = header[LNX_ROTATION], eeprom = header[LNX_EEPROM];
    cart->rotation = checked_field(cart, rotation, rotation <= ML_ROTATE_RIGHT);
    eeprom = checked_field(cart, eeprom, (eeprom & LNX_EEPROM_CHIP) <= ML_EEPROM_93C86);
    cart->eeprom = eeprom & LNX_EEPROM_CHIP;
    cart->eeprom_byte_wide = cart->eeprom != ML_EEPROM_NONE && eeprom & LNX_EEPROM_BYTE_WIDE;
    cart->wants_sd_card = eeprom & LNX_EEPROM_SD_CARD;
    if (cart->format == CART_FORMAT_LNX) {
        cart->audin_banking = checked_field(cart, header[LNX_AUDIN], header[LNX_AUDIN] <= 1);
        return true;
    }
    cart->wants_lynx_2 = header[LNX2_FLAGS] & LNX2_LYNX_2_ONLY;
    cart->audin_banking =
        lnx2_bank(cart, 0, 1).kind != BANK_ABSENT || lnx2_bank(cart, 1, 1).kind != BANK_ABSENT;
    return lnx2_bank(cart, 0, 0).kind != BANK_ABSENT ||
           error_set(error,
                     "the LNX2 header declares no bank 0 at offset %d, so there is nothing to "
                     "boot; build the cart again",
                     LNX2_BANKS);
}

static uint16_t big_endian_16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static bool read_bll(ml_cart *cart, struct byte_view file, ml_error *error)
{
    size_t length =
        file.size < BLL_HEADER_SIZE ? BLL_HEADER_SIZE : big_endian_16(file.bytes + BLL_LENGTH);
    if (file.size < length)
        return error_set(error,
                         "the .o program is truncated: it should have at least %zu bytes, and has "
                         "%zu; copy or build it again",
                         length, file.size);
    if (file.size == length + BLL_HEADER_SIZE) /* the tool left the header out of the length */
        length = file.size;
    cart->load_address = big_endian_16(file.bytes + BLL_ADDRESS);
    cart->program = view_after(view_first(file, length), BLL_HEADER_SIZE);
    cart->repairs[CART_REPAIR_EXCESS_IGNORED] = file.size > length;
    if (cart->program.size == 0)
        return error_set(error, "the .o program is empty: the length at offset %d leaves no code",
                         BLL_LENGTH);
    if (cart->load_address + cart->program.size > ML_RAM_SIZE)
        return error_set(error,
                         "the .o program does not fit in RAM: it has %zu bytes to load at $%04X; "
                         "link it at a lower address",
                         cart->program.size, cart->load_address);
    return true;
}

bool format_read_header(ml_cart *cart, ml_error *error)
{
    struct byte_view file = {cart->image, cart->file_size};
    cart->format = format_of(file);
    if (cart->format == CART_FORMAT_BLL)
        return read_bll(cart, file, error);
    return cart->format == CART_FORMAT_HEADERLESS || read_lnx(cart, file, error);
}
