/* Commands that show the rest of the console. */
#include "tools/debug/commands/commands.h"

#include "support/text/phrase.h"
#include <string.h>

/* `names` lists the bits from the top, with "-" for one that has no name. */
static struct words bit_words(uint8_t value, const char *names)
{
    struct words words = {""};
    const char *name;
    for (unsigned bit = 0x80; bit; bit >>= 1) {
        size_t length = next_word(&names, &name);
        if (value & bit && *name != '-')
            phrase_add(&(struct phrase){words.text, sizeof words.text, " "}, "%.*s", (int)length,
                       name);
    }
    return words;
}

/* Timers */

static struct words ticks_words(uint64_t ticks)
{
    struct words words = {"-"};
    if (ticks < NEVER)
        snprintf(words.text, sizeof words.text, "%" PRIu64, ticks);
    return words;
}

static void show_timer(const struct shell *shell, struct timer_view timer)
{
    char clock[16] = "linked";
    if (timer.clock_microseconds)
        snprintf(clock, sizeof clock, "%u us", timer.clock_microseconds);
    say(shell, "%-8s $%02X    $%02X     %-7s %10s %10s  %s%s%s%s", timer.name, timer.count,
        timer.backup, clock, ticks_words(timer.borrow_in).text, ticks_words(timer.period).text,
        timer.interrupts ? "irq " : "", timer.reloads ? "reload " : "",
        timer.counts ? "count " : "", timer.done ? "done" : "");
}

static bool show_timers(struct shell *shell)
{
    say(shell, "Timer    Count  Backup  Clock    Borrow in     Period  State");
    for (unsigned index = 0; index < COUNTER_COUNT; index++)
        show_timer(shell, view_timer(shell->session->lynx, index));
    say(shell, "Times are in ticks, 16 to the microsecond.");
    return true;
}

/* Interrupts */

static bool show_interrupts(struct shell *shell)
{
    struct interrupts_view view = view_interrupts(shell->session->lynx);
    say(shell, "Source           Enabled  Pending");
    for (unsigned bit = 0; bit < TIMER_COUNT; bit++)
        say(shell, "%-16s %-8s %s", interrupt_source_name(bit),
            view.enabled >> bit & 1 ? "yes" : "no", view.pending >> bit & 1 ? "yes" : "no");
    say(shell, "The CPU %s interrupts.", view.masked ? "masks" : "accepts");
    say(shell, "IRQ vector: %s", place_words(shell, view.irq_vector).text);
    say(shell, "NMI vector: %s", place_words(shell, view.nmi_vector).text);
    return true;
}

/* The palette and sound */

static bool show_palette(struct shell *shell)
{
    say(shell, "Pen  Red  Green  Blue  Colour");
    for (unsigned index = 0; index < PEN_COUNT; index++) {
        struct pen_view pen = view_pen(shell->session->lynx, index);
        say(shell, "$%X   $%X   $%X     $%X    #%02X%02X%02X", index, pen.red, pen.green, pen.blue,
            0x11 * pen.red, 0x11 * pen.green, 0x11 * pen.blue);
    }
    return true;
}

static bool show_audio(struct shell *shell)
{
    say(shell, "Channel  Volume  Output  Shifter  Taps  Mode       Shifts/s  Left  Right");
    for (unsigned index = 0; index < AUDIO_CHANNELS; index++) {
        struct audio_view channel = view_audio(shell->session->lynx, index);
        const struct generator *generator = &channel.generator;
        char rate[24] = "stopped";
        if (channel.period < NEVER)
            snprintf(rate, sizeof rate, "%.1f",
                     (double)ML_TICKS_PER_SECOND / (double)channel.period);
        say(shell, "%-8u %6d  %6d  $%03X     $%03X  %-9s %9s  %4u  %5u", index, generator->volume,
            generator->output, generator->shifter, generator->taps,
            generator->integrate ? "integrate" : "normal", rate, channel.left, channel.right);
    }
    say(shell, "Left and right are in sixteenths of full loudness.");
    return true;
}

/* Sprites */

