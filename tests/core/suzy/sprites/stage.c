#include "core/suzy/sprites/stage.h"

struct stage stage_open(void)
{
    struct stage stage = {.console = test_console_idle(), .at = STAGE_SPRITES};
    stage.lynx = stage.console.lynx;
    stage.ram = ml_lynx_ram(stage.lynx);
    ml_lynx_poke(stage.lynx, DISPCTL, DISPLAY_WITHOUT_DMA);
    ml_lynx_poke(stage.lynx, SUZYBUSEN, 1);
    for (unsigned name = 0; name < SUZY_CELL_COUNT; name++)
        stage_set(&stage, name, 0);
    stage_set(&stage, SPR_VIDBAS, STAGE_VIDEO);
    stage_set(&stage, SPR_COLLBAS, STAGE_COLLISIONS);
    stage_set(&stage, SPR_COLLOFF, 0xFFFF);
    memset(stage.ram + STAGE_SPRITES, 0, ML_RAM_SIZE - STAGE_SPRITES);
    return stage;
}

void stage_close(struct stage *stage)
{
    test_console_free(stage->console);
}

static uint16_t address_of(enum sprite_register name)
{
    return (uint16_t)(0xFC00 + 2 * name);
}

void stage_set(struct stage *stage, enum sprite_register name, uint16_t value)
{
    ml_lynx_poke(stage->lynx, address_of(name), (uint8_t)value);
    ml_lynx_poke(stage->lynx, address_of(name) + 1, (uint8_t)(value >> 8));
}

uint16_t stage_get(const struct stage *stage, enum sprite_register name)
{
    return (uint16_t)(ml_lynx_peek(stage->lynx, address_of(name)) |
                      ml_lynx_peek(stage->lynx, address_of(name) + 1) << 8);
}

void stage_put(struct stage *stage, unsigned byte)
{
    stage->ram[stage->at++] = (uint8_t)byte;
}

static void put_word(struct stage *stage, int word)
{
    stage_put(stage, (unsigned)word);
    stage_put(stage, (unsigned)word >> 8);
}

void stage_begin_line(struct stage *stage)
{
    stage->line = stage->at++;
}

void stage_put_bits(struct stage *stage, unsigned value, unsigned count)
{
    while (count--) {
        stage->ram[stage->at] = (uint8_t)(stage->ram[stage->at] * 2U | (value >> count & 1));
        stage->bit = (stage->bit + 1) % 8;
        if (stage->bit == 0)
            stage->at++;
    }
}

void stage_end_line(struct stage *stage)
{
    stage_put_bits(stage, 0, (8 - stage->bit) % 8);
    stage->ram[stage->line] = (uint8_t)(stage->at - stage->line);
}

uint16_t stage_put_scb(struct stage *stage, struct stage_scb scb)
{
    static const unsigned WORDS_OF_DEPTH[] = {4, 6, 7, 8};
    int words[] = {scb.next, scb.data, scb.x, scb.y, scb.hsize, scb.vsize, scb.stretch, scb.tilt};
    uint16_t address = ++stage->at;
    stage_put(stage, scb.sprctl0);
    stage_put(stage, scb.sprctl1);
    stage_put(stage, scb.sprcoll);
    for (unsigned i = 0; i < WORDS_OF_DEPTH[scb.sprctl1 >> 4 & 3]; i++)
        put_word(stage, words[i]);
    for (unsigned pair = 0x01; pair <= 0xEF; pair += 0x22)
        stage_put(stage, pair);
    return address;
}

uint16_t stage_put_box(struct stage *stage, unsigned pen, struct stage_scb scb)
{
    scb.data = stage->at;
    stage_put(stage, 2);
    stage_put(stage, pen << 4);
    stage_put(stage, 0);
    scb.sprctl0 |= FOUR_BITS;
    scb.sprctl1 |= SPRCTL1_LITERAL | (scb.sprctl1 & RELOAD_TILT ? 0 : RELOAD_SIZE);
    return stage_put_scb(stage, scb);
}

void stage_start(struct stage *stage, uint16_t scb, uint8_t sprgo)
{
    stage_set(stage, SPR_SCBNEXT, scb);
    ml_lynx_poke(stage->lynx, SPRGO, sprgo);
    ml_lynx_poke(stage->lynx, SDONEACK, 0);
}

uint64_t stage_sleep(struct stage *stage)
{
    uint64_t start = ml_lynx_ticks(stage->lynx);
    ml_lynx_poke(stage->lynx, CPUSLEEP, 0);
    while (stage->lynx->machine.sleep.asleep)
        ml_lynx_step(stage->lynx);
    return ml_lynx_ticks(stage->lynx) - start;
}

uint64_t stage_draw(struct stage *stage, uint16_t scb)
{
    stage_start(stage, scb, 1);
    return stage_sleep(stage);
}

unsigned stage_pixel(const struct stage *stage, uint16_t buffer, int x, int y)
{
    uint8_t pair = stage->ram[(uint16_t)(buffer + y * SPRITE_LINE_BYTES + x / 2)];
    return x % 2 ? pair & 15U : pair >> 4U;
}
