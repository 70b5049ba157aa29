/* The views of the rest of the console. They show what is there even while MAPCTL hides it. */
#include "debug/commands/commands.h"

#include "observers/phrase.h"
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

static struct words clock_words(uint8_t control)
{
    struct words words = {"linked"};
    if ((control & CTLA_CLOCK) != CTLA_LINKED)
        snprintf(words.text, sizeof words.text, "%d us", 1 << (control & CTLA_CLOCK));
    return words;
}

static void show_counter(const struct shell *shell, unsigned index)
{
    static const char *const names[COUNTER_COUNT] = {
        "0 line", "1", "2 frame", "3",       "4 baud",  "5",
        "6",      "7", "audio 0", "audio 1", "audio 2", "audio 3",
    };
    const struct timers *timers = &shell_machine(shell)->mikey.timers;
    uint64_t now = shell_machine(shell)->cpu.now;
    uint8_t control = timers->counter[index].control;
    struct pulses borrows = timers_borrows(timers, index, now);
    char next[24] = "-", period[24] = "-";
    if (borrows.first < NEVER)
        snprintf(next, sizeof next, "%" PRIu64, borrows.first - now);
    if (borrows.first < NEVER && borrows.period < NEVER)
        snprintf(period, sizeof period, "%" PRIu64, borrows.period);
    struct words state = bit_words(control, index < TIMER_COUNT ? "irq - - reload count - - -"
                                                                : "- - - reload count - - -");
    if (timers_read(timers, index, TIMER_CTLB, now) & CTLB_DONE)
        phrase_add(&(struct phrase){state.text, sizeof state.text, " "}, "done");
    say(shell, "%-8s $%02X    $%02X     %-7s %10s %10s  %s", names[index],
        timers_read(timers, index, TIMER_CNT, now), timers_read(timers, index, TIMER_BKUP, now),
        clock_words(control).text, next, period, state.text);
}

static bool show_timers(struct shell *shell)
{
    say(shell, "Timer    Count  Backup  Clock    Borrow in     Period  State");
    for (unsigned index = 0; index < COUNTER_COUNT; index++)
        show_counter(shell, index);
    say(shell, "Times are in ticks, 16 to the microsecond.");
    return true;
}

/* Interrupts */

static struct words vector_words(const struct shell *shell, uint16_t vector)
{
    const ml_lynx *lynx = shell->session->lynx;
    return place_words(
        shell, (uint16_t)(ml_lynx_peek(lynx, vector) | ml_lynx_peek(lynx, vector + 1) << 8));
}

static bool show_interrupts(struct shell *shell)
{
    const struct machine *machine = shell_machine(shell);
    const struct mikey *mikey = &machine->mikey;
    say(shell, "Source           Enabled  Pending");
    for (unsigned bit = 0; bit < TIMER_COUNT; bit++) {
        bool enabled = bit == BAUD_TIMER ? mikey->uart.control & (SERCTL_TXINTEN | SERCTL_RXINTEN)
                                         : mikey->timers.counter[bit].control & CTLA_INTERRUPT;
        say(shell, "%-16s %-8s %s", interrupt_source_name(bit), enabled ? "yes" : "no",
            mikey->interrupts >> bit & 1 ? "yes" : "no");
    }
    say(shell, "The CPU %s interrupts.", machine->cpu.p & CPU_FLAG_I ? "masks" : "accepts");
    say(shell, "IRQ vector: %s", vector_words(shell, CPU_IRQ_VECTOR).text);
    say(shell, "NMI vector: %s", vector_words(shell, CPU_NMI_VECTOR).text);
    return true;
}

/* Sprites */

static void show_sprite(const struct shell *shell, uint16_t address, const struct scb *scb)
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
    bool seen[ML_RAM_SIZE] = {false};
    unsigned count = 0;
    for (; !scb_ends_chain(address) && !seen[address] && count < LISTED_SPRITES; count++) {
        struct scb scb = scb_decode(shell_machine(shell)->ram, address);
        show_sprite(shell, address, &scb);
        seen[address] = true;
        address = scb.next;
    }
    if (seen[address])
        say(shell, "The chain loops back to %s, so Suzy would never finish.",
            place_words(shell, address).text);
    else if (!scb_ends_chain(address))
        say(shell, "The chain goes on: info sprites $%04X", address);
    else if (count == 0)
        say(shell, "There is no chain. 'info sprites ADDRESS' shows one that starts there.");
}

