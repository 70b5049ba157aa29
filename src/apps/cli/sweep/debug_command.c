/* The command line that repeats one call of a sweep in the debugger. */
#include "apps/cli/sweep/sweep.h"

#include "program/expression/builtin_names.h"
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include "support/text/phrase.h"
#include "support/text/text.h"
#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static bool is_safe_text(const char *text)
{
    size_t size = strlen(text) + sizeof "\\xNN";
    char *safe = allocate(size, 1);
    bool same = strcmp(text_safe(safe, size, text), text) == 0;
    free(safe);
    return same;
}

static bool needs_quotes(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("_-+=./:,@", *c))
            return true;
    return !*word;
}

static void put_word(FILE *stream, const char *word)
{
    if (!needs_quotes(word)) {
        fprintf(stream, " %s", word);
        return;
    }
    bool safe = is_safe_text(word);
    fputs(safe ? " '" : " $'", stream);
    for (const char *c = word; *c; c++) {
        if (!safe && !isalnum((unsigned char)*c))
            fprintf(stream, "\\x%02X", (unsigned char)*c);
        else if (*c == '\'')
            fputs("'\\''", stream);
        else
            fputc(*c, stream);
    }
    fputc('\'', stream);
}

PRINTF_LIKE(2, 3) static void put_command(FILE *stream, const char *format, ...)
{
    struct memory_stream command;
    va_list values;
    va_start(values, format);
    vfprintf(memory_stream_open(&command), format, values);
    va_end(values);
    char *text = memory_stream_close(&command);
    for (char *c = text; *c; c++)
        if (isspace((unsigned char)*c)) /* a prototype may have been typed on several lines */
            *c = ' ';
    fputs(" -ex", stream);
    put_word(stream, text);
    free(text);
}

static void put_options(FILE *stream, const struct sweep_request *request,
                        const struct variant *variant)
{
    static const char *const passed_on[] = {"--model",  "--bios",  "--symbols", "--rotate",
                                            "--eeprom", "--audin", "--assume",  "--cflags"};
    for (size_t i = variant->choices[FACTOR_MODEL] ? 1 : 0; i < COUNT_OF(passed_on); i++) {
        size_t position = 0;
        for (const char *value;
             (value = option_next(request->arguments, passed_on[i], &position));) {
            put_word(stream, passed_on[i]);
            put_word(stream, value);
        }
    }
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++) {
        char name[FINDING_NAME_SIZE], text[FINDING_TEXT_SIZE];
        if (!variant->choices[factor] || (factor >= ASSUMPTION_COUNT && factor != FACTOR_MODEL))
            continue;
        factor_describe(factor, variant->choices[factor], inspect_machine(request->plan.origin),
                        &request->plan.layout, name, text);
        fprintf(stream, factor == FACTOR_MODEL ? " --%s" : " --assume %s", name);
    }
}

/* A name or a line may also say which overlay is meant. Numbers are read differently there. */
static void put_start(FILE *stream, const struct sweep_request *request)
{
    const char *after = option_value(request->arguments, "--after");
    uint16_t address = request->plan.routine.frame.before.pc;
    if (request->passed_loader) {
        put_command(stream, "tbreak $%04X if ticks >= %" PRIu64, address,
                    ml_lynx_ticks(request->plan.origin));
        put_command(stream, "continue");
    } else if (!after) {
        put_command(stream, "start");
    } else if (strchr(after, ':') || symbols_find(request->plan.symbols, after, &address)) {
        put_command(stream, "start %s", after);
    } else {
        put_command(stream, "start $%04X", request->plan.routine.frame.before.pc);
    }
}