void show_scb(const struct shell *shell, uint16_t address, const struct scb *scb)
{
    char text[256] = "";
    struct phrase phrase = {text, sizeof text, ", "};
    const uint16_t *words = scb->words;
    if (scb->word_count == 0) {
        say(shell, "%s: skipped", place_words(shell, address).text);
        return;
    }
    say(shell, "%s: %s, %u-bit %s%s%s, data at %s", place_words(shell, address).text,
        scb_type_name(scb->sprctl0), scb_bits_per_pen(scb->sprctl0),
        scb->sprctl1 & SPRCTL1_LITERAL ? "literal" : "packed",
        scb->sprctl0 & SPRCTL0_HFLIP ? ", hflip" : "",
        scb->sprctl0 & SPRCTL0_VFLIP ? ", vflip" : "", place_words(shell, words[SCB_DATA]).text);

    phrase_add(&phrase, "at %d,%d", (int16_t)words[SCB_HPOS], (int16_t)words[SCB_VPOS]);
    if (scb->word_count > SCB_VSIZE)
        phrase_add(&phrase, "size $%04X x $%04X", words[SCB_HSIZE], words[SCB_VSIZE]);
    if (scb->word_count > SCB_STRETCH)
        phrase_add(&phrase, "stretch $%04X", words[SCB_STRETCH]);
    if (scb->word_count > SCB_TILT)
        phrase_add(&phrase, "tilt $%04X", words[SCB_TILT]);
    if (!(scb->sprcoll & SPRCOLL_DONT_COLLIDE))
        phrase_add(&phrase, "collision number %d", scb->sprcoll & SPRCOLL_NUMBER);
    phrase_add(&phrase, scb->pen_count ? "pens " : "pens reused");
    phrase.separator = "";
    for (unsigned pen = 0; pen < scb->pen_count && pen >> scb_bits_per_pen(scb->sprctl0) == 0;
         pen++)
        phrase_add(&phrase, "%X", scb->pens[pen]);
    say(shell, "   %s", text);
}

static void show_chain(const struct shell *shell, uint16_t first)
{
    struct sprite_chain_view chain = view_sprite_chain(shell->session->lynx, first);
    for (size_t i = 0; i < chain.count; i++)
        show_scb(shell, chain.addresses[i], &chain.scbs[i]);
    if (chain.ending == CHAIN_LOOPS)
        say(shell, "The chain loops back to %s, so Suzy would never finish.",
            place_words(shell, chain.next).text);
    else if (chain.ending == CHAIN_GOES_ON)
        say(shell, "The chain goes on: info sprites $%04X", chain.next);
    else if (chain.count == 0)
        say(shell, "There is no chain. 'info sprites ADDRESS' shows one that starts there.");
}

static bool show_sprites(struct shell *shell, char *arguments)
{
    struct sprite_engine_view engine = view_sprite_engine(shell->session->lynx);
    struct code_place place = {.address = engine.chain};
    if (*arguments && !shell_locate(shell, arguments, &place))
        return false;
    uint16_t first = (uint16_t)place.address;
    say(shell, "Suzy is %s%s. VIDBAS $%04X, COLLBAS $%04X, HOFF %d, VOFF %d, SCBNEXT $%04X",
        engine.drawing ? "drawing" : "idle", engine.has_bus ? "" : ", without the bus",
        engine.vidbas, engine.collbas, engine.hoff, engine.voff, engine.scbnext);
    if (!*arguments && scb_ends_chain(first)) {
        first = debugger_last_chain(shell->debugger);
        if (!scb_ends_chain(first))
            say(shell, "The chain that was started last, as it is now:");
    }
    show_chain(shell, first);
    return true;
}

/* The UART */

