#include "tools/debug/views.h"

#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "tools/debug/engine.h"
#include <stdlib.h>

/* Decoding falls into step within a few instructions, wherever it starts. */
enum { RUN_UP_BYTES = 32 };

/* The program */

struct namer {
    const struct session *session;
    char text[SYMBOL_PLACE_SIZE];
};

static const char *name_address(void *context, uint16_t address)
{
    struct namer *namer = context;
    const struct symbols *symbols = namer->session->symbols;
    if (hardware_register_name(address) &&
        !machine_hides_register(inspect_machine(namer->session->lynx), address))
        return hardware_register_name(address);
    const struct symbol *label = symbols_nearest(symbols, address);
    if (label && label->address == address)
        return label->name;
    return label ? symbols_place(symbols, address, namer->text, sizeof namer->text) : NULL;
}

struct instruction_view view_instruction(const struct session *session, uint16_t address)
{
    struct instruction_view view = {.address = address};
    for (unsigned i = 0; i < sizeof view.bytes; i++)
        view.bytes[i] = ml_lynx_peek(session->lynx, (uint16_t)(address + i));
    view.length = cpu_disassemble(
        view.bytes, address, inspect_machine(session->lynx)->cpu.has_bit_instructions, name_address,
        &(struct namer){.session = session}, view.text, sizeof view.text);
    const struct symbol *label = symbols_nearest(session->symbols, address);
    if (label && label->address == address)
        view.label = label->name;
    if (!symbols_line_at(session->symbols, address, &view.line))
        view.line = (struct source_line){0};
    return view;
}

struct instruction_view view_listed_instruction(const struct session *session, uint16_t address,
                                                uint16_t anchor)
{
    struct instruction_view view = view_instruction(session, address);
    for (unsigned at = address + 1U; at < address + view.length; at++) {
        struct source_line line;
        if (at == anchor || at == ML_RAM_SIZE ||
            (symbols_line_at(session->symbols, (uint16_t)at, &line) && line.start == at)) {
            view.length = 1;
            snprintf(view.text, sizeof view.text, ".byte $%02X", view.bytes[0]);
        }
    }
    return view;
}

int32_t view_address_before(const struct session *session, uint16_t anchor, unsigned count)
{
    unsigned found = 0;
    uint16_t *starts = allocate(anchor + 1U, sizeof *starts);
    for (unsigned at =
             anchor - (unsigned)earlier(anchor, CPU_LONGEST_INSTRUCTION * count + RUN_UP_BYTES);
         at < anchor; at += view_listed_instruction(session, (uint16_t)at, anchor).length)
        starts[found++] = (uint16_t)at;
    starts[found] = anchor;
    int32_t address = found >= count ? starts[found - count] : -(int32_t)(count - found);
    free(starts);
    return address;
}

bool view_stack_frame(const struct debugger *debugger, unsigned level,
                      struct stack_frame_view *frame)
{
    struct scope scope = running_scope(debugger);
    if (level > scope.depth)
        return false;
    scope.frame = level;
    struct code_place place = c_frame_place(&scope);
    *frame =
        (struct stack_frame_view){(uint16_t)place.address, place.overlay,
                                  level ? scope.calls[scope.depth - level].kind : CPU_FLOW_CALL};
    return true;
}

const char *stack_frame_remark(const struct stack_frame_view *frame)
{
    return frame->left_by == CPU_FLOW_IRQ   ? "interrupted"
           : frame->left_by == CPU_FLOW_NMI ? "interrupted by NMI"
           : frame->left_by == CPU_FLOW_BRK ? "by BRK"
                                            : "";
}

static bool holds(const struct typed_value *value, uint16_t address)
{
    return !value->unknown && (uint16_t)(address - value->address) < value->bytes;
}

/* The count of its children if none holds the address. Bit-fields share their bytes. */
static size_t find_child(const struct typed_value *parent, uint16_t address,
                         const struct scope *scope)
{
    size_t count = value_child_count(parent), index = 0;
    if (value_is_array(parent) && count > 0)
        index = (size_t)(address - parent->address) * count / parent->bytes;
    for (; index < count; index++) {
        struct typed_value child = value_child(parent, index, scope);
        if (holds(&child, address) && !child.bit_count)
            break;
    }
    return index;
}

bool view_variable_part(const struct typed_value *variable, uint16_t address,
                        const struct scope *scope, struct typed_value *part, char **name)
{
    for (*part = *variable; holds(part, address) && !value_is_number(part);) {
        size_t index = find_child(part, address, scope);
        if (index >= value_child_count(part))
            return false;
        if (name) {
            char *parent = *name;
            *name = value_child_expression(part, index, parent);
            free(parent);
        }
        *part = value_child(part, index, scope);
    }
    return holds(part, address);
}

const char *stop_status(const struct debugger *debugger, char text[STOP_STATUS_SIZE])
{
    const struct session *session = debugger_session(debugger);
    char place[PLACE_SIZE];
    snprintf(text, STOP_STATUS_SIZE, "Stopped at %s",
             place_text(session->symbols, inspect_machine(session->lynx)->cpu.pc, place));
    return text;
}

