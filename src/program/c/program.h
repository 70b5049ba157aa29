/* What a cc65 program's sources declare, matched with where its debug file says that things are. */
#ifndef DEBUG_C_PROGRAM_H
#define DEBUG_C_PROGRAM_H

#include "program/symbols/symbols.h"
#include "support/os/file.h"

struct c_program;

/* Gets a source file, by the path that the compiler was given. */
typedef bool c_source_reader(void *context, const char *file, struct bytes *contents);

/* Never fails: where a source cannot be read, its variables say so. `symbols` may be NULL, and
 * must otherwise outlive the result. */
struct c_program *c_program_read(const struct symbols *symbols, c_source_reader *read,
                                 void *context);
void c_program_free(struct c_program *program);

/* "int fmul(int a, int b)", with typedefs and enumerations written out as the types behind them.
 * It lasts as long as the program. NULL if no source declares a function of that name. */
const char *c_prototype(struct c_program *program, const char *name, ml_error *error);

/* The first address of each C function, from index 0 until false. */
bool c_function_entry(const struct c_program *program, size_t index, uint16_t *address);

#endif
