/* Commands that show the rest of the console, even while MAPCTL hides it. */
#include "tools/debug/commands/commands.h"

#include "support/text/phrase.h"
#include <string.h>

enum { LISTED_SPRITES = 64 };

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

static struct pulses borrows_of(const struct shell *shell, unsigned index)
{
    const struct machine *machine = shell_machine(shell);
    struct pulses borrows = timers_borrows(&machine->mikey.timers, index, machine->cpu.now);
    if (borrows.first >= NEVER)
        borrows.period = NEVER;
    return borrows;
}

static void show_timer(const struct shell *shell, unsigned index)
{
    static const char *const names[COUNTER_COUNT] = {
        "0 line", "1", "2 frame", "3",       "4 baud",  "5",
        "6",      "7", "audio 0", "audio 1", "audio 2", "audio 3",
    };
    const struct timers *timers = &shell_machine(shell)->mikey.timers;
    uint64_t now = shell_machine(shell)->cpu.now;
    uint8_t control = timers->counter[index].control;
    struct pulses borrows = borrows_of(shell, index);
    char clock[16] = "linked";
    if ((control & CTLA_CLOCK) != CTLA_LINKED)
        snprintf(clock, sizeof clock, "%u us", 1U << (control & CTLA_CLOCK));
    say(shell, "%-8s $%02X    $%02X     %-7s %10s %10s  %s%s%s%s", names[index],
        timers_read(timers, index, TIMER_CNT, now), timers_read(timers, index, TIMER_BKUP, now),
        clock, ticks_words(borrows.first < NEVER ? borrows.first - now : NEVER).text,
        ticks_words(borrows.period).text,
        index < TIMER_COUNT && control & CTLA_INTERRUPT ? "irq " : "",
        control & CTLA_RELOAD ? "reload " : "", control & CTLA_COUNT ? "count " : "",
        timers_read(timers, index, TIMER_CTLB, now) & CTLB_DONE ? "done" : "");
}

static bool show_timers(struct shell *shell)
{
    say(shell, "Timer    Count  Backup  Clock    Borrow in     Period  State");
    for (unsigned index = 0; index < COUNTER_COUNT; index++)
        show_timer(shell, index);
    say(shell, "Times are in ticks, 16 to the microsecond.");
    return true;
}

/* Interrupts */

const char *interrupt_source_name(unsigned bit)
{
    static const char *const names[TIMER_COUNT] = {
        "timer 0 (line)", "timer 1", "timer 2 (frame)", "timer 3",
        "the UART",       "timer 5", "timer 6",         "timer 7",
    };
    return names[bit];
}

static struct words vector_words(const struct shell *shell, uint16_t vector)
{
    const ml_lynx *lynx = shell->session->lynx;
    return place_words(
        shell, (uint16_t)(ml_lynx_peek(lynx, vector) | ml_lynx_peek(lynx, vector + 1) << 8));
}

static bool show_interrupts(struct shell *shell)
{
    const struct mikey *mikey = &shell_machine(shell)->mikey;
    say(shell, "Source           Enabled  Pending");
    for (unsigned bit = 0; bit < TIMER_COUNT; bit++) {
        bool enabled = bit == BAUD_TIMER ? mikey->uart.control & (SERCTL_TXINTEN | SERCTL_RXINTEN)
                                         : mikey->timers.counter[bit].control & CTLA_INTERRUPT;
        say(shell, "%-16s %-8s %s", interrupt_source_name(bit), enabled ? "yes" : "no",
            mikey->interrupts >> bit & 1 ? "yes" : "no");
    }
    say(shell, "The CPU %s interrupts.",
        shell_machine(shell)->cpu.p & CPU_FLAG_I ? "masks" : "accepts");
    say(shell, "IRQ vector: %s", vector_words(shell, CPU_IRQ_VECTOR).text);
    say(shell, "NMI vector: %s", vector_words(shell, CPU_NMI_VECTOR).text);
    return true;
}

