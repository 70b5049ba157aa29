#include "apps/mcp/server.h"

#include "apps/mcp/manual.h"
#include "support/os/array.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/json.h"
#include <stdlib.h>
#include <string.h>

#define META                      "io.modelcontextprotocol/"
#define PROGRESS_INTERVAL_SECONDS 0.5

enum { REQUEST_LIMIT = MIB, MOST_WAITING_CALLS = 64, CACHE_MILLISECONDS = 60000 };

enum rpc_fault {
    RPC_NOT_JSON = -32700,
    RPC_BAD_REQUEST = -32600,
    RPC_NO_METHOD = -32601,
    RPC_BAD_PARAMS = -32602,
    RPC_INTERNAL = -32603,
    RPC_BAD_REVISION = -32022,
    RPC_FORMER_NO_RESOURCE = -32002,
};

/* The first has no `initialize`. 2025-03-26 is missing because it alone requires batches. */
static const char *const revisions[] = {"2026-07-28", "2025-11-25", "2025-06-18", "2024-11-05"};

struct mcp_server {
    struct mcp_host host;
    ARRAY(char) line;
    bool skips_line;
    json_t *waiting; /* an array of calls */
    json_t *running; /* the call, or NULL if there is none or it has been cancelled */
    double reported;
};

struct mcp_server *mcp_new(const struct mcp_host *host)
{
    struct mcp_server *server = allocate(1, sizeof *server);
    server->host = *host;
    server->waiting = json_array();
    return server;
}

void mcp_free(struct mcp_server *server)
{
    json_decref(server->waiting);
    free(server->line.items);
    free(server);
}

/* Parts of a request. Each is NULL if it is missing. */

static json_t *parameter(const json_t *request, const char *name)
{
    return json_object_get(json_object_get(request, "params"), name);
}

static json_t *meta(const json_t *request, const char *name)
{
    return json_object_get(parameter(request, "_meta"), name);
}

static json_t *as_identifier(json_t *value)
{
    return json_is_string(value) || json_is_integer(value) ? value : NULL;
}

static json_t *id_of(const json_t *request)
{
    return as_identifier(json_object_get(request, "id"));
}

static bool says(const json_t *value, const char *text)
{
    return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
}

static bool is_stateless(const json_t *request)
{
    return says(meta(request, META "protocolVersion"), revisions[0]);
}

/* Sending. These free the JSON that they are given, other than the request. */

static void send_message(const struct mcp_server *server, json_t *message)
{
    json_object_set_new(message, "jsonrpc", json_string("2.0"));
    json_dumpf(message, server->host.output, JSON_COMPACT | JSON_ENSURE_ASCII);
    putc('\n', server->host.output);
    fflush(server->host.output);
    json_decref(message);
}

static void send_fault(const struct mcp_server *server, const json_t *request, enum rpc_fault code,
                       const char *text, json_t *data)
{
    send_message(server, json_pack("{sO* s{si so so*}}", "id", id_of(request), "error", "code",
                                   code, "message", json_safe_text(text), "data", data));
}

static json_t *identity(void)
{
    return json_pack("{ss ss}", "name", "mathland", "version", ml_version());
}

static void send_result(const struct mcp_server *server, const json_t *request, json_t *result)
{
    if (is_stateless(request))
        json_object_update_new(result, json_pack("{ss s{so}}", "resultType", "complete", "_meta",
                                                 META "serverInfo", identity()));
    send_message(server, json_pack("{sO so}", "id", id_of(request), "result", result));
}

static void send_lasting(const struct mcp_server *server, const json_t *request, json_t *result)
{
    if (is_stateless(request))
        json_object_update_new(
            result, json_pack("{si ss}", "ttlMs", CACHE_MILLISECONDS, "cacheScope", "public"));
    send_result(server, request, result);
}

/* Methods */

static json_t *revisions_json(void)
{
    json_t *all = json_array();
    for (size_t i = 0; i < COUNT_OF(revisions); i++)
        json_array_append_new(all, json_string(revisions[i]));
    return all;
}

static const char *find_revision(const json_t *wanted, size_t first)
{
    for (size_t i = first; i < COUNT_OF(revisions); i++)
        if (says(wanted, revisions[i]))
            return revisions[i];
    return NULL;
}

static json_t *with_offer(const struct mcp_server *server, json_t *result)
{
    json_object_update_new(result,
                           json_pack("{s{s{} s{}} ss}", "capabilities", "tools", "resources",
                                     "instructions", server->host.instructions));
    return result;
}

static void initialize(struct mcp_server *server, json_t *request)
{
    const char *revision = find_revision(parameter(request, "protocolVersion"), 1);
    json_t *result = json_pack("{ss so}", "protocolVersion", revision ? revision : revisions[1],
                               "serverInfo", identity());
    send_result(server, request, with_offer(server, result));
}

static void discover(struct mcp_server *server, json_t *request)
{
    send_lasting(server, request,
                 with_offer(server, json_pack("{so}", "supportedVersions", revisions_json())));
}

static void ping(struct mcp_server *server, json_t *request)
{
    send_result(server, request, json_object());
}

static void list_tools(struct mcp_server *server, json_t *request)
{
    send_lasting(server, request, json_pack("{sO}", "tools", server->host.tools));
}

static void list_resources(struct mcp_server *server, json_t *request)
{
    send_lasting(server, request, json_pack("{so}", "resources", manual_pages()));
}

static void list_templates(struct mcp_server *server, json_t *request)
{
    send_lasting(server, request, json_pack("{s[]}", "resourceTemplates"));
}

