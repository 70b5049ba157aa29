/* Save states: a header, tagged blocks, and a checksum. doc/states.md describes the format. */
#include "core/base/error.h"
#include "core/lynx/console.h"
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static const char magic[8] = {'M', 'L', 'S', 'T', 'A', 'T', 'E', 0x1A};

enum { FORMAT_VERSION = 1, TAG_SIZE = 4, CHECKSUM_SIZE = 4 };

struct header {
    char magic[sizeof magic];
    uint32_t version, size, cart;
};

/* Loaded in this order, because later blocks are rebuilt from the clock and the timers. */
enum block {
    SYSTEM,
    CPU,
    RAM,
    TIMERS,
    UART,
    AUDIO,
    DISPLAY,
    MIKEY,
    MATH,
    SPRITES,
    SUZY,
    SLEEP,
    CART,
    BLOCK_COUNT
};

static const char tags[BLOCK_COUNT][TAG_SIZE + 1] = {
    "SYST", "CPU ", "RAM ", "TIMR", "UART", "AUDI", "DISP",
    "MIKY", "MATH", "SPRT", "SUZY", "SLEP", "CART",
};

static void archive_system(struct machine *m, struct archive *archive)
{
    m->model = archive_choice(archive, m->model == ML_LYNX_2, 2) ? ML_LYNX_2 : ML_LYNX_1;
    archive_u8(archive, &m->mapctl);
    archive_bool(archive, &m->nmi_line);
    archive_bool(archive, &m->nmi_pending);
    archive_u8(archive, &m->howie_reply);
    m->cpu.has_bit_instructions = m->model == ML_LYNX_2;
    m->cpu.page_mode = !(m->mapctl & MAPCTL_NO_PAGE_MODE);
}

static void archive_contents(enum block block, struct machine *m, const ml_cart *cart,
                             struct archive *archive)
{
    struct mikey *mikey = &m->mikey;
    uint64_t now = m->cpu.now;
    switch (block) {
    case SYSTEM:
        archive_system(m, archive);
        break;
    case CPU:
        cpu_archive(&m->cpu, archive);
        break;
    case RAM:
        archive_bytes(archive, m->ram, sizeof m->ram);
        break;
    case TIMERS:
        timers_archive(&mikey->timers, archive, now);
        break;
    case UART:
        uart_archive(&mikey->uart, archive, now);
        break;
    case AUDIO:
        audio_archive(&mikey->audio, &mikey->timers, archive, now);
        break;
    case DISPLAY:
        display_archive(&mikey->display, archive, now);
        break;
    case MIKEY:
        io_port_archive(&mikey->port, archive);
        mikey_archive(mikey, archive, now);
        break;
    case MATH:
        math_archive(&m->suzy.math, archive, now);
        break;
    case SPRITES:
        sprites_archive(&m->suzy.sprites, archive);
        break;
    case SUZY:
        suzy_archive(&m->suzy, archive);
        break;
    case SLEEP:
        sleep_archive(&m->sleep, archive);
        break;
    case CART:
    case BLOCK_COUNT:
        slot_archive(&m->slot, cart, archive);
        break;
    }
}

static void archive_header(struct header *header, struct archive *archive)
{
    archive_bytes(archive, header->magic, sizeof header->magic);
    archive_u32(archive, &header->version);
    archive_u32(archive, &header->size);
    archive_u32(archive, &header->cart);
}

static uint32_t checksum(const void *bytes, size_t size)
{
    return (uint32_t)crc32_z(0, bytes, size);
}

/* Writes all but the checksum, or with no target only measures. */
static void write_blocks(ml_lynx *lynx, struct archive *archive)
{
    struct machine *m = &lynx->machine;
    audio_advance(&m->mikey.audio, m->cpu.now);
    uart_advance(&m->mikey.uart, m->cpu.now);

    struct header header = {.version = FORMAT_VERSION,
                            .size = (uint32_t)lynx->state_size,
                            .cart = cart_fingerprint(lynx->cart)};
    memcpy(header.magic, magic, sizeof magic);
    archive_header(&header, archive);
    for (enum block block = 0; block < BLOCK_COUNT; block++) {
        char tag[TAG_SIZE];
        uint32_t size = 0;
        memcpy(tag, tags[block], sizeof tag);
        archive_bytes(archive, tag, sizeof tag);
        struct archive size_field = *archive;
        archive_u32(archive, &size);
        size_t start = archive->position;
        archive_contents(block, m, lynx->cart, archive);
        size = (uint32_t)(archive->position - start);
        archive_u32(&size_field, &size);
    }
}

