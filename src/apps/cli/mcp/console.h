/* The tools that share one open cart, in the debugger. */
#ifndef CLI_MCP_CONSOLE_H
#define CLI_MCP_CONSOLE_H

#include "apps/cli/mcp/tool.h"

extern const struct tool open_tool, debug_tool, press_tool, look_tool;

/* Closes the cart, if one is open. False if its save could not be written. */
bool console_close(void);

#endif
