/* The Model Context Protocol: JSON-RPC, one message a line. It speaks revision 2026-07-28, in which
 * each request names its revision, and the earlier ones that begin with `initialize`. */
#ifndef MCP_SERVER_H
#define MCP_SERVER_H

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

struct mcp_host {
    json_t *tools; /* an array, as tools/list gives it */
    /* Returns the result of the tool with that index. A long one must keep asking mcp_goes_on. */
    json_t *(*call)(void *context, size_t tool, json_t *arguments);
    void *context;
    const char *instructions;
    FILE *output;
};

struct mcp_server;

struct mcp_server *mcp_new(const struct mcp_host *host);
void mcp_free(struct mcp_server *server);

/* Takes bytes from the client, and answers what is quick. Calls of tools wait for mcp_work. */
void mcp_feed(struct mcp_server *server, const void *bytes, size_t count);
/* Carries out the calls that are waiting, in order. They may feed the server meanwhile. */
void mcp_work(struct mcp_server *server);
/* During a call: reports how many seconds it has taken. False once it has been cancelled. */
bool mcp_goes_on(struct mcp_server *server, double seconds);

#endif
