#include "tools/check/script.h"

#include "core/suzy/math_inspect.h"
#include <stdlib.h>
#include <string.h>

enum { HANDLER = 0x0600, SCB = 0x0700, END = 0x0720, SCRIPT_TICKS = 200000 };
enum { LDA_IMMEDIATE = 0xA9, LDA = 0xAD, STA = 0x8D };

struct assembler {
    uint8_t code[END - TEST_ORIGIN];
    unsigned address;
};

static void emit(struct assembler *assembler, unsigned long byte)
{
    assembler->code[assembler->address++ - TEST_ORIGIN] = (uint8_t)byte;
}

static void emit_hex(struct assembler *assembler, const char *hex)
{
    for (; *hex; hex += 2)
        emit(assembler, strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16));
}

static unsigned long address_of(const char *name, size_t length, size_t *bytes)
{
    *bytes = 1;
    if (strncmp(name, "SYS", length) == 0)
        return ML_SPRSYS;
    if (length == 4 && name[0] == 'F')
        return strtoul(name, NULL, 16);
    uint8_t offset = MATH_MIRROR;
    while (math_letter(offset) != name[length - 1])
        offset++;
    *bytes = length;
    return 0xFC00U | offset;
}

static void emit_access(struct assembler *assembler, const char *word)
{
    size_t length = strcspn(word, "="), bytes;
    unsigned long address = address_of(word, length, &bytes);
    for (size_t i = 0; i < bytes; i++) {
        if (word[length]) {
            emit(assembler, LDA_IMMEDIATE);
            emit(assembler, strtoul(word + length + 1, NULL, 16) >> 8 * i);
        }
        emit(assembler, word[length] ? STA : LDA);
        emit(assembler, address + i);
        emit(assembler, (address + i) >> 8);
    }
}

#define GO    "9C10FCA9078D11FCA9018D90FC8D91FC" /* SCBNEXT, SUZYBUSEN, SPRGO */
#define SLEEP "9C90FD9C91FDAD92FC4AB0F7" /* SDONEACK, then CPUSLEEP until SPRSYS says done */

static const char *code_of(const char *word)
{
    static const char *const phrases[][2] = {
        {"wait", "2C92FC30FB"}, {"idle", "A214CAD0FD"}, {"go", GO},
        {"sleep", SLEEP},       {"draw", GO SLEEP},     {"irq", "A9028D81FDEAEA"},
    };
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++)
        if (strcmp(word, phrases[i][0]) == 0)
            return phrases[i][1];
    return word[0] == ':' ? word + 1 : NULL;
}

struct script script_load(const char *text)
{
    static const char start[] = "A9088DF9FF9CFEFFA9068DFFFFA9FF8D80FD58"; /* the vector, and CLI */
    static const char loop[] = "80FE", handler_end[] = "A9028D80FD40";
    struct assembler assembler = {.address = TEST_ORIGIN};
    struct script script = {0};
    char *words = strdup(text), *rest;

    emit_hex(&assembler, start);
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (strcmp(word, "handler") == 0) {
            emit_hex(&assembler, loop);
            assembler.address = HANDLER;
        } else if (word[0] == '@') {
            script.mark = (uint16_t)(assembler.address + (strchr(word, '=') ? 2 : 0));
            emit_access(&assembler, word + 1);
        } else if (code_of(word)) {
            emit_hex(&assembler, code_of(word));
        } else {
            emit_access(&assembler, word);
        }
    }
    emit_hex(&assembler, assembler.address >= HANDLER ? handler_end : loop);
    free(words);

    /* One pixel at (0, 90), from data at $070F. */
    assembler.address = SCB;
    emit_hex(&assembler, "04982000000F0700005A0000010001028000");
    script.console = test_console_new(assembler.code, sizeof assembler.code, ML_LYNX_2);
    return script;
}

void script_run(const struct script *script)
{
    test_run_for(script->console.lynx, SCRIPT_TICKS);
}