/* Sets whichever of the debugger's names the variant changes. */
static void put_registers(FILE *stream, const struct sweep_plan *plan, const struct input *input,
                          const struct variant *variant)
{
    static const char *const names[] = {
        "AB",          "CD",         "NP",       "EFGH",       "JKLM",   "cd_negative",
        "signed_mode", "accumulate", "overflow", "last_carry", "unsafe", "C",
        "Z",           "N",          "V",        "A",          "X",      "Y"};
    struct sandbox *sandbox = plan_sandbox(plan);
    ml_lynx *lynx = sandbox_console(sandbox);
    ml_registers cpu = plan->routine.frame.before;
    variant_apply(variant, input, inspect_edit_math(lynx), &cpu);
    ml_lynx_set_registers(lynx, cpu);
    const struct scope usual = {plan->origin, .now = ml_lynx_ticks(lynx)};
    const struct scope varied = {lynx, .now = usual.now};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct variable *variable = variable_find(names[i]);
        int64_t value = variable_read(variable, &varied);
        if (value != variable_read(variable, &usual))
            put_command(stream, variable->bytes ? "set %s = $%" PRIX64 : "set %s = %" PRId64,
                        names[i], value);
    }
    sandbox_free(sandbox);
}

/* Only the ends of the bytes that are filled are known to matter, and those near them are likely.
 */
static void put_memory(FILE *stream, const struct sweep_plan *plan, const struct input *input,
                       const struct variant *variant)
{
    enum { BYTES_AT_EACH_END = 8 };
    const struct sweep_layout *layout = &plan->layout;
    if (variant->choices[FACTOR_C_STACK])
        put_command(stream, "set {$%04X} = $%04X", plan->routine.prototype.c_stack_pointer,
                    plan->other_c_stack);
    for (size_t i = 0; i < layout->scratch.count; i++) {
        uint16_t address = layout->scratch.items[i];
        if (variant_fills(variant, layout, i) &&
            (layout_is_in_bank(layout, address) || i < variant->first_byte + BYTES_AT_EACH_END ||
             i + BYTES_AT_EACH_END >= variant->end_byte))
            put_command(stream, "set [$%04X] = %u", address, variant_byte(variant, input, address));
    }
    for (unsigned i = 0; i < plan->inputs.parameter_count; i++) {
        const struct input_range *range = &plan->inputs.ranges[i];
        unsigned size = range->parameter == IN_MEMORY ? range->variable.type->size : 0;
        for (unsigned byte = 0; byte < size; byte += 2) {
            unsigned bits = (uint16_t)((uint64_t)input->arguments[i] >> 8 * byte);
            bool is_last = byte + 1 == size;
            put_command(stream, is_last ? "set [$%04X] = $%X" : "set {$%04X} = $%X",
                        range->variable.address + byte, is_last ? (uint8_t)bits : bits);
        }
    }
}

static void put_call(FILE *stream, const struct sweep_plan *plan, const struct input *input)
{
    const struct prototype *prototype = &plan->routine.prototype;
    int64_t arguments[PROTOTYPE_MOST_PARAMETERS];
    char list[24 * PROTOTYPE_MOST_PARAMETERS] = "";
    plan_arguments(plan, input, arguments);
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        phrase_add(&(struct phrase){list, sizeof list, ", "},
                   plan->layout.objects[i].type ? "$%04" PRIX64 : "%" PRId64, arguments[i]);
    put_command(stream, "enter %s(%s)", prototype->name, list);
}

char *write_debug_command(void *context, const struct input *input, const struct variant *variant)
{
    const struct sweep_request *request = context;
    const char *cart = request->subject.cart;
    struct memory_stream line;
    FILE *stream = memory_stream_open(&line);
    char *path = allocate_text("%s%s", cart[0] == '-' && cart[1] ? "./" : "", cart);
    fputs("mathland debug", stream);
    put_word(stream, path);
    free(path);
    put_options(stream, request, variant);
    put_start(stream, request);
    for (size_t i = 0; i < request->settings.count; i++)
        put_command(stream, "set %s", request->settings.items[i]);
    put_registers(stream, &request->plan, input, variant);
    put_memory(stream, &request->plan, input, variant);
    put_command(stream, "prototype %s", request->subject.prototype);
    put_call(stream, &request->plan, input);
    return memory_stream_close(&line);
}
