/* A math operation written out: for the traces, and for `calc`. */
#ifndef TRACE_MATH_PRINT_H
#define TRACE_MATH_PRINT_H

#include "core/suzy/math_inspect.h"
#include <stdio.h>

/* "smul AB=0005 CD=FFFD -> EFGH=FFFFFFF1  5 x -3 = -15  54 ticks  carry", without a line feed. */
void math_print_text(FILE *stream, const struct math_record *record);
/* The members of a JSON object, without its braces. */
void math_print_json(FILE *stream, const struct math_record *record);
/* The lines of a hardware log that repeat the operation from power-on, and check all it gave. */
void math_print_log(FILE *stream, const struct math_record *record);

#endif
