/* The blocks of a tool's result. Each function adds to the array `content`. */
#ifndef MCP_CONTENT_H
#define MCP_CONTENT_H

#include <jansson.h>
#include <stdint.h>

enum { CONTENT_LIMIT = 48 * 1024 };

/* Any text, made safe. Past the limit it is cut, and another block says so. */
void content_add_text(json_t *content, const char *text);
/* Lines of JSON, which stay JSON when they are cut. The last, which has the verdict, is kept. */
void content_add_json(json_t *content, const char *lines);
/* Pixels are 0x00RRGGBB. */
void content_add_image(json_t *content, const uint32_t *pixels, unsigned width, unsigned height);

#endif
