/* Any bytes as the C source of a small program, and then every variable that comes of them. */
#include "harness/console.h"
#include "program/c/frames.h"
#include "program/c/program.h"
#include "support/os/memory.h"
#include "tools/debug/evaluate.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The function f is at the idle console's PC, and `a` and `b` are globals of 6 and 2 bytes. */
#define DEBUG_FILE                                                                                 \
    "version major=2,minor=0\n"                                                                    \
    "csym id=0,name=\"n\",scope=1,sc=auto\n"                                                       \
    "csym id=1,name=\"c\",scope=1,sc=auto,offs=-2\n"                                               \
    "csym id=2,name=\"r\",scope=1,sc=reg,offs=4\n"                                                 \
    "file id=0,name=\"f.c\",size=%u,mod=0\n"                                                       \
    "line id=0,file=0,line=3,type=1,span=0\n"                                                      \
    "mod id=0,name=\"f.o\",file=0\n"                                                               \
    "seg id=0,name=\"CODE\",start=0x1FF,size=9,oname=\"f\",ooffs=0\n"                              \
    "seg id=1,name=\"BSS\",start=0x300,size=10,type=rw\n"                                          \
    "scope id=0,name=\"\",mod=0\n"                                                                 \
    "scope id=1,name=\"_f\",mod=0,parent=0,sym=0\n"                                                \
    "span id=0,seg=0,start=0,size=9\n"                                                             \
    "sym id=0,name=\"_f\",size=9,scope=0,val=0x1FF,seg=0,type=lab\n"                               \
    "sym id=1,name=\"_a\",scope=0,val=0x300,seg=1,type=lab\n"                                      \
    "sym id=2,name=\"_b\",scope=0,val=0x306,seg=1,type=lab\n"                                      \
    "sym id=3,name=\"%s\",scope=1,val=0x308,seg=1,type=lab\n"                                      \
    "sym id=4,name=\"sp\",scope=0,val=0,type=equ\n"

static char *read_source(void *text, const struct compiled_file *file, const char **why_not)
{
    (void)file;
    (void)why_not;
    return allocate_text("%s", (const char *)text);
}

/* A first line such as "// -DN=3" gives the flags, and "//[...]" a compile_commands.json. */
static struct c_flags read_flags(void *context, struct pool *pool, const char *source)
{
    const char *text = context;
    if (strncmp(text, "//", 2) != 0)
        return (struct c_flags){0};
    const char *line = pool_text(pool, "%.*s", (int)strcspn(text + 2, "\n"), text + 2);
    json_t *commands = json_loads(line, 0, NULL);
    struct c_flags flags = commands ? c_flags_from_commands(pool, commands, NULL, source)
                                    : c_flags_from_text(pool, line);
    json_decref(commands);
    return flags;
}

static void look_at(const struct typed_value *value, const struct scope *scope, unsigned depth)
{
    struct assignment assignment;
    free(value_text(value, (struct value_format){0}, scope));
    free(value_type_text(value));
    value_assignment(value, 1, scope, &assignment, NULL);
    for (size_t i = 0; depth > 0 && i < value_child_count(value) && i < 4; i++) {
        struct typed_value child = value_child(value, i, scope);
        free(value_child_expression(value, i, "a"));
        look_at(&child, scope, depth - 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const expressions[] = {"M",         "a.x",  "*b",  "a[1]",
                                              "sizeof(T)", "(T)b", "f(1)"};
    char *text = allocate_text(DEBUG_FILE, (unsigned)size, size % 2 ? "L0001" : "M0001");
    struct symbols *symbols = symbols_parse(NULL, text, strlen(text), "f.dbg", NULL);
    char *source = allocate_text("%.*s", (int)size, size ? (const char *)data : "");
    struct test_console console = test_console_idle();
    struct scope scope = {
        .lynx = console.lynx,
        .symbols = symbols,
        .program = c_program_read(&(struct c_sources){symbols, read_source, read_flags, source}),
        .language = LANGUAGE_C,
    };
    if (!c_frame_function(&scope))
        __builtin_trap();
    for (enum c_variable_set set = C_ARGUMENTS; set <= C_GLOBALS; set++) {
        struct c_variables variables = c_variables(&scope, set);
        for (size_t i = 0; i < variables.count; i++)
            look_at(&variables.items[i], &scope, 3);
        free(variables.items);
    }
    for (size_t i = 0; i < COUNT_OF(expressions); i++) {
        struct typed_value value;
        if (evaluate_value(expressions[i], &scope, &value, NULL))
            look_at(&value, &scope, 1);
    }
    c_program_free(scope.program);
    test_console_free(console);
    symbols_free(symbols);
    free(source);
    free(text);
    return 0;
}
