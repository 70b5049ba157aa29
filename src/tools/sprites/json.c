/* The JSON form of a frame's sprites: see doc/json.md. */
#include "tools/sprites/frame.h"

#include "tools/check/finding_print.h"

static json_t *address_json(const struct symbols *symbols, uint16_t address)
{
    return code_place_json(symbols, (struct code_place){address, NO_OVERLAY});
}

static json_t *area_json(struct area area)
{
    return area.width == 0 ? json_null()
                           : json_pack("{si si si si}", "x", area.left, "y", area.top, "width",
                                       area.width, "height", area.height);
}

static json_t *scb_json(const struct scb *scb, const struct symbols *symbols)
{
    const uint16_t *words = scb->words;
    json_t *pens = json_array();
    for (unsigned i = 0; i < 1U << scb_bits_per_pen(scb->sprctl0); i++)
        json_array_append_new(pens, json_integer(scb->pens[i]));
    return json_pack("{ss si sb sb sb so si si si si so}", "kind", scb_type_name(scb->sprctl0),
                     "bits", scb_bits_per_pen(scb->sprctl0), "literal",
                     scb->sprctl1 & SPRCTL1_LITERAL, "hflip", scb->sprctl0 & SPRCTL0_HFLIP, "vflip",
                     scb->sprctl0 & SPRCTL0_VFLIP, "data", address_json(symbols, words[SCB_DATA]),
                     "hsize", words[SCB_HSIZE], "vsize", words[SCB_VSIZE], "stretch",
                     (int16_t)words[SCB_STRETCH], "tilt", (int16_t)words[SCB_TILT], "pens", pens);
}

static json_t *sprite_json(const struct drawn_sprite *sprite, size_t number,
                           const struct symbols *symbols)
{
    bool skipped = sprite->scb.sprctl1 & SPRCTL1_SKIP;
    json_t *object = json_pack(
        "{sI so so sI sI sb sb si si so}", "number", (json_int_t)number, "scb",
        address_json(symbols, sprite->address), "started_by",
        address_json(symbols, sprite->started_by), "tick", (json_int_t)sprite->began, "ticks",
        (json_int_t)sprite->ticks, "finished", sprite->is_finished, "skipped", skipped, "buffer",
        sprite->buffer, "pixels", sprite->pixels, "outline", area_json(sprite->outline));
    if (skipped)
        return object;
    json_object_update_new(
        object, json_pack("{si si so so}", "x", sprite->x, "y", sprite->y, "collision_number",
                          sprite->collides ? json_integer(sprite->scb.sprcoll & SPRCOLL_NUMBER)
                                           : json_null(),
                          "depository",
                          sprite->depository < 0 ? json_null() : json_integer(sprite->depository)));
    json_object_update_new(object, scb_json(&sprite->scb, symbols));
    return object;
}

json_t *sprite_frame_json(const struct sprite_frame *frame, const struct symbols *symbols)
{
    json_t *sprites = json_array();
    for (size_t i = 0; i < frame->count; i++)
        json_array_append_new(sprites, sprite_json(&frame->items[i], i + 1, symbols));
    return json_pack("{si sb sI so}", "buffer", frame->screen.address, "whole", frame->is_whole,
                     "ticks", (json_int_t)sprite_frame_ticks(frame), "sprites", sprites);
}
