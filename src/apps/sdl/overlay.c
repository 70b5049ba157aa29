#include "apps/sdl/overlay.h"

#include "apps/sdl/keyboard.h"
#include "apps/sdl/layout.h"

#include <stdio.h>

enum {
    MARGIN = 4,
    PADDING = 4,
    VEIL = 0x18000000 | INK_PAPER,
    LINE_SIZE = 256,
    MOST_NOTICE_LINES = 6,
    KEY_WIDTH = 10 * COLUMN_WIDTH,
    HELP_COLUMN_WIDTH = KEY_WIDTH + 15 * COLUMN_WIDTH,
    HELP_LINE_HEIGHT = LINE_HEIGHT + 2,
    DASH = 4,
    CART_WIDTH = 35,
    CART_HEIGHT = 38,
};

struct help_row {
    char keys[2 * KEY_NAME_SIZE];
    const char *help;
    uint32_t colour;
};

static bool steers_with_arrows(const struct bindings *keys)
{
    static const int arrows[DIRECTION_CONTROLS] = {SDL_SCANCODE_UP, SDL_SCANCODE_DOWN,
                                                   SDL_SCANCODE_LEFT, SDL_SCANCODE_RIGHT};
    for (size_t i = 0; i < DIRECTION_CONTROLS; i++)
        if (!keys->of[i].count || keys->of[i].items[0].code != arrows[i])
            return false;
    return true;
}

/* The first key; for the slots, the first and the last. False if there is none. */
static bool name_keys(struct help_row *row, const struct binding_list *list, bool as_range)
{
    unsigned first = 0, end = list->count;
    while (first < end && list->items[first].code == NO_BINDING)
        first++;
    while (first < end && list->items[end - 1].code == NO_BINDING)
        end--;
    if (first == end)
        return false;
    char name[KEY_NAME_SIZE], last[KEY_NAME_SIZE];
    as_range &= end - first > 1;
    snprintf(row->keys, sizeof row->keys, "%s%s%s", key_name(&list->items[first], name),
             as_range ? "-" : "", as_range ? key_name(&list->items[end - 1], last) : "");
    return true;
}

static int list_keys(struct help_row *rows, const struct bindings *keys, bool playing)
{
    int count = 0;
    if (steers_with_arrows(keys))
        rows[count++] = (struct help_row){"Arrows", "direction pad", INK_SPRITES};
    for (size_t i = count ? DIRECTION_CONTROLS : 0; i < CONTROL_COUNT; i++) {
        const struct control *control = &controls[i];
        rows[count].help = control->help;
        rows[count].colour = control->button ? INK_SPRITES : INK_MATH;
        count += control->help && (playing || control->action < FIRST_PLAYER_ACTION) &&
                 name_keys(&rows[count], &keys->of[i], control->action == ACTION_SLOT);
    }
    return count;
}

static void centre_text(struct canvas *canvas, int y, uint32_t colour, const char *text)
{
    canvas_text(canvas, SDL_max(0, (canvas->width - text_width(text)) / 2), canvas->width, y,
                colour, "%s", text);
}

void overlay_help(struct canvas *canvas, const struct bindings *keys, bool playing)
{
    struct help_row list[CONTROL_COUNT];
    int count = list_keys(list, keys, playing);
    int columns = canvas->width >= 2 * HELP_COLUMN_WIDTH ? 2 : 1;
    int rows = SDL_max(1, (count + columns - 1) / columns);
    int pitch = (rows + 2) * HELP_LINE_HEIGHT <= canvas->height ? HELP_LINE_HEIGHT : LINE_HEIGHT;
    int left = (canvas->width - columns * HELP_COLUMN_WIDTH) / 2;
    int top = SDL_max(0, (canvas->height - (rows + 2) * pitch) / 2);

    canvas_fill(canvas, (struct box){0, 0, canvas->width, canvas->height}, VEIL);
    centre_text(canvas, top, INK_TEXT, "MATHLAND KEYS");
    for (int place = 0; place < count; place++) {
        int x = left + place / rows * HELP_COLUMN_WIDTH + KEY_WIDTH;
        int y = top + (2 + place % rows) * pitch;
        canvas_text_before(canvas, x - COLUMN_WIDTH, y, list[place].colour, "%s", list[place].keys);
        canvas_text(canvas, x, canvas->width, y, INK_TEXT, "%s", list[place].help);
    }
}

