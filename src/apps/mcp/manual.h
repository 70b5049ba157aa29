/* The installed manual's pages, as the protocol's resources. */
#ifndef MCP_MANUAL_H
#define MCP_MANUAL_H

#include <jansson.h>

/* An array, in the order of their names. */
json_t *manual_pages(void);
/* With its text; or NULL unless the URI is one of theirs. */
json_t *manual_page(const json_t *uri);

#endif