/* The math block */

struct math_view view_math(const struct debugger *debugger)
{
    uint64_t now = debugger_now(debugger);
    const struct ml_suzy_math *math = &inspect_machine(debugger_session(debugger)->lynx)->suzy.math;
    struct math_view view = {
        .block = math_snapshot(math, now),
        .ab_sign = math_sign(math, MATH_AB),
        .cd_sign = math_sign(math, MATH_CD),
        .latest = debugger_operation(debugger, 0),
    };
    view.cd_sign_is_stale =
        view.cd_sign.ever_set && view.block.signed_mode && !view.cd_sign.of_this_value;
    view.rests_on = view.block.abcd.rests_on | view.block.efgh.rests_on | view.block.jklm.rests_on |
                    view.block.np.rests_on | view.block.status.rests_on;
    view.elapsed = now - view.block.operation.started;
    return view;
}

const char *view_assumptions(const ml_lynx *lynx, unsigned set, char text[MATH_TEXT_SIZE])
{
    return math_format_assumptions(&inspect_machine(lynx)->suzy.math, set, text);
}

const char *math_sign_name(struct math_sign sign)
{
    return !sign.ever_set ? "never set" : sign.negative ? "negative" : "positive";
}

/* Mikey */

struct timer_view view_timer(const ml_lynx *lynx, unsigned index)
{
    static const char *const names[COUNTER_COUNT] = {
        "0 line", "1", "2 frame", "3",       "4 baud",  "5",
        "6",      "7", "audio 0", "audio 1", "audio 2", "audio 3",
    };
    const struct timers *timers = &inspect_machine(lynx)->mikey.timers;
    uint64_t now = ml_lynx_ticks(lynx);
    uint8_t control = timers->counter[index].control;
    struct pulses borrows = timers_borrows(timers, index, now);
    return (struct timer_view){
        .name = names[index],
        .count = timers_read(timers, index, TIMER_CNT, now),
        .backup = timers_read(timers, index, TIMER_BKUP, now),
        .clock_microseconds =
            (control & CTLA_CLOCK) == CTLA_LINKED ? 0 : 1U << (control & CTLA_CLOCK),
        .borrow_in = borrows.first < NEVER ? borrows.first - now : NEVER,
        .period = borrows.first < NEVER ? earlier(borrows.period, NEVER) : NEVER,
        .interrupts = index < TIMER_COUNT && control & CTLA_INTERRUPT,
        .reloads = control & CTLA_RELOAD,
        .counts = control & CTLA_COUNT,
        .done = timers_read(timers, index, TIMER_CTLB, now) & CTLB_DONE,
    };
}

static uint16_t peek_vector(const ml_lynx *lynx, uint16_t vector)
{
    return (uint16_t)(ml_lynx_peek(lynx, vector) | ml_lynx_peek(lynx, vector + 1) << 8);
}

struct interrupts_view view_interrupts(const ml_lynx *lynx)
{
    const struct mikey *mikey = &inspect_machine(lynx)->mikey;
    struct interrupts_view view = {
        .pending = mikey->interrupts,
        .masked = inspect_machine(lynx)->cpu.p & CPU_FLAG_I,
        .irq_vector = peek_vector(lynx, CPU_IRQ_VECTOR),
        .nmi_vector = peek_vector(lynx, CPU_NMI_VECTOR),
    };
    for (unsigned bit = 0; bit < TIMER_COUNT; bit++)
        if (bit == BAUD_TIMER ? mikey->uart.control & (SERCTL_TXINTEN | SERCTL_RXINTEN)
                              : mikey->timers.counter[bit].control & CTLA_INTERRUPT)
            view.enabled |= (uint8_t)(1U << bit);
    return view;
}

const char *interrupt_source_name(unsigned bit)
{
    static const char *const names[TIMER_COUNT] = {
        "timer 0 (line)", "timer 1", "timer 2 (frame)", "timer 3",
        "the UART",       "timer 5", "timer 6",         "timer 7",
    };
    return names[bit];
}

struct uart_view view_uart(const ml_lynx *lynx)
{
    const struct uart *uart = &inspect_machine(lynx)->mikey.uart;
    uint64_t bit_ticks = uart_bit_ticks(uart);
    const char *even = uart->control & SERCTL_PAREN ? "even parity" : "ninth bit 1";
    const char *odd = uart->control & SERCTL_PAREN ? "odd parity" : "ninth bit 0";
    return (struct uart_view){
        .baud = bit_ticks < NEVER ? (double)ML_TICKS_PER_SECOND / (double)bit_ticks : 0,
        .turbo = uart->turbo,
        .ninth_bit = uart->control & SERCTL_PAREVEN ? even : odd,
        .control = uart->control,
        .status = uart_peek(uart, MIKEY_SERCTL),
        .sending = uart->sending,
        .holding = uart->holding,
        .received = uart_peek(uart, MIKEY_SERDAT),
        .bits_to_send = uart->transmitter.bits_left,
        .is_holding = uart->holding_full,
    };
}

