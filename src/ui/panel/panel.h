/* The math panel: Suzy's registers and flags, a strip of the frame, operations and hazards. */
#ifndef PANEL_PANEL_H
#define PANEL_PANEL_H

#include "tools/history/history.h"
#include "ui/canvas/canvas.h"

/* Its width and its least height, in pixels. */
enum { PANEL_WIDTH = 264, PANEL_HEIGHT = 255 };

/* Fills a canvas that is PANEL_WIDTH wide. Height beyond PANEL_HEIGHT lengthens the lists. The
 * history must be watched. A debugger may have walked the math block some ticks past the CPU. */
void panel_draw(struct canvas *canvas, const struct history *history, unsigned ticks_ahead);

/* The rest is for the panel's own files. Each section takes its top and returns its bottom. */

enum { PANEL_LEFT = 8, PANEL_RIGHT = PANEL_WIDTH - PANEL_LEFT };

/* A section's title on the left, and a remark on the right. */
int panel_heading(struct canvas *canvas, int y, const char *title, uint32_t colour,
                  const char *remark);
int panel_registers(struct canvas *canvas, int y, const struct history *history,
                    const struct math_snapshot *now);
int panel_strip(struct canvas *canvas, int y, const struct history *history);

#endif