/* The palette and sound */

static bool show_palette(struct shell *shell)
{
    const struct display *display = &shell_machine(shell)->mikey.display;
    say(shell, "Pen  Red  Green  Blue  Colour");
    for (unsigned pen = 0; pen < PEN_COUNT; pen++) {
        int green = display_read_palette(display, pen) & 0x0F;
        int blue_red = display_read_palette(display, PEN_COUNT + pen), red = blue_red & 0x0F,
            blue = blue_red >> 4;
        say(shell, "$%X   $%X   $%X     $%X    #%02X%02X%02X", pen, red, green, blue, 0x11 * red,
            0x11 * green, 0x11 * blue);
    }
    return true;
}

static bool show_audio(struct shell *shell)
{
    say(shell, "Channel  Volume  Output  Shifter  Taps  Mode       Shifts/s  Left  Right");
    for (unsigned index = 0; index < AUDIO_CHANNELS; index++) {
        const struct channel *channel = &shell_machine(shell)->mikey.audio.channel[index];
        struct generator generator = channel_generator_at(channel, shell_machine(shell)->cpu.now);
        uint64_t period = borrows_of(shell, FIRST_AUDIO_COUNTER + index).period;
        char rate[24] = "stopped";
        if (period < NEVER)
            snprintf(rate, sizeof rate, "%.1f", (double)ML_TICKS_PER_SECOND / (double)period);
        say(shell, "%-8u %6d  %6d  $%03X     $%03X  %-9s %9s  %4u  %5u", index, generator.volume,
            generator.output, generator.shifter, generator.taps,
            generator.integrate ? "integrate" : "normal", rate, (unsigned)channel->gain[LEFT],
            (unsigned)channel->gain[RIGHT]);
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

static void show_chain(const struct shell *shell, uint16_t address)
{
    uint16_t listed[LISTED_SPRITES];
    if (scb_ends_chain(address))
        say(shell, "There is no chain. 'info sprites ADDRESS' shows one that starts there.");
    for (size_t count = 0; !scb_ends_chain(address); count++) {
        for (size_t i = 0; i < count; i++) {
            if (listed[i] == address) {
                say(shell, "The chain loops back to %s, so Suzy would never finish.",
                    place_words(shell, address).text);
                return;
            }
        }
        if (count == LISTED_SPRITES) {
            say(shell, "The chain goes on: info sprites $%04X", address);
            return;
        }
        struct scb scb = scb_decode(shell_machine(shell)->ram, address);
        show_scb(shell, address, &scb);
        listed[count] = address;
        address = scb.next;
    }
}

static bool show_sprites(struct shell *shell, char *arguments)
{
    const struct sprites *sprites = &shell_machine(shell)->suzy.sprites;
    const uint16_t *cells = shell_machine(shell)->suzy.math.cells;
    bool in_sprite =
        sprites->working && (sprites->phase == SPRITES_AT_LINE || sprites->phase == SPRITES_AT_ROW);
    struct code_place place = {.address = cells[in_sprite ? SPR_SCBADR : SPR_SCBNEXT]};
    if (*arguments && !shell_locate(shell, arguments, &place))
        return false;
    uint16_t first = (uint16_t)place.address;
    say(shell, "Suzy is %s%s. VIDBAS $%04X, COLLBAS $%04X, HOFF %d, VOFF %d, SCBNEXT $%04X",
        sprites->working ? "drawing" : "idle", sprites->bus_enabled ? "" : ", without the bus",
        cells[SPR_VIDBAS], cells[SPR_COLLBAS], (int16_t)cells[SPR_HOFF], (int16_t)cells[SPR_VOFF],
        cells[SPR_SCBNEXT]);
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
    const struct uart *uart = &shell_machine(shell)->mikey.uart;
    uint8_t status = uart_peek(uart, MIKEY_SERCTL);
    unsigned bits_left = uart->transmitter.bits_left;
    const char *even = uart->control & SERCTL_PAREN ? "even parity" : "ninth bit 1";
    const char *odd = uart->control & SERCTL_PAREN ? "odd parity" : "ninth bit 0";
    if (uart_bit_ticks(uart) < NEVER)
        say(shell, "Rate      %.0f baud%s, %s",
            (double)ML_TICKS_PER_SECOND / (double)uart_bit_ticks(uart),
            uart->turbo ? " (UARTturbo)" : "", uart->control & SERCTL_PAREVEN ? even : odd);
    else
        say(shell, "Rate      none: timer 4 stands still");
    say(shell, "Control   $%02X  %s", uart->control,
        bit_words(uart->control, "TXINTEN RXINTEN - PAREN RESETERR TXOPEN TXBRK PAREVEN").text);
    say(shell, "Status    $%02X  %s", status,
        bit_words(status, "TXRDY RXRDY TXEMPTY PARERR OVERRUN FRAMERR RXBRK PARBIT").text);
    if (bits_left > 0)
        say(shell, "Sending   $%02X, %u bit%s to go", uart->sending, bits_left, plural(bits_left));
    if (uart->holding_full)
        say(shell, "Holding   $%02X", uart->holding);
    say(shell, "Received  $%02X%s", uart_peek(uart, MIKEY_SERDAT),
        status & SERCTL_RXRDY ? ", not yet read" : "");
    return true;
}

/* The memory map */

static void show_regions(const struct shell *shell, uint8_t mapctl)
{
    static const struct {
        const char *range, *name;
        uint8_t hidden_by;
    } regions[] = {
        {"$0000-$FBFF", "RAM", 0},
        {"$FC00-$FCFF", "Suzy", MAPCTL_HIDE_SUZY},
        {"$FD00-$FDFF", "Mikey", MAPCTL_HIDE_MIKEY},
        {"$FE00-$FFF7", "the boot ROM", MAPCTL_HIDE_ROM},
        {"$FFF8-$FFF8", "RAM", 0},
        {"$FFF9-$FFF9", "MAPCTL", 0},
        {"$FFFA-$FFFF", "the ROM's vectors", MAPCTL_HIDE_VECTORS},
    };
    say(shell, "MAPCTL is $%02X; page mode is %s.", mapctl,
        mapctl & MAPCTL_NO_PAGE_MODE ? "off" : "on");
    for (size_t i = 0; i < COUNT_OF(regions); i++)
        say(shell, "%s  %s%s", regions[i].range,
            mapctl & regions[i].hidden_by ? "RAM, in place of " : "", regions[i].name);
}

static void show_buffer(const struct shell *shell, unsigned first, const char *name)
{
    say(shell, "$%04X-$%04X  %s", (uint16_t)first, (uint16_t)(first + SCREEN_BYTES - 1), name);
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
    const struct machine *machine = shell_machine(shell);
    const struct display *display = &machine->mikey.display;
    show_regions(shell, machine->mapctl);
    say(shell, "In RAM:");
    if (machine->cpu.s < UINT8_MAX)
        say(shell, "$%04X-$01FF  the stack", CPU_STACK_PAGE + machine->cpu.s + 1U);
    show_buffer(shell, display->dispadr - (display->control & DISPCTL_FLIP ? SCREEN_BYTES - 1U : 0),
                "the picture on show (DISPADR)");
    show_buffer(shell, machine->suzy.math.cells[SPR_VIDBAS], "where Suzy draws (VIDBAS)");
    if (!machine->suzy.sprites.dont_collide)
        show_buffer(shell, machine->suzy.math.cells[SPR_COLLBAS], "her collisions (COLLBAS)");
    show_stacks(shell);
    show_segments(shell);
    say(shell, "The cart is at block %u, byte %u.", (unsigned)machine->slot.block,
        (unsigned)machine->slot.counter);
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
