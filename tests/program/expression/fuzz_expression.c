/* Any text as tokens in each notation; as a sweep's formula and range; and as an address. */
#include "program/symbols/address.h"
#include "support/os/memory.h"
#include "tools/sweep/formula.h"
#include "tools/sweep/inputs.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void take_tokens(const char *text, enum notation notation)
{
    struct lexer lexer = {text, .notation = notation};
    size_t length = strlen(text);
    for (struct token token; (token = lexer_next(&lexer)).kind != TOKEN_END;)
        if (token.length == 0 || lexer.at > length)
            __builtin_trap();
}

static void locate(const char *text)
{
    static const char labels[] = "al 300 ._a\nal 400 .b.c\nal 500 .b?\nal 600 .main@loop\n";
    struct symbols *symbols = symbols_parse(labels, strlen(labels), "labels", NULL);
    struct code_place place;
    ml_error error;
    parse_code_place(text, symbols, &place, &error);
    symbols_free(symbols);
}

static void evaluate(const char *text, enum formula_kind kind, const struct prototype *prototype,
                     const struct inputs *inputs)
{
    size_t at;
    ml_error error;
    struct expression *formula = formula_parse(text, kind, prototype, &at, &error);
    if (!formula && at > strlen(text))
        __builtin_trap();
    for (uint64_t i = 0; formula && i < inputs->count; i++) {
        struct expression_fault fault = {0};
        struct input input;
        inputs_find(inputs, i, &input);
        if (kind == FORMULA_INTEGER)
            formula_integer(formula, input.arguments, &fault);
        else
            formula_real(formula, input.arguments, &fault);
    }
    expression_free(formula);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = memcpy(allocate(size + 1, 1), data, size);
    struct prototype prototype;
    struct inputs inputs;
    size_t at;
    prototype_parse("void 0(s32 a @4, u8 b @A)", NULL, &prototype, NULL, NULL);
    inputs_start(&inputs, &prototype);
    if (!inputs_narrow(&inputs, &prototype, text, &at, NULL))
        inputs_start(&inputs, &prototype);
    inputs_sample(&inputs, 30, size);
    evaluate(text, FORMULA_INTEGER, &prototype, &inputs);
    evaluate(text, FORMULA_REAL, &prototype, &inputs);
    for (enum notation notation = 0; notation <= NOTATION_C_SOURCE; notation++)
        take_tokens(text, notation);
    locate(text);
    free(text);
    return 0;
}
