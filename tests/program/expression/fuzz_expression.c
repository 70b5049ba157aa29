/* Any text as tokens in each notation; as a sweep's formula and range; and as an address. */
#include "program/symbols/address.h"
#include "support/os/memory.h"
#include "tools/sweep/plan.h"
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
    struct symbols *symbols = symbols_parse(NULL, labels, strlen(labels), "labels", NULL);
    struct code_place place;
    ml_error error;
    parse_code_place(text, symbols, &place, &error);
    symbols_free(symbols);
}

static void evaluate(const char *text, enum formula_kind kind, struct sweep_plan *plan)
{
    size_t at;
    ml_error error;
    struct expression *formula = formula_parse(text, kind, plan, &at, &error);
    if (!formula && at > strlen(text))
        __builtin_trap();
    for (uint64_t i = 0; formula && i < plan->inputs.count; i++) {
        struct expression_fault fault = {0};
        struct formula_values values = {plan, plan->origin, (int64_t)i};
        struct input input;
        inputs_find(&plan->inputs, i, &input);
        struct evaluation evaluation = formula_evaluation(&values, &input, &fault);
        if (kind == FORMULA_REAL)
            term_real(formula->root, &evaluation);
        else
            term_integer(formula->root, &evaluation);
    }
    expression_free(formula);
}

/* A console for formulas to read. It is kept for all the texts. */
static const ml_lynx *blank_console(void)
{
    static const uint8_t program[] = {0x80, 0x08, 0x02, 0x00, 0x00, 0x0C,
                                      'B',  'S',  '9',  '3',  0x80, 0xFE};
    static ml_lynx *lynx;
    if (!lynx)
        lynx = ml_lynx_new(ml_cart_new(program, sizeof program, NULL), ML_LYNX_2, NULL);
    return lynx;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = memcpy(allocate(size + 1, 1), data, size);
    struct sweep_plan *plan = allocate(1, sizeof *plan);
    struct inputs *inputs = &plan->inputs;
    plan->origin = blank_console();
    prototype_parse("u8 0(s32 a @4, u8 b @A) @A", NULL, &plan->routine.prototype, NULL, NULL);
    inputs_start(inputs, &plan->routine.prototype, &plan->layout);
    if (!inputs_narrow(inputs, inputs->ranges, &(struct lexer){.text = text}))
        inputs_start(inputs, &plan->routine.prototype, &plan->layout);
    inputs_sample(inputs, 30, size);
    for (enum formula_kind kind = FORMULA_INTEGER; kind <= FORMULA_OUTCOME; kind++)
        evaluate(text, kind, plan);
    plan_finish(plan);
    free(plan);
    for (enum notation notation = 0; notation <= NOTATION_C_SOURCE; notation++)
        take_tokens(text, notation);
    locate(text);
    free(text);
    return 0;
}
