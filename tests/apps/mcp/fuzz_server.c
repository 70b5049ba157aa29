/* Any bytes as a client's messages, and as what a tool prints. Each line sent must be JSON. */
#include "apps/mcp/content.h"
#include "apps/mcp/server.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct fuzzed_client {
    struct mcp_server *server;
    const uint8_t *unsent;
    size_t unsent_size;
    char *printed;
};

static void send_rest(struct fuzzed_client *client)
{
    mcp_feed(client->server, client->unsent, client->unsent_size);
    client->unsent_size = 0;
}

static json_t *call(void *context, size_t tool, json_t *arguments)
{
    (void)tool, (void)arguments;
    struct fuzzed_client *client = context;
    json_t *content = json_array();
    send_rest(client);
    mcp_goes_on(client->server, 1);
    content_add_json(content, client->printed);
    return json_pack("{so}", "content", content);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    struct memory_stream sent;
    struct fuzzed_client client = {NULL, data + size / 2, size - size / 2,
                                   allocate_text("%.*s", (int)size, (const char *)data)};
    struct mcp_host host = {json_pack("[{ss}]", "name", "echo"), call, &client, "",
                            memory_stream_open(&sent)};
    client.server = mcp_new(&host);
    mcp_feed(client.server, data, size / 2);
    mcp_work(client.server);
    send_rest(&client);
    mcp_work(client.server);
    mcp_free(client.server);

    char *text = memory_stream_close(&sent);
    for (char *line = text, *end; (end = strchr(line, '\n')); line = end + 1) {
        json_t *message = json_loadb(line, (size_t)(end - line), 0, NULL);
        if (!json_object_get(message, "jsonrpc"))
            abort();
        json_decref(message);
    }
    free(text);
    free(client.printed);
    json_decref(host.tools);
    return 0;
}