struct pen_view view_pen(const ml_lynx *lynx, unsigned pen)
{
    const struct display *display = &inspect_machine(lynx)->mikey.display;
    uint8_t blue_red = display_read_palette(display, PEN_COUNT + pen);
    return (struct pen_view){blue_red & 0x0F, display_read_palette(display, pen) & 0x0F,
                             blue_red >> 4};
}

struct audio_view view_audio(const ml_lynx *lynx, unsigned channel)
{
    const struct channel *source = &inspect_machine(lynx)->mikey.audio.channel[channel];
    return (struct audio_view){
        .generator = channel_generator_at(source, ml_lynx_ticks(lynx)),
        .period = view_timer(lynx, FIRST_AUDIO_COUNTER + channel).period,
        .left = source->gain[LEFT],
        .right = source->gain[RIGHT],
    };
}

/* Sprites */

struct sprite_engine_view view_sprite_engine(const ml_lynx *lynx)
{
    const struct suzy *suzy = &inspect_machine(lynx)->suzy;
    const uint16_t *cells = suzy->math.cells;
    bool in_sprite = suzy->sprites.working && (suzy->sprites.phase == SPRITES_AT_LINE ||
                                               suzy->sprites.phase == SPRITES_AT_ROW);
    return (struct sprite_engine_view){
        .drawing = suzy->sprites.working,
        .has_bus = suzy->sprites.bus_enabled,
        .vidbas = cells[SPR_VIDBAS],
        .collbas = cells[SPR_COLLBAS],
        .scbnext = cells[SPR_SCBNEXT],
        .hoff = (int16_t)cells[SPR_HOFF],
        .voff = (int16_t)cells[SPR_VOFF],
        .chain = cells[in_sprite ? SPR_SCBADR : SPR_SCBNEXT],
    };
}

static bool is_in_chain(const struct sprite_chain_view *chain, uint16_t address)
{
    for (size_t i = 0; i < chain->count; i++)
        if (chain->addresses[i] == address)
            return true;
    return false;
}

struct sprite_chain_view view_sprite_chain(const ml_lynx *lynx, uint16_t first)
{
    struct sprite_chain_view chain = {.next = first};
    while (!scb_ends_chain(chain.next) && !is_in_chain(&chain, chain.next) &&
           chain.count < VIEWED_SPRITES) {
        chain.addresses[chain.count] = chain.next;
        chain.scbs[chain.count] = scb_decode(inspect_machine(lynx)->ram, chain.next);
        chain.next = chain.scbs[chain.count++].next;
    }
    chain.ending = scb_ends_chain(chain.next)        ? CHAIN_ENDS
                   : is_in_chain(&chain, chain.next) ? CHAIN_LOOPS
                                                     : CHAIN_GOES_ON;
    return chain;
}

/* The memory map */

static void add_use(struct map_view *map, unsigned first, unsigned length, const char *name)
{
    map->uses[map->use_count++] =
        (struct map_region){(uint16_t)first, (uint16_t)(first + length - 1), name, false};
}

struct map_view view_map(const ml_lynx *lynx)
{
    const struct machine *machine = inspect_machine(lynx);
    const struct display *display = &machine->mikey.display;
    struct sprite_engine_view engine = view_sprite_engine(lynx);
    uint8_t mapctl = machine->mapctl, stack = machine->cpu.s;
    struct map_view map = {
        .mapctl = mapctl,
        .page_mode = !(mapctl & MAPCTL_NO_PAGE_MODE),
        .regions = {{0x0000, 0xFBFF, "RAM", false},
                    {0xFC00, 0xFCFF, "Suzy", mapctl & MAPCTL_HIDE_SUZY},
                    {0xFD00, 0xFDFF, "Mikey", mapctl & MAPCTL_HIDE_MIKEY},
                    {0xFE00, 0xFFF7, "the boot ROM", mapctl & MAPCTL_HIDE_ROM},
                    {0xFFF8, 0xFFF8, "RAM", false},
                    {0xFFF9, 0xFFF9, "MAPCTL", false},
                    {0xFFFA, 0xFFFF, "the ROM's vectors", mapctl & MAPCTL_HIDE_VECTORS}},
        .cart_block = machine->slot.block,
        .cart_byte = machine->slot.counter,
    };
    if (stack < UINT8_MAX)
        add_use(&map, CPU_STACK_PAGE + stack + 1U, UINT8_MAX - stack, "the stack");
    add_use(&map, display->dispadr - (display->control & DISPCTL_FLIP ? SCREEN_BYTES - 1U : 0),
            SCREEN_BYTES, "the picture on show (DISPADR)");
    add_use(&map, engine.vidbas, SCREEN_BYTES, "where Suzy draws (VIDBAS)");
    if (!machine->suzy.sprites.dont_collide)
        add_use(&map, engine.collbas, SCREEN_BYTES, "her collisions (COLLBAS)");
    return map;
}
