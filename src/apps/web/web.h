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
/* Returns when the command is over. Until then, only the functions below may be called. */
void web_command(const char *line, bool typed);
/* Brings the save's file up to date now, which a run does only a few times a second. */
void web_save(void);
char *web_complete(const char *request);
/* The registers and the code around the PC. */
char *web_view(void);
/* Each picture lasts until the function is called again. */
const struct canvas *web_screen(void);
const struct canvas *web_panel(void);
/* White on black, in the panel's typeface. It needs no cart. */
const struct canvas *web_lettering(const char *text);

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
