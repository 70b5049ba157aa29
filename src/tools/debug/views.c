#include "tools/debug/views.h"

#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "support/text/phrase.h"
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
    uint8_t bytes[CPU_LONGEST_INSTRUCTION];
    for (unsigned i = 0; i < sizeof bytes; i++)
        bytes[i] = ml_lynx_peek(session->lynx, (uint16_t)(address + i));
    view.length = cpu_disassemble(
        bytes, address, inspect_machine(session->lynx)->cpu.has_bit_instructions, name_address,
        &(struct namer){.session = session}, view.text, sizeof view.text);
    for (unsigned i = 0; i < view.length; i++)
        phrase_add(&(struct phrase){view.code, sizeof view.code, " "}, "%02X", bytes[i]);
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
            view.code[2] = '\0';
            snprintf(view.text, sizeof view.text, ".byte $%s", view.code);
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
