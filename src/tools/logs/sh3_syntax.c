#include "tools/logs/sh3_syntax.h"

#include "core/base/error.h"
#include "support/text/number.h"
#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define BLANKS " \t"

enum { OPCODE_DIGITS = 4 };

static bool has_mnemonic(const char *text, const struct sh3_instruction *instruction)
{
    size_t length = strcspn(instruction->syntax, " ");
    return strcspn(text, BLANKS) == length && strncasecmp(text, instruction->syntax, length) == 0;
}

const struct sh3_instruction *sh3_find_mnemonic(const char *text)
{
    for (size_t i = 0; i < SH3_INSTRUCTION_COUNT; i++)
        if (has_mnemonic(text, &sh3_instructions[i]))
            return &sh3_instructions[i];
    return NULL;
}

const char *sh3_register_number(const char *digits, unsigned *number)
{
    const char *end = digits;
    for (*number = 0; isdigit((unsigned char)*end) && *number < SH3_REGISTER_COUNT; end++)
        *number = *number * 10 + (unsigned)(*end - '0');
    return end > digits && *number < SH3_REGISTER_COUNT ? end : NULL;
}

static bool is_field(char symbol)
{
    return symbol == 'N' || symbol == 'M';
}

static unsigned shift_of(char field)
{
    return field == 'N' ? SH3_N_SHIFT : SH3_M_SHIFT;
}

/* Blanks may stand around any punctuation. */
static bool match(const char *text, const struct sh3_instruction *instruction, uint32_t *opcode)
{
    *opcode = instruction->opcode;
    for (const char *symbol = instruction->syntax; *symbol; symbol++) {
        unsigned number;
        bool punctuation = !isalpha((unsigned char)*symbol);
        if (punctuation)
            text += strspn(text, BLANKS);
        if (is_field(*symbol)) {
            text = sh3_register_number(text, &number);
            if (!text)
                return false;
            *opcode |= number << shift_of(*symbol);
        } else if (*symbol != ' ' && tolower((unsigned char)*text++) != *symbol) {
            return false;
        }
        if (punctuation)
            text += strspn(text, BLANKS);
    }
    return text[strspn(text, BLANKS)] == '\0';
}

static bool refuse_text(const char *text, ml_error *error)
{
    const struct sh3_instruction *meant = sh3_find_mnemonic(text);
    char example[SH3_TEXT_SIZE];
    if (meant)
        return error_set(error,
                         "'%.60s' has the wrong operands; write them as in '%s', with R0 to R15",
                         text, sh3_disassemble(sh3_with_r1_and_r2(meant), example));
    return error_set(error,
                     "unknown instruction '%.60s'; use mul.l, muls.w, mulu.w, dmuls.l, dmulu.l, "
                     "mac.l, mac.w, clrmac, sets, clrs, lds, lds.l, sts, sts.l or a four-digit "
                     "opcode",
                     text);
}

bool sh3_assemble(const char *text, uint32_t *opcode, ml_error *error)
{
    const char *digits = hex_digits(text);
    uint64_t value;
    if (digits && strlen(digits) == OPCODE_DIGITS && parse_hex(digits, 16, &value, error)) {
        *opcode = (uint32_t)value;
        return sh3_decode((uint16_t)value) ||
               error_set(error,
                         "unknown instruction: opcode %04X is not one of the multiply unit's",
                         *opcode);
    }
    for (size_t i = 0; i < SH3_INSTRUCTION_COUNT; i++)
        if (has_mnemonic(text, &sh3_instructions[i]) && match(text, &sh3_instructions[i], opcode))
            return true;
    return refuse_text(text, error);
}

const char *sh3_disassemble(uint16_t opcode, char text[SH3_TEXT_SIZE])
{
    size_t length = 0;
    for (const char *symbol = sh3_decode(opcode)->syntax; *symbol; symbol++) {
        if (is_field(*symbol))
            length += (size_t)snprintf(text + length, SH3_TEXT_SIZE - length, "%u",
                                       sh3_field(opcode, shift_of(*symbol)));
        else
            text[length++] = *symbol;
    }
    text[length] = '\0';
    return text;
}