static bool show_sprites(struct shell *shell, char *arguments)
{
    const struct suzy *suzy = &shell_machine(shell)->suzy;
    const uint16_t *cells = suzy->math.cells;
    bool in_sprite = suzy->sprites.working && (suzy->sprites.phase == SPRITES_AT_LINE ||
                                               suzy->sprites.phase == SPRITES_AT_ROW);
    uint16_t first = cells[in_sprite ? SPR_SCBADR : SPR_SCBNEXT];
    if (*arguments && !shell_locate(shell, arguments, &first))
        return false;
    say(shell, "Suzy is %s%s. VIDBAS $%04X, COLLBAS $%04X, HOFF %d, VOFF %d, SCBNEXT $%04X",
        suzy->sprites.working ? "drawing" : "idle",
        suzy->sprites.bus_enabled ? "" : ", without the bus", cells[SPR_VIDBAS], cells[SPR_COLLBAS],
        (int16_t)cells[SPR_HOFF], (int16_t)cells[SPR_VOFF], cells[SPR_SCBNEXT]);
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
    uint64_t bit_ticks = uart_bit_ticks(uart);
    uint8_t control = uart->control, status = uart_peek(uart, MIKEY_SERCTL);
    const char *even = control & SERCTL_PAREN ? "even parity" : "ninth bit 1";
    const char *odd = control & SERCTL_PAREN ? "odd parity" : "ninth bit 0";
    if (bit_ticks < NEVER)
        say(shell, "Rate      %.0f baud%s, %s", (double)ML_TICKS_PER_SECOND / (double)bit_ticks,
            uart->turbo ? " (UARTturbo)" : "", control & SERCTL_PAREVEN ? even : odd);
    else
        say(shell, "Rate      none: timer 4 stands still");
    say(shell, "Control   $%02X  %s", control,
        bit_words(control, "TXINTEN RXINTEN - PAREN RESETERR TXOPEN TXBRK PAREVEN").text);
    say(shell, "Status    $%02X  %s", status,
        bit_words(status, "TXRDY RXRDY TXEMPTY PARERR OVERRUN FRAMERR RXBRK PARBIT").text);
    if (uart->transmitter.bits_left > 0)
        say(shell, "Sending   $%02X, %u bit%s to go", uart->sending, uart->transmitter.bits_left,
            plural(uart->transmitter.bits_left));
    if (uart->holding_full)
        say(shell, "Holding   $%02X", uart->holding);
    say(shell, "Received  $%02X%s", uart_peek(uart, MIKEY_SERDAT),
        status & SERCTL_RXRDY ? ", not yet read" : "");
    return true;
}

/* The memory map */

static void show_buffer(const struct shell *shell, uint16_t first, const char *name)
{
    say(shell, "$%04X-$%04X  %s", first, (uint16_t)(first + SCREEN_BYTES - 1), name);
}

static bool show_map(struct shell *shell)
{
    static const struct {
        uint16_t first, last;
        uint8_t hidden_by;
        const char *name;
    } regions[] = {
        {0x0000, 0xFBFF, 0, "RAM"},
        {0xFC00, 0xFCFF, MAPCTL_HIDE_SUZY, "Suzy"},
        {0xFD00, 0xFDFF, MAPCTL_HIDE_MIKEY, "Mikey"},
        {0xFE00, 0xFFF7, MAPCTL_HIDE_ROM, "the boot ROM"},
        {0xFFF8, 0xFFF8, 0, "RAM"},
        {0xFFF9, 0xFFF9, 0, "MAPCTL"},
        {0xFFFA, 0xFFFF, MAPCTL_HIDE_VECTORS, "the ROM's vectors"},
    };
    const struct machine *machine = shell_machine(shell);
    const struct display *display = &machine->mikey.display;
    say(shell, "MAPCTL is $%02X; page mode is %s.", machine->mapctl,
        machine->mapctl & MAPCTL_NO_PAGE_MODE ? "off" : "on");
    for (size_t i = 0; i < COUNT_OF(regions); i++)
        say(shell, "$%04X-$%04X  %s%s", regions[i].first, regions[i].last,
            machine->mapctl & regions[i].hidden_by ? "RAM, in place of " : "", regions[i].name);
    say(shell, "In RAM:");
    if (machine->cpu.s < UINT8_MAX)
        say(shell, "$%04X-$01FF  the stack", CPU_STACK_PAGE + machine->cpu.s + 1);
    show_buffer(
        shell,
        (uint16_t)(display->dispadr - (display->control & DISPCTL_FLIP ? SCREEN_BYTES - 1 : 0)),
        "the picture on show (DISPADR)");
    show_buffer(shell, machine->suzy.math.cells[SPR_VIDBAS], "where Suzy draws (VIDBAS)");
    if (!machine->suzy.sprites.dont_collide)
        show_buffer(shell, machine->suzy.math.cells[SPR_COLLBAS], "her collisions (COLLBAS)");
    say(shell, "The cart is at block %u, byte %u.", machine->slot.block, machine->slot.counter);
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
    {0},
};

const struct command_group hardware_commands = {"hardware", "The rest of the console", commands};