size_t state_measure(ml_lynx *lynx)
{
    struct archive archive = {0};
    write_blocks(lynx, &archive);
    return archive.position + CHECKSUM_SIZE;
}

size_t ml_lynx_state_size(const ml_lynx *lynx)
{
    return lynx ? lynx->state_size : 0;
}

bool ml_lynx_save_state(ml_lynx *lynx, void *state, size_t size, ml_error *error)
{
    if (!lynx || !state)
        return error_null(error, lynx ? "room for the state" : "console");
    if (size < lynx->state_size)
        return error_set(error, "a state needs %zu bytes, and there is room for %zu",
                         lynx->state_size, size);
    struct archive archive = {.target = state, .size = size};
    write_blocks(lynx, &archive);
    uint32_t sum = checksum(state, archive.position);
    archive_u32(&archive, &sum);
    memset(archive.target + archive.position, 0, size - archive.position);
    console_update_bus(lynx);
    return true;
}

/* On success, leaves `archive` spanning the blocks. */
static bool check_envelope(const ml_lynx *lynx, struct archive *archive, ml_error *error)
{
    struct header header = {0};
    archive_header(&header, archive);
    if (archive->damaged || memcmp(header.magic, magic, sizeof magic) != 0)
        return error_set(error, "not a Mathland save state");
    if (header.version > FORMAT_VERSION)
        return error_set(
            error, "the state has format %u, and this Mathland reads up to %d; use a newer release",
            header.version, FORMAT_VERSION);
    if (header.size > archive->size)
        return error_set(error, "the state is cut short: it has %zu of its %u bytes", archive->size,
                         header.size);
    if (header.size < archive->position + CHECKSUM_SIZE)
        return error_set(error, "the state is damaged: its header gives an impossible size");

    archive->size = header.size - CHECKSUM_SIZE;
    struct archive trailer = {.source = archive->source + archive->size, .size = CHECKSUM_SIZE};
    uint32_t sum = 0;
    archive_u32(&trailer, &sum);
    if (sum != checksum(archive->source, archive->size))
        return error_set(error, "the state is damaged: its checksum does not match");
    if (header.cart != cart_fingerprint(lynx->cart))
        return error_set(error, "the state is from another cart (CRC %08X; this one has %08X)",
                         header.cart, cart_fingerprint(lynx->cart));
    return true;
}

/* Blocks with other tags are passed over, so that a later release can add some. */
static bool find_block(struct archive blocks, enum block block, struct archive *contents)
{
    while (blocks.position < blocks.size) {
        char tag[TAG_SIZE];
        uint32_t size = 0;
        archive_bytes(&blocks, tag, sizeof tag);
        archive_u32(&blocks, &size);
        if (blocks.damaged || size > blocks.size - blocks.position)
            return false;
        if (memcmp(tag, tags[block], sizeof tag) == 0) {
            *contents = (struct archive){.source = blocks.source + blocks.position, .size = size};
            return true;
        }
        blocks.position += size;
    }
    return false;
}

static bool read_blocks(struct archive blocks, struct machine *m, const ml_cart *cart,
                        ml_error *error)
{
    for (enum block block = 0; block < BLOCK_COUNT; block++) {
        struct archive contents;
        if (!find_block(blocks, block, &contents))
            return error_set(error, "the state is damaged: it lacks its '%s' block", tags[block]);
        archive_contents(block, m, cart, &contents);
        if (!contents.damaged && contents.position == contents.size)
            continue;
        if (block == CART)
            return error_set(error, "the state does not fit this cart's EEPROM or RAM; choose the "
                                    "EEPROM that it was saved with");
        return error_set(error, "the state is damaged: its '%s' block is not valid", tags[block]);
    }
    return true;
}

bool ml_lynx_load_state(ml_lynx *lynx, const void *state, size_t size, ml_error *error)
{
    if (!lynx || !state)
        return error_null(error, lynx ? "state" : "console");
    struct archive archive = {.source = state, .size = size};
    if (!check_envelope(lynx, &archive, error))
        return false;
    struct machine *scratch = malloc(sizeof *scratch);
    if (!scratch)
        return error_set(error, "out of memory");
    memcpy(scratch, &lynx->machine, inspect_machine_size(lynx));
    bool loaded = read_blocks(archive, scratch, lynx->cart, error);
    if (loaded)
        inspect_restore(lynx, scratch);
    free(scratch);
    return loaded;
}
