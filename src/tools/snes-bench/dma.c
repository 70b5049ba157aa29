/* DMA, which fills a test's screen, and HDMA, which can spoil M7A behind a program's back.
 *
 * The CPU has no cycles meanwhile, so the 5A22's math unit takes no steps. Whether a console's does
 * is unknown; this way a wait is never taken to be longer than it is. */
#include "tools/snes-bench/bus.h"

/* A channel's registers. HDMA keeps its indirect address in COUNT. */
enum { CONTROL, PORT, ADDRESS, BANK = 4, COUNT, INDIRECT_BANK = 7, TABLE, LINES = 10 };
enum { PATTERN = 0x07, FIXED = 0x08, BACKWARDS = 0x10, INDIRECT = 0x40, FROM_PORT = 0x80 };
enum { REPEATS = 0x80 };
enum { BYTE_CLOCKS = 8 };

static const struct {
    uint8_t length, ports[4];
} patterns[] = {
    {1, {0, 0, 0, 0}}, {2, {0, 1, 0, 1}}, {2, {0, 0, 0, 0}}, {4, {0, 0, 1, 1}},
    {4, {0, 1, 2, 3}}, {4, {0, 1, 0, 1}}, {2, {0, 0, 0, 0}}, {4, {0, 0, 1, 1}},
};

static void spend(struct snes_bench *bench, unsigned clocks)
{
    snes_beam_advance(&bench->beam, clocks);
    snes_bus_refresh(bench);
}

/* Returns a 16-bit register, and then adds to it. */
static unsigned step_word(uint8_t *bytes, int step)
{
    int word = bytes[0] | bytes[1] << 8;
    bytes[0] = (uint8_t)(word + step);
    bytes[1] = (uint8_t)((unsigned)(word + step) >> 8);
    return (unsigned)word;
}

/* The memory side cannot reach the ports, or DMA's own registers. */
static void move_byte(struct snes_bench *bench, const uint8_t *channel, uint32_t address,
                      unsigned index)
{
    uint32_t port = SNES_B_BUS | (uint8_t)(channel[PORT] +
                                           patterns[channel[CONTROL] & PATTERN].ports[index % 4]);
    bool reachable = snes_decode(&bench->rom, address).region != SNES_REGISTERS;
    spend(bench, BYTE_CLOCKS);
    if (!(channel[CONTROL] & FROM_PORT))
        snes_bus_write(bench, port, reachable ? snes_bus_read(bench, address) : 0);
    else if (reachable)
        snes_bus_write(bench, address, snes_bus_read(bench, port));
}

static uint8_t read_table(struct snes_bench *bench, uint8_t *channel)
{
    uint8_t value = 0;
    spend(bench, BYTE_CLOCKS);
    snes_bench_peek(bench, (uint32_t)channel[BANK] << 16 | step_word(channel + TABLE, 1), &value);
    return value;
}

static void load_entry(struct snes_bench *bench, uint8_t *channel, uint8_t bit)
{
    channel[LINES] = read_table(bench, channel);
    if (channel[CONTROL] & INDIRECT) {
        channel[COUNT] = read_table(bench, channel);
        channel[COUNT + 1] = read_table(bench, channel);
    }
    bench->dma.hdma_transfers |= bit;
    if (channel[LINES] == 0)
        bench->dma.hdma_ended |= bit;
}

static void run_hdma_line(struct snes_bench *bench, uint8_t *channel, uint8_t bit)
{
    bool indirect = channel[CONTROL] & INDIRECT;
    uint32_t bank = (uint32_t)channel[indirect ? INDIRECT_BANK : BANK] << 16;
    if (bench->dma.hdma_transfers & bit)
        for (unsigned i = 0; i < patterns[channel[CONTROL] & PATTERN].length; i++)
            move_byte(bench, channel, bank | step_word(channel + (indirect ? COUNT : TABLE), 1), i);
    bench->dma.hdma_transfers &= (uint8_t)~bit;
    if (--channel[LINES] & REPEATS)
        bench->dma.hdma_transfers |= bit;
    if (channel[LINES] & ~REPEATS)
        spend(bench, BYTE_CLOCKS);
    else
        load_entry(bench, channel, bit);
}

/* Takes the due work off the beam's list, and returns the channels that have a part in it. */
static unsigned take_hdma_work(struct snes_bench *bench, bool *new_frame)
{
    unsigned due = bench->beam.due & (SNES_DUE_HDMA_FRAME | SNES_DUE_HDMA_LINE);
    bench->beam.due &= ~due;
    *new_frame = due & SNES_DUE_HDMA_FRAME;
    if (*new_frame)
        bench->dma.hdma_ended = bench->dma.hdma_transfers = 0;
    return due ? bench->dma.hdma_enabled & ~(unsigned)bench->dma.hdma_ended : 0;
}

static void run_hdma(struct snes_bench *bench, unsigned channels, bool new_frame)
{
    bench->dma.in_hdma = true;
    for (unsigned i = 0; i < SNES_DMA_CHANNELS; i++) {
        uint8_t *channel = bench->dma.registers[i], bit = (uint8_t)(1U << i);
        if (channels & bit && new_frame) {
            channel[TABLE] = channel[ADDRESS];
            channel[TABLE + 1] = channel[ADDRESS + 1];
            load_entry(bench, channel, bit);
        } else if (channels & bit) {
            run_hdma_line(bench, channel, bit);
        }
    }
    bench->dma.in_hdma = false;
}

/* A count of 0 means 65,536 bytes. */
static void run_channel(struct snes_bench *bench, uint8_t *channel)
{
    int step = channel[CONTROL] & FIXED ? 0 : channel[CONTROL] & BACKWARDS ? -1 : 1;
    unsigned left = step_word(channel + COUNT, 0) ? step_word(channel + COUNT, 0) : 0x10000;
    spend(bench, BYTE_CLOCKS);
    for (unsigned i = 0; i < left; i++) {
        bool new_frame;
        move_byte(bench, channel,
                  (uint32_t)channel[BANK] << 16 | step_word(channel + ADDRESS, step), i);
        unsigned channels = take_hdma_work(bench, &new_frame);
        run_hdma(bench, channels, new_frame);
    }
    channel[COUNT] = channel[COUNT + 1] = 0;
}

/* A pause starts on DMA's grid of 8 clocks, and lasts a whole number of the CPU's cycles. */
void snes_dma_serve(struct snes_bench *bench, unsigned cycle_clocks)
{
    bool new_frame;
    unsigned hdma = take_hdma_work(bench, &new_frame);
    unsigned requested = bench->cycle >= bench->dma.starts_at ? bench->dma.requested : 0;
    if (!hdma && !requested)
        return;
    uint64_t start = bench->beam.clock;
    spend(bench, 2 * BYTE_CLOCKS - (unsigned)(start % BYTE_CLOCKS));
    run_hdma(bench, hdma, new_frame);
    bench->dma.requested &= (uint8_t)~requested;
    for (unsigned i = 0; i < SNES_DMA_CHANNELS; i++)
        if (requested >> i & 1)
            run_channel(bench, bench->dma.registers[i]);
    spend(bench, cycle_clocks - (unsigned)((bench->beam.clock - start) % cycle_clocks));
}
