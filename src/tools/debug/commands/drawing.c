/* Commands for what was drawn: a frame's sprites, a pixel's author, and pictures of them. */
#include "tools/debug/commands/commands.h"

#include "support/media/picture.h"
#include "support/text/phrase.h"
#include "tools/debug/drawing.h"
#include <stdlib.h>
#include <string.h>

/* Arguments */

static enum which_frame cut_frame(char **arguments)
{
    if (strncmp(*arguments, "back", 4) != 0 || !strchr(" \t", (*arguments)[4]))
        return FRAME_SHOWN;
    cut_word(arguments);
    return FRAME_BACK;
}

/* Reads "[back] N". */
static bool cut_sprite(struct shell *shell, char **arguments, struct drawn_sprite *sprite)
{
    enum which_frame which = cut_frame(arguments);
    const char *word = cut_word(arguments);
    uint64_t number = 0;
    if (!*word)
        return error_set(&shell->error, "give a sprite's number; 'info drawn' lists them");
    return shell_count(shell, word, 1, INT32_MAX, &number) &&
           debugger_sprite(shell->debugger, which, number, sprite, &shell->error);
}

static bool read_sprite(struct shell *shell, char *arguments, struct drawn_sprite *sprite)
{
    return cut_sprite(shell, &arguments, sprite) &&
           (!*arguments || error_set(&shell->error, "'%.40s' follows the number", arguments));
}

static bool read_pixel(struct shell *shell, char *arguments, struct pixel_origin *origin)
{
    const char *first = strchr(arguments, ',') ? cut_list_item(&arguments) : cut_word(&arguments);
    uint64_t x = 0, y = 0;
    if (!*first || !arguments || !*arguments)
        return error_set(&shell->error, "give the pixel's column and row, as in: 80,51");
    return shell_count(shell, first, 0, INT16_MAX, &x) &&
           shell_count(shell, arguments, 0, INT16_MAX, &y) &&
           debugger_pixel(shell->debugger, (int)x, (int)y, origin, &shell->error);
}

/* Sprites */

static struct words painted_words(const struct drawn_sprite *sprite)
{
    struct words words;
    struct area area = sprite->outline;
    if (area.width > 0)
        snprintf(words.text, sizeof words.text, "%dx%d at %d,%d", area.width, area.height,
                 area.left, area.top);
    else if (sprite->pixels > 0)
        snprintf(words.text, sizeof words.text, "in buffer $%04X", sprite->buffer);
    else
        snprintf(words.text, sizeof words.text, "%s",
                 sprite->scb.sprctl1 & SPRCTL1_SKIP ? "skipped" : "nothing");
    return words;
}

static struct words collision_words(const struct drawn_sprite *sprite)
{
    struct words words = {""};
    struct phrase phrase = {words.text, sizeof words.text, " "};
    if (sprite->collides)
        phrase_add(&phrase, "%d", sprite->scb.sprcoll & SPRCOLL_NUMBER);
    if (sprite->depository > 0 && sprite->depository & SPRCOLL_NUMBER)
        phrase_add(&phrase, "hit %d", sprite->depository & SPRCOLL_NUMBER);
    return words;
}

static void list_sprites(const struct shell *shell, const struct sprite_frame *frame)
{
    say(shell, " Num    Ticks  Pixels  Painted            Collision  SCB");
    for (size_t i = 0; i < frame->count; i++) {
        const struct drawn_sprite *sprite = &frame->items[i];
        say(shell, "%4zu %8" PRIu64 " %7u  %-18s %-10s %s%s", i + 1, sprite->ticks, sprite->pixels,
            painted_words(sprite).text, collision_words(sprite).text,
            place_words(shell, sprite->address).text, sprite->is_finished ? "" : ", unfinished");
    }
    say(shell, "%zu sprite%s for the buffer at $%04X, in %s.", frame->count, plural(frame->count),
        frame->screen.address, duration_words((int64_t)sprite_frame_ticks(frame)).text);
    if (!frame->is_whole)
        say(shell, "The frame's start was not found, so earlier sprites may show too.");
}

static void show_drawn_sprite(const struct shell *shell, const struct drawn_sprite *sprite)
{
    show_scb(shell, sprite->address, &sprite->scb);
    say(shell, "   painted %u pixel%s: %s", sprite->pixels, plural(sprite->pixels),
        painted_words(sprite).text);
    if (sprite->depository >= 0)
        say(shell, "   wrote $%02X to its collision depository", sprite->depository);
    say(shell, "   took %s from tick %" PRIu64, duration_words((int64_t)sprite->ticks).text,
        sprite->began);
    say(shell, "   started by %s", place_and_line_words(shell, sprite->started_by).text);
}

static bool show_drawn(struct shell *shell, char *arguments)
{
    if (*arguments && strcmp(arguments, "back") != 0) {
        struct drawn_sprite sprite = {0};
        if (!read_sprite(shell, arguments, &sprite))
            return false;
        show_drawn_sprite(shell, &sprite);
        return true;
    }
    struct sprite_frame frame;
    if (!debugger_sprites(shell->debugger, cut_frame(&arguments), &frame, &shell->error))
        return false;
    if (frame.count > 0)
        list_sprites(shell, &frame);
    else
        say(shell, "The history has no sprite for the buffer at $%04X.", frame.screen.address);
    free(frame.items);
    return true;
}

static bool go_to_sprite(struct shell *shell, char *arguments)
{
    struct drawn_sprite sprite = {0};
    if (!read_sprite(shell, arguments, &sprite))
        return false;
    debugger_go_to_sprite(shell->debugger, &sprite);
    show_scb(shell, sprite.address, &sprite.scb);
    show_position(shell, SHOW_FUNCTION);
    return true;
}