static void draw_dashed_frame(struct canvas *canvas, struct box box, uint32_t colour)
{
    for (int x = 0; x < box.width; x += 2 * DASH) {
        int length = SDL_min(DASH, box.width - x);
        canvas_fill(canvas, (struct box){box.x + x, box.y, length, 1}, colour);
        canvas_fill(canvas, (struct box){box.x + x, box.y + box.height - 1, length, 1}, colour);
    }
    for (int y = 0; y < box.height; y += 2 * DASH) {
        int length = SDL_min(DASH, box.height - y);
        canvas_fill(canvas, (struct box){box.x, box.y + y, 1, length}, colour);
        canvas_fill(canvas, (struct box){box.x + box.width - 1, box.y + y, 1, length}, colour);
    }
}

/* A cart is a thin card with a curved lip to pull it by, a label and a row of contacts. */
static void draw_cart(struct canvas *canvas, int x, int y)
{
    canvas_fill_rounded(canvas, (struct box){x, y, CART_WIDTH, CART_HEIGHT}, INK_RULE);
    canvas_fill_rounded(canvas, (struct box){x, y, CART_WIDTH, 5}, INK_FAINT);
    canvas_fill_rounded(canvas, (struct box){x + 3, y + 8, CART_WIDTH - 6, 19}, INK_MATH);
    canvas_text(canvas, x + (CART_WIDTH - text_width("A×B")) / 2, x + CART_WIDTH, y + 14, INK_PAPER,
                "A×B");
    for (int contact = 3; contact < CART_WIDTH - 3; contact += 2)
        canvas_fill(canvas, (struct box){x + contact, y + CART_HEIGHT - 6, 1, 5}, INK_LABEL);
}

void overlay_welcome(struct canvas *canvas, const struct bindings *keys, bool has_demo)
{
    enum { INSET = 2 * MARGIN, TEXT_HEIGHT = 4 * HELP_LINE_HEIGHT };
    canvas_fill(canvas, (struct box){0, 0, canvas->width, canvas->height}, INK_PAPER);
    draw_dashed_frame(
        canvas, (struct box){INSET, INSET, canvas->width - 2 * INSET, canvas->height - 2 * INSET},
        INK_RULE);
    int y = (canvas->height - TEXT_HEIGHT) / 2;
    if (canvas->height >= OVERLAY_HEIGHT * 3 / 4) {
        y += (CART_HEIGHT + LINE_HEIGHT) / 2;
        draw_cart(canvas, (canvas->width - CART_WIDTH) / 2, y - CART_HEIGHT - LINE_HEIGHT);
    }
    centre_text(canvas, y, INK_TEXT, "Drop a Lynx cart here");
    centre_text(canvas, y + HELP_LINE_HEIGHT, INK_FAINT, ".lnx .lyx .o .zip .gz");
    char key[KEY_NAME_SIZE], line[LINE_SIZE];
    if (has_demo && control_key_name(keys, "pause", key)) {
        snprintf(line, sizeof line, "%s starts the demo", key);
        centre_text(canvas, y + 3 * HELP_LINE_HEIGHT, INK_MATH, line);
    }
}

static int room(const struct canvas *canvas)
{
    return canvas->width - 2 * (MARGIN + PADDING);
}

static struct box label_box(int y, int width, int lines)
{
    return (struct box){MARGIN, y, width + 2 * PADDING,
                        (lines - 1) * LINE_HEIGHT + CAPITAL_HEIGHT + 2 * PADDING};
}

void overlay_status(struct canvas *canvas, const char *text)
{
    int width = SDL_min(text_width(text), room(canvas)), x = MARGIN + PADDING;
    canvas_fill_rounded(canvas, label_box(MARGIN, width, 1), VEIL);
    canvas_text(canvas, x, x + width, MARGIN + PADDING, INK_MATH, "%s", text);
}

void overlay_notice(struct canvas *canvas, const char *text, uint32_t colour)
{
    char lines[MOST_NOTICE_LINES][LINE_SIZE];
    int count = 0, width = 0;
    for (; *text && count < MOST_NOTICE_LINES; count++) {
        text = text_wrap(text, room(canvas), lines[count], LINE_SIZE);
        width = SDL_max(width, text_width(lines[count]));
    }
    struct box box = label_box(0, width, count);
    box.y = canvas->height - MARGIN - box.height;
    canvas_fill_rounded(canvas, box, VEIL);
    for (int i = 0; i < count; i++)
        canvas_text(canvas, box.x + PADDING, canvas->width, box.y + PADDING + i * LINE_HEIGHT,
                    colour, "%s", lines[i]);
}
