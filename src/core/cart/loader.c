#include "core/cart/loader.h"

#include "core/base/error.h"
#include "core/cart/frame.h"
#include <string.h>

enum {
    PAGE_SIZE = 256,
    ANY = -1,
    CODE_LENGTH = 6,

    /* A directory entry, the same for Epyx and cc65. */
    ENTRY_BLOCK = 0,
    ENTRY_OFFSET = 1,
    ENTRY_LENGTH = 6,
    ENTRY_SIZE = 8,
    /* A tool that strips padding also strips any blank bytes with which the program ends. */
    STRIPPED_BYTES_ALLOWED = 16,
};

/* A loader is known by the instructions that count the pages of a block. */
struct known_loader {
    short code[CODE_LENGTH];
    unsigned pages_index; /* where in `code` the count is */
    bool counts_up;       /* the count is negated */
    size_t program_entry; /* where on the cart the program's directory entry is, or 0 */
};

static const struct known_loader known_loaders[] = {
    /* cc65: LDA #-pages, STA zp, PLY, PLX */
    {{0xA9, ANY, 0x85, ANY, 0x7A, 0xFA}, 1, true, 0xCB},
    /* Epyx: LDA $38, SBC #pages, TAY, DEC zp. The title picture's entry comes first. */
    {{0xA5, 0x38, 0xE9, ANY, 0xA8, 0xC6}, 3, false, 0x19A + ENTRY_SIZE},
    /* BLL: JSR $FE00, LDX #pages, LDA abs */
    {{0x20, 0x00, 0xFE, 0xA2, ANY, 0xAD}, 4, false, 0},
};

struct loader_identity {
    unsigned block_size;
    size_t program_entry;
};

static bool matches(const struct known_loader *loader, const uint8_t *code)
{
    for (unsigned i = 0; i < CODE_LENGTH; i++)
        if (loader->code[i] != ANY && loader->code[i] != code[i])
            return false;
    return true;
}

static struct loader_identity search(struct byte_view code)
{
    for (; code.size >= CODE_LENGTH; code = view_after(code, 1)) {
        for (size_t i = 0; i < COUNT_OF(known_loaders); i++) {
            const struct known_loader *loader = &known_loaders[i];
            unsigned pages = code.bytes[loader->pages_index];
            unsigned block_size = (loader->counts_up ? 256 - pages : pages) * PAGE_SIZE;
            if (matches(loader, code.bytes) && cart_is_block_size(block_size))
                return (struct loader_identity){block_size, loader->program_entry};
        }
    }
    return (struct loader_identity){0};
}

/* A loader's second stage follows its first frame, as another frame or in the clear. */
static struct loader_identity identify(struct byte_view rom, const struct loader_frame *first)
{
    struct loader_identity identity = search((struct byte_view){first->plain, sizeof first->plain});
    if (identity.block_size)
        return identity;
    struct byte_view rest = view_after(rom, first->size);
    struct loader_frame second = frame_decrypt(rest);
    return search(second.fault == FRAME_GOOD ? (struct byte_view){second.plain, sizeof second.plain}
                                             : view_first(rest, PAGE_SIZE));
}

unsigned loader_block_size(struct byte_view rom)
{
    struct loader_frame first = frame_decrypt(rom);
    return first.fault == FRAME_GOOD ? identify(rom, &first).block_size : 0;
}

static bool asks_for_another_frame(const struct loader_frame *frame)
{
    static const uint8_t jump_to_rom[] = {0x4C, 0x4A, 0xFE};
    for (size_t i = 0; i + sizeof jump_to_rom <= sizeof frame->plain; i++)
        if (memcmp(frame->plain + i, jump_to_rom, sizeof jump_to_rom) == 0)
            return true;
    return false;
}

static const struct cart_bank *boot_bank(const ml_cart *cart)
{
    return &cart->banks[0][0];
}

/* Where in the file the boot bank starts. */
static size_t file_offset_of(const ml_cart *cart)
{
    return (size_t)(boot_bank(cart)->contents.bytes - cart->image);
}

/* Doubts the file if `part`, which seems to end at `end` in the bank, is not all there. */
static bool expect_part(ml_cart *cart, const char *part, size_t end)
{
    if (end <= boot_bank(cart)->contents.size || end > bank_size(boot_bank(cart)))
        return true;
    return error_set(&cart->loader_doubt,
                     "the cart may be truncated: its %s seems to run to byte %zu, but the file "
                     "ends at %zu; if it does not start, copy or build it again",
                     part, file_offset_of(cart) + end, cart->file_size);
}

static void expect_program(ml_cart *cart, size_t position)
{
    const struct cart_bank *bank = boot_bank(cart);
    if (!expect_part(cart, "directory", position + ENTRY_SIZE) ||
        position + ENTRY_SIZE > bank->contents.size)
        return;
    const uint8_t *entry = bank->contents.bytes + position;
    size_t end = (size_t)entry[ENTRY_BLOCK] * bank->block_size +
                 little_endian_16(entry + ENTRY_OFFSET) + little_endian_16(entry + ENTRY_LENGTH);
    if (end > bank->contents.size + STRIPPED_BYTES_ALLOWED)
        expect_part(cart, "program", end);
}

void loader_examine(ml_cart *cart)
{
    struct byte_view rom = boot_bank(cart)->contents;
    struct loader_frame first = frame_decrypt(rom);
    cart->loader_doubt = (ml_error){""};
    cart->loader_blocks = first.fault == FRAME_GOOD ? first.blocks : 0;
    if (first.fault != FRAME_GOOD)
        return;
    struct loader_frame second = frame_decrypt(view_after(rom, first.size));
    if (second.fault == FRAME_CUT_SHORT && asks_for_another_frame(&first) &&
        !expect_part(cart, "loader", first.size + second.size))
        return;
    size_t program_entry = identify(rom, &first).program_entry;
    if (program_entry)
        expect_program(cart, program_entry);
}

bool loader_check(const ml_cart *cart, ml_error *error)
{
    static const char remedy[] = "the file is damaged, unencrypted or not a Lynx cart";
    struct byte_view rom = boot_bank(cart)->contents;
    size_t file_offset = file_offset_of(cart);
    struct loader_frame frame = frame_decrypt(rom);
    switch (frame.fault) {
    case FRAME_CUT_SHORT:
        return error_set(error,
                         "the cart is truncated: its loader runs to byte %zu, but the file ends "
                         "at %zu; copy or build it again",
                         file_offset + frame.size, file_offset + rom.size);
    case FRAME_BAD_COUNT:
        return error_set(error,
                         "cannot decrypt the loader: the byte at offset %zu is $%02X, not a block "
                         "count from $FB to $FF; %s",
                         file_offset, rom.bytes[0], remedy);
    case FRAME_BAD_BLOCK:
        return error_set(error, "cannot decrypt the loader: its block at offset %zu is bad; %s",
                         file_offset + 1 + (size_t)frame.good_blocks * FRAME_BLOCK_SIZE, remedy);
    case FRAME_BAD_SUM:
        return error_set(error, "cannot decrypt the loader: its last byte is not 0, so the boot "
                                "ROM rejects it; end the loader with a zero before encrypting it");
    default:
        return true;
    }
}
