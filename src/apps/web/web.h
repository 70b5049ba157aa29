/* All that passes between the page's script and the C. A request is a JSON object. So is an answer,
 * which the caller frees; it has "error" if the request failed. page/types.d.ts lists the fields.
 * Carts, logs and saves are files, which the script keeps in Emscripten's memory. */
#ifndef WEB_WEB_H
#define WEB_WEB_H

#include "ui/canvas/canvas.h"

#include <stdbool.h>
#include <stddef.h>

/* console.c: one console, always under the debugger. Playing is its `continue`. */

/* What the script must know of a cart to find its settings and its save. */
char *web_look(const char *request);
/* On failure the cart that was open stays so. The rest need one. */
char *web_open(const char *request);
void web_close(void);
/* These three may wait for the browser. Until they return, only those after them may be called. */
bool web_command(const char *line, bool typed);
/* One of the views in inspect.c. */
char *web_inspect(const char *request);
/* A sprite or a buffer, which has no width if there is none. */
const struct canvas *web_drawing(const char *request);

/* Brings the save's file up to date now, which a run does only a few times a second. */
void web_save(void);
char *web_complete(const char *request);
/* The registers, the calls, the breakpoints and the code around the selected call. */
char *web_view(void);
/* Each picture lasts until the function is called again. */
const struct canvas *web_screen(void);
const struct canvas *web_panel(void);
/* White on black, in the panel's typeface. It needs no cart. */
const struct canvas *web_lettering(const char *text);

/* zip.c */

/* Lists a zip file's members, and writes out those with the given extensions. */
char *web_unzip(const char *request);

/* operation.c */

char *web_operate(const char *request);

/* settings.c */

/* A list, with a menu for each setting. */
char *web_settings(void);

/* verdict.c */

char *web_judge(const char *request);

/* imports.js: what the script provides. The last two may let the browser run before they return. */

enum page_voice { PAGE_OUTPUT, PAGE_COMPLAINT, PAGE_CART, PAGE_WARNING };

/* Gets one line of safe text. */
void page_print(const char *line, enum page_voice voice);
/* As in struct session_options. */
void page_sync_saves(const char *path);
void page_expect_output(const char *path);
/* Gets a frame's length and sound. Returns the buttons that are held, as the player sees them. */
unsigned page_frame(double seconds, const int16_t *sound, size_t pairs);
bool page_interrupted(void);

#endif