/* Pixels */

static void show_origin(const struct shell *shell, const struct pixel_origin *origin)
{
    if (origin->author == PIXEL_UNLIT) {
        say(shell, "The display read no RAM for pixel %d,%d.", origin->x, origin->y);
        return;
    }
    say(shell, "Pixel %d,%d is pen $%X, from $%04X.", origin->x, origin->y, origin->pen,
        origin->address);
    if (origin->author == PIXEL_UNWRITTEN)
        say(shell, "The program has not written it since the history began.");
    else if (origin->author == PIXEL_BY_USER)
        say(shell, "It was changed from the debugger.");
    else if (origin->author == PIXEL_BY_CPU)
        say(shell, "The CPU wrote it at tick %" PRIu64 ", by %s", origin->tick,
            place_and_line_words(shell, origin->instruction).text);
    else if (origin->sprite)
        say(shell, "Sprite %zu drew it at tick %" PRIu64 ", from the SCB at %s", origin->sprite,
            origin->tick, place_words(shell, origin->scb).text);
    else
        say(shell, "A sprite of an earlier frame drew it at tick %" PRIu64 ", from the SCB at %s",
            origin->tick, place_words(shell, origin->scb).text);
}

static bool trace_pixel(struct shell *shell, char *arguments)
{
    bool going = shell->variant;
    struct pixel_origin origin = {0};
    if (!read_pixel(shell, arguments, &origin))
        return false;
    show_origin(shell, &origin);
    if (!going)
        return true;
    if (origin.author != PIXEL_BY_CPU && origin.author != PIXEL_BY_SPRITE)
        return error_set(&shell->error, "there is no moment to go back to");
    debugger_go_to_pixel(shell->debugger, &origin);
    show_position(shell, SHOW_FUNCTION);
    return true;
}

/* Pictures */

/* Frees the image. */
static bool save_image(struct shell *shell, struct sprite_image image, const char *text)
{
    char *path = read_path(text);
    bool saved =
        (*path || error_set(&shell->error, "give a name for the PNG file")) &&
        (strcmp(path, "-") != 0 || error_set(&shell->error, "for a file called -, write ./-")) &&
        (image.width > 0 || error_set(&shell->error, "that sprite paints nothing")) &&
        session_allows_output(shell->session, path, "draw", &shell->error) &&
        picture_write_pixels(image.pixels, (unsigned)image.width, (unsigned)image.height, path,
                             &shell->error);
    if (saved)
        say(shell, "Saved %s, %d x %d%s.", path, image.width, image.height,
            image.is_cut ? "; the sprite goes on beyond that" : "");
    free(path);
    free(image.pixels);
    return saved;
}

static bool draw_sprite(struct shell *shell, char *arguments)
{
    struct drawn_sprite sprite = {0};
    return cut_sprite(shell, &arguments, &sprite) &&
           save_image(shell, debugger_sprite_image(shell->debugger, &sprite), arguments);
}

static bool draw_scb(struct shell *shell, char *arguments)
{
    struct code_place place;
    return shell_locate(shell, cut_word(&arguments), &place) &&
           save_image(shell, image_of_scb(shell_machine(shell), (uint16_t)place.address),
                      arguments);
}

static bool draw_buffer(struct shell *shell, char *arguments)
{
    enum sprite_register base = (enum sprite_register)shell->variant;
    say(shell, "%s is $%04X.", base == SPR_VIDBAS ? "VIDBAS" : "COLLBAS",
        shell_machine(shell)->suzy.math.cells[base]);
    return save_image(shell, image_of_buffer(shell->session->lynx, base), arguments);
}

static const char frame_details[] =
    "Sprites are numbered in the order in which they were drawn for the last complete picture.\n"
    "With 'back', they are those drawn so far in the buffer at VIDBAS.";

static const char pixel_details[] =
    "X and Y count from the top left of the last complete picture, as 'screenshot' saves it.";

static const struct shell_command commands[] = {
    {"info drawn", "[back] [N]", "List the sprites that made the picture, or show one",
     .run = show_drawn, .argument = TAKES_TEXT, .details = frame_details, .keywords = "back",
     .shortest = 2},
    {"info pixel", "X,Y", "Say which sprite or instruction drew a pixel", .run = trace_pixel,
     .argument = TAKES_EXPRESSION, .details = pixel_details, .shortest = 2},
    {"goto sprite", "[back] N", "Go back to the start of a sprite", .run = go_to_sprite,
     .argument = TAKES_TEXT, .details = frame_details, .keywords = "back"},
    {"goto pixel", "X,Y", "Go back to when a pixel was drawn", .run = trace_pixel,
     .argument = TAKES_EXPRESSION, .variant = true, .details = pixel_details},
    {"draw sprite", "[back] N FILE", "Save a sprite as it was drawn, as a PNG", .run = draw_sprite,
     .argument = TAKES_FILE, .details = frame_details, .shortest = 2},
    {"draw scb", "ADDRESS FILE", "Save what an SCB would draw now", .run = draw_scb,
     .argument = TAKES_EXPRESSION, .shortest = 2},
    {"draw back", "FILE", "Save the buffer at VIDBAS", .run = draw_buffer, .argument = TAKES_FILE,
     .variant = SPR_VIDBAS, .shortest = 2},
    {"draw collisions", "FILE", "Save the collision buffer, with a colour for each number",
     .run = draw_buffer, .argument = TAKES_FILE, .variant = SPR_COLLBAS, .shortest = 2},
    {0},
};

const struct command_group drawing_commands = {"drawing", "What was drawn, and by whom", commands};