static void read_resource(struct mcp_server *server, json_t *request)
{
    json_t *uri = parameter(request, "uri"), *page = manual_page(uri);
    if (page)
        send_lasting(server, request, json_pack("{s[o]}", "contents", page));
    else
        send_fault(server, request, is_stateless(request) ? RPC_BAD_PARAMS : RPC_FORMER_NO_RESOURCE,
                   "the manual has no such page", json_pack("{sO*}", "uri", uri));
}

static bool find_tool(const struct mcp_server *server, const json_t *request, size_t *index)
{
    const json_t *tools = server->host.tools, *name = parameter(request, "name");
    for (*index = 0; *index < json_array_size(tools); ++*index)
        if (json_equal(json_object_get(json_array_get(tools, *index), "name"), name))
            return true;
    return false;
}

static void queue_call(struct mcp_server *server, json_t *request)
{
    size_t tool;
    json_t *arguments = parameter(request, "arguments");
    if (!find_tool(server, request, &tool))
        send_fault(server, request, RPC_BAD_PARAMS, "there is no such tool", NULL);
    else if (arguments && !json_is_object(arguments))
        send_fault(server, request, RPC_BAD_PARAMS, "'arguments' must be an object", NULL);
    else if (json_array_size(server->waiting) == MOST_WAITING_CALLS)
        send_fault(server, request, RPC_INTERNAL, "too many calls are waiting", NULL);
    else
        json_array_append(server->waiting, request);
}

static void cancel(struct mcp_server *server, const json_t *id)
{
    if (json_equal(id, id_of(server->running)))
        server->running = NULL;
    for (size_t i = json_array_size(server->waiting); i-- > 0;)
        if (json_equal(id, id_of(json_array_get(server->waiting, i))))
            json_array_remove(server->waiting, i);
}

static const struct {
    const char *name;
    void (*serve)(struct mcp_server *server, json_t *request);
} methods[] = {
    {"initialize", initialize},
    {"server/discover", discover},
    {"ping", ping},
    {"tools/list", list_tools},
    {"tools/call", queue_call},
    {"resources/list", list_resources},
    {"resources/templates/list", list_templates},
    {"resources/read", read_resource},
};

/* Receiving */

static void serve_request(struct mcp_server *server, json_t *request)
{
    json_t *revision = meta(request, META "protocolVersion");
    size_t i = 0;
    while (i < COUNT_OF(methods) && !says(json_object_get(request, "method"), methods[i].name))
        i++;
    if (revision && !find_revision(revision, 0))
        send_fault(server, request, RPC_BAD_REVISION, "that revision of the protocol is not spoken",
                   json_pack("{so sO}", "supported", revisions_json(), "requested", revision));
    else if (is_stateless(request) && !json_is_object(meta(request, META "clientCapabilities")))
        send_fault(server, request, RPC_BAD_PARAMS, "'_meta' lacks the client's capabilities",
                   NULL);
    else if (i == COUNT_OF(methods))
        send_fault(server, request, RPC_NO_METHOD, "there is no such method", NULL);
    else
        methods[i].serve(server, request);
}

static void take_line(struct mcp_server *server)
{
    json_error_t fault;
    json_t *message = json_loadb(server->line.items, server->line.count, JSON_DECODE_ANY, &fault);
    json_t *method = json_object_get(message, "method");
    json_t *params = json_object_get(message, "params");
    if (!message)
        send_fault(server, NULL, RPC_NOT_JSON, fault.text, NULL);
    else if (!says(json_object_get(message, "jsonrpc"), "2.0") || !json_is_string(method) ||
             json_object_get(message, "id") != id_of(message) ||
             (params && !json_is_object(params)))
        send_fault(server, message, RPC_BAD_REQUEST, "this is not one JSON-RPC 2.0 request", NULL);
    else if (id_of(message))
        serve_request(server, message);
    else if (says(method, "notifications/cancelled"))
        cancel(server, parameter(message, "requestId"));
    json_decref(message);
}

void mcp_feed(struct mcp_server *server, const void *bytes, size_t count)
{
    for (const char *at = bytes; count > 0; at++, count--) {
        if (*at == '\n') {
            if (server->line.count > 0 && !server->skips_line)
                take_line(server);
            server->line.count = 0;
            server->skips_line = false;
        } else if (server->line.count < REQUEST_LIMIT) {
            if (server->line.count > 0 || *at != '\r')
                *array_add(&server->line) = *at;
        } else if (!server->skips_line) {
            send_fault(server, NULL, RPC_BAD_REQUEST, "a message is longer than the limit of 1 MiB",
                       NULL);
            server->skips_line = true;
        }
    }
}

/* Calls */

void mcp_work(struct mcp_server *server)
{
    while (json_array_size(server->waiting) > 0) {
        size_t tool;
        json_t *request = json_incref(json_array_get(server->waiting, 0));
        json_array_remove(server->waiting, 0);
        find_tool(server, request, &tool);
        server->running = request;
        server->reported = 0;
        json_t *result =
            server->host.call(server->host.context, tool, parameter(request, "arguments"));
        if (server->running)
            send_result(server, request, result);
        else
            json_decref(result);
        server->running = NULL;
        json_decref(request);
    }
}

bool mcp_goes_on(struct mcp_server *server, double seconds)
{
    json_t *token = as_identifier(meta(server->running, "progressToken"));
    if (token && seconds >= server->reported + PROGRESS_INTERVAL_SECONDS) {
        server->reported = seconds;
        send_message(server, json_pack("{ss s{sO sf}}", "method", "notifications/progress",
                                       "params", "progressToken", token, "progress", seconds));
    }
    return server->running != NULL;
}
