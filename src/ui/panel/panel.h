/* The math panel: Suzy's registers and flags, a strip of the frame, operations and hazards. */
#ifndef PANEL_PANEL_H
#define PANEL_PANEL_H

#include "ui/canvas/canvas.h"
#include "ui/panel/recorder.h"

struct symbols;

/* Its width and its least height, in pixels. */
enum { PANEL_WIDTH = 264, PANEL_HEIGHT = 255 };

/* Fills a canvas that is PANEL_WIDTH wide. Height beyond PANEL_HEIGHT lengthens the lists. */
void panel_draw(struct canvas *canvas, const struct recorder *recorder,
                const struct symbols *symbols);

/* The rest is for the panel's own files. Each section takes its top and returns its bottom. */

enum { PANEL_LEFT = 8, PANEL_RIGHT = PANEL_WIDTH - PANEL_LEFT };

/* A section's title on the left, and a remark on the right. */
int panel_heading(struct canvas *canvas, int y, const char *title, uint32_t colour,
                  const char *remark);
int panel_registers(struct canvas *canvas, int y, const struct recorder *recorder);
int panel_strip(struct canvas *canvas, int y, const struct recorder *recorder);

#endif
