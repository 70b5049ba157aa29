/* The debug text port that Gearlynx defines, in addresses that a console ignores.
 *
 *   $FDC1  appends a character        $FDC3, $FDC4  a string's address; the high byte appends it
 *   $FDC2  appends two hex digits     $FDC0         any value but 0 sends the message */
#ifndef RUN_DEBUG_PORT_H
#define RUN_DEBUG_PORT_H

#include <mathland/lynx.h>

/* Gets each line of a message as safe text (text/text.h), without a line feed. */
typedef void debug_line_handler(void *context, const char *line);

struct debug_port;

/* It does not slow the console. Free it before the console. */
struct debug_port *debug_port_new(ml_lynx *lynx, debug_line_handler *handler, void *context);
void debug_port_free(struct debug_port *port);

#endif
