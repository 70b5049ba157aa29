/* The debugger for editors: the Debug Adapter Protocol, on standard input and output. */
#ifndef DAP_SERVER_H
#define DAP_SERVER_H

#include <jansson.h>
#include <stdbool.h>

/* Until the editor leaves. False if a message could not be read, or the cart's save was lost. */
bool dap_serve(void);
/* The JSON Schema of the arguments of `launch`. */
json_t *dap_launch_schema(void);

#endif
