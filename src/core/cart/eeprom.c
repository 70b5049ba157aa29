#include "core/cart/eeprom.h"

#include "core/base/ticks.h"

enum {
    SMALLEST_SIZE = 128,
    ERASED = 0xFFFF,
    /* Inferred: it varies from part to part, so programs poll. */
    PROGRAMMING_TICKS = 2000 * TICKS_PER_MICROSECOND,
};

enum opcode { OPCODE_EXTENDED, OPCODE_WRITE, OPCODE_READ, OPCODE_ERASE };
enum extension { EXTENSION_EWDS, EXTENSION_WRAL, EXTENSION_ERAL, EXTENSION_EWEN };

size_t eeprom_size(ml_eeprom chip)
{
    return chip == ML_EEPROM_NONE ? 0 : (size_t)SMALLEST_SIZE << (chip - ML_EEPROM_93C46);
}

/* The 93C56 and 93C76 take the addresses of the next larger chip, and ignore the top bit. */
unsigned eeprom_address_bits(ml_eeprom chip, bool byte_wide)
{
    unsigned word_bits = chip == ML_EEPROM_93C46 ? 6 : chip <= ML_EEPROM_93C66 ? 8 : 10;
    return word_bits + byte_wide;
}

static unsigned address_bits(struct eeprom_part part)
{
    return eeprom_address_bits(part.chip, part.byte_wide);
}

static uint8_t cell_bits(struct eeprom_part part)
{
    return part.byte_wide ? 8 : 16;
}

static unsigned cell_count(struct eeprom_part part)
{
    return (unsigned)eeprom_size(part.chip) * 8 / cell_bits(part);
}

static enum opcode opcode(const struct eeprom *eeprom, struct eeprom_part part)
{
    return eeprom->command >> address_bits(part) & 3;
}

/* Every count of cells is a power of two, so this drops the opcode too. */
static size_t addressed_cell(const struct eeprom *eeprom, struct eeprom_part part)
{
    return eeprom->command & (cell_count(part) - 1);
}

static uint16_t load(struct eeprom_part part, size_t cell)
{
    if (part.byte_wide)
        return part.cells[cell];
    return (uint16_t)(part.cells[2 * cell] | part.cells[2 * cell + 1] << 8);
}

static void store(struct eeprom_part part, size_t cell, uint16_t value)
{
    if (part.byte_wide) {
        part.cells[cell] = (uint8_t)value;
    } else {
        part.cells[2 * cell] = (uint8_t)value;
        part.cells[2 * cell + 1] = (uint8_t)(value >> 8);
    }
}

/* Ends a WRITE or ERASE of one cell, or a WRAL or ERAL of all. */
static void program(struct eeprom *eeprom, struct eeprom_part part, uint16_t value, uint64_t now)
{
    eeprom->phase = EEPROM_FINISHED;
    if (!eeprom->write_enabled)
        return;
    eeprom->busy_until = now + PROGRAMMING_TICKS;
    if (opcode(eeprom, part) != OPCODE_EXTENDED)
        store(part, addressed_cell(eeprom, part), value);
    else
        for (size_t cell = 0; cell < cell_count(part); cell++)
            store(part, cell, value);
}

static void expect(struct eeprom *eeprom, enum eeprom_phase phase, unsigned bits)
{
    eeprom->phase = phase;
    eeprom->bits_left = (uint8_t)bits;
}

static void obey(struct eeprom *eeprom, struct eeprom_part part, uint64_t now)
{
    enum opcode code = opcode(eeprom, part);
    enum extension extension = eeprom->command >> (address_bits(part) - 2) & 3;
    bool extended = code == OPCODE_EXTENDED;
    if (code == OPCODE_READ) {
        expect(eeprom, EEPROM_READING, 0);
        eeprom->output = false; /* a dummy bit comes before the data */
    } else if (code == OPCODE_WRITE || (extended && extension == EXTENSION_WRAL)) {
        expect(eeprom, EEPROM_TAKING_DATA, cell_bits(part));
    } else if (code == OPCODE_ERASE || extension == EXTENSION_ERAL) {
        program(eeprom, part, ERASED, now);
    } else {
        eeprom->write_enabled = extension == EXTENSION_EWEN;
        eeprom->phase = EEPROM_FINISHED;
    }
}

/* A read goes on through the following cells for as long as it is clocked. */
static void send_bit(struct eeprom *eeprom, struct eeprom_part part)
{
    if (eeprom->bits_left == 0) {
        eeprom->data = load(part, addressed_cell(eeprom, part));
        eeprom->command++;
        eeprom->bits_left = cell_bits(part);
    }
    eeprom->output = eeprom->data >> --eeprom->bits_left & 1;
}

static void clock_bit(struct eeprom *eeprom, struct eeprom_part part, bool input, uint64_t now)
{
    switch (eeprom->phase) {
    case EEPROM_AWAITING_START:
        eeprom->command = 0;
        if (input)
            expect(eeprom, EEPROM_TAKING_COMMAND, EEPROM_OPCODE_BITS + address_bits(part));
        break;
    case EEPROM_TAKING_COMMAND:
        eeprom->command = (uint16_t)(eeprom->command << 1 | input);
        if (--eeprom->bits_left == 0)
            obey(eeprom, part, now);
        break;
    case EEPROM_TAKING_DATA:
        eeprom->data = (uint16_t)(eeprom->data << 1 | input);
        if (--eeprom->bits_left == 0)
            program(eeprom, part, eeprom->data, now);
        break;
    case EEPROM_READING:
        send_bit(eeprom, part);
        break;
    default:
        break;
    }
}

void eeprom_power_on(struct eeprom *eeprom)
{
    expect(eeprom, EEPROM_AWAITING_START, 0);
    eeprom->selected = eeprom->clock = eeprom->output = eeprom->write_enabled = false;
    eeprom->command = eeprom->data = 0;
    eeprom->busy_until = 0;
}

void eeprom_drive(struct eeprom *eeprom, struct eeprom_part part, bool select, bool clock,
                  bool input, uint64_t now)
{
    if (!select)
        eeprom->phase = EEPROM_AWAITING_START;
    else if (clock && !eeprom->clock)
        clock_bit(eeprom, part, input, now);
    eeprom->selected = select;
    eeprom->clock = clock;
}

bool eeprom_output(const struct eeprom *eeprom, bool idle, uint64_t now)
{
    if (!eeprom->selected)
        return idle;
    return eeprom->phase == EEPROM_READING ? eeprom->output : now >= eeprom->busy_until;
}

void eeprom_archive(struct eeprom *eeprom, struct archive *archive)
{
    eeprom->phase = archive_choice(archive, eeprom->phase, EEPROM_PHASE_COUNT);
    archive_bool(archive, &eeprom->selected);
    archive_bool(archive, &eeprom->clock);
    archive_bool(archive, &eeprom->output);
    archive_bool(archive, &eeprom->write_enabled);
    archive_u8(archive, &eeprom->bits_left);
    archive_u16(archive, &eeprom->command);
    archive_u16(archive, &eeprom->data);
    archive_tick(archive, &eeprom->busy_until);

    bool taking = eeprom->phase == EEPROM_TAKING_COMMAND || eeprom->phase == EEPROM_TAKING_DATA;
    archive_require(archive, eeprom->bits_left <= 16 && (eeprom->bits_left > 0 || !taking));
}