static bool show_uart(struct shell *shell)
{
    struct uart_view uart = view_uart(shell->session->lynx);
    if (uart.baud > 0)
        say(shell, "Rate      %.0f baud%s, %s", uart.baud, uart.turbo ? " (UARTturbo)" : "",
            uart.ninth_bit);
    else
        say(shell, "Rate      none: timer 4 stands still");
    say(shell, "Control   $%02X  %s", uart.control,
        bit_words(uart.control, "TXINTEN RXINTEN - PAREN RESETERR TXOPEN TXBRK PAREVEN").text);
    say(shell, "Status    $%02X  %s", uart.status,
        bit_words(uart.status, "TXRDY RXRDY TXEMPTY PARERR OVERRUN FRAMERR RXBRK PARBIT").text);
    if (uart.bits_to_send > 0)
        say(shell, "Sending   $%02X, %u bit%s to go", uart.sending, uart.bits_to_send,
            plural(uart.bits_to_send));
    if (uart.is_holding)
        say(shell, "Holding   $%02X", uart.holding);
    say(shell, "Received  $%02X%s", uart.received,
        uart.status & SERCTL_RXRDY ? ", not yet read" : "");
    return true;
}

/* The memory map */

static void show_regions(const struct shell *shell, const struct map_region *regions, size_t count)
{
    for (size_t i = 0; i < count; i++)
        say(shell, "$%04X-$%04X  %s%s", regions[i].first, regions[i].last,
            regions[i].hidden ? "RAM, in place of " : "", regions[i].name);
}

static void show_segments(const struct shell *shell)
{
    const struct symbols *symbols = shell->session->symbols;
    struct segment_view segment;
    for (size_t i = 0; symbols_segment(symbols, i, &segment); i++) {
        if (i == 0)
            say(shell, "Segments:");
        say(shell, "$%04X-$%04X  %s%s%s", (unsigned)segment.start,
            (unsigned)(segment.start + segment.size - 1), segment.name,
            segment.is_writable ? "" : ", read-only", segment.is_overlay ? ", an overlay" : "");
    }
}

static void show_stacks(struct shell *shell)
{
    struct check_extent extent = hazard_check_extent(debugger_history(shell->debugger)->check);
    if (extent.c_top && extent.c_stack_size)
        say(shell, "$%04X-$%04X  room for the C stack, whose pointer is $%04X",
            (uint16_t)(extent.c_top - extent.c_stack_size), extent.c_top - 1U, extent.c_pointer);
    if (!extent.is_whole)
        say(shell, "'catch hazard' finds how deep the stacks have been.");
    else if (extent.has_c_stack)
        say(shell, "The CPU's stack has held up to %u bytes, and the C stack %u.", extent.cpu_stack,
            extent.c_stack);
    else
        say(shell, "The CPU's stack has held up to %u bytes.", extent.cpu_stack);
}

static bool show_map(struct shell *shell)
{
    struct map_view map = view_map(shell->session->lynx);
    say(shell, "MAPCTL is $%02X; page mode is %s.", map.mapctl, map.page_mode ? "on" : "off");
    show_regions(shell, map.regions, MAP_REGIONS);
    say(shell, "In RAM:");
    show_regions(shell, map.uses, map.use_count);
    show_stacks(shell);
    show_segments(shell);
    say(shell, "The cart is at block %u, byte %u.", map.cart_block, map.cart_byte);
    return true;
}

static const struct shell_command commands[] = {
    {"info timers", "", "Show the timers", .act = show_timers, .aliases = "timers"},
    {"info interrupts", "", "Show the interrupts and their vectors", .act = show_interrupts,
     .aliases = "interrupts info:irq"},
    {"info sprites", "[ADDRESS]", "Show a chain of sprite control blocks", .run = show_sprites,
     .argument = TAKES_EXPRESSION, .aliases = "sprites",
     .details = "Without an address: the chain being drawn, about to be drawn, or drawn last."},
    {"info uart", "", "Show the ComLynx port", .act = show_uart, .aliases = "uart"},
    {"info map", "", "Show the memory map", .act = show_map, .aliases = "map info:memory"},
    {"info palette", "", "Show the colours of the 16 pens", .act = show_palette,
     .aliases = "palette"},
    {"info audio", "", "Show the four audio channels", .act = show_audio,
     .aliases = "audio info:sound"},
    {0},
};

const struct command_group hardware_commands = {"hardware", "The rest of the console", commands};
