#include "core/cart/images.h"

#include "core/lynx/inspect.h"
#include "harness/suite.h"
#include <stdio.h>

uint8_t image[IMAGE_CAPACITY];

uint8_t pattern_at(size_t offset)
{
    return (uint8_t)(1 + offset % 251);
}

size_t make_lnx(unsigned bank0_block_size, unsigned bank1_block_size, size_t size)
{
    const uint8_t header[LNX_HEADER] = {'L',
                                        'Y',
                                        'N',
                                        'X',
                                        (uint8_t)bank0_block_size,
                                        (uint8_t)(bank0_block_size >> 8),
                                        (uint8_t)bank1_block_size,
                                        (uint8_t)(bank1_block_size >> 8),
                                        1};
    memcpy(image, header, sizeof header);
    for (size_t i = 0; i < size; i++)
        image[LNX_HEADER + i] = pattern_at(i);
    return LNX_HEADER + size;
}

size_t read_image(const char *path)
{
    FILE *file = fopen(test_path(path), "rb");
    ck_assert_msg(file, "cannot open %s", path);
    size_t size = fread(image, 1, sizeof image, file);
    fclose(file);
    return size;
}

struct test_console console_of(const uint8_t *bytes, size_t size)
{
    ml_error error;
    struct test_console console = {.cart = ml_cart_new(bytes, size, &error)};
    ck_assert_msg(console.cart, "%s", error.message);
    console.lynx = ml_lynx_new(console.cart, ML_LYNX_2, NULL);
    return console;
}

void select_block(ml_lynx *lynx, unsigned block)
{
    uint8_t audin = inspect_machine(lynx)->mikey.port.data & AUDIN;
    for (unsigned bit = 8; bit-- > 0;) {
        ml_lynx_poke(lynx, IODAT, audin | (block >> bit & 1 ? IO_CART_ADDRESS : 0));
        ml_lynx_poke(lynx, SYSCTL1, SYSCTL1_POWER | SYSCTL1_CART_STROBE);
        ml_lynx_poke(lynx, SYSCTL1, SYSCTL1_POWER);
    }
}

uint8_t read_cart(ml_lynx *lynx, uint16_t port)
{
    enum { SCRATCH = 0xF000, LDA_ABSOLUTE = 0xAD, INTERRUPTS_MASKED = 0x04 };
    memcpy(ml_lynx_ram(lynx) + SCRATCH,
           (uint8_t[]){LDA_ABSOLUTE, (uint8_t)port, (uint8_t)(port >> 8)}, 3);
    ml_lynx_set_registers(lynx, (ml_registers){.pc = SCRATCH, .p = INTERRUPTS_MASKED});
    ml_lynx_step(lynx);
    return ml_lynx_registers(lynx).a;
}

void drive_audin(ml_lynx *lynx, bool level)
{
    ml_lynx_poke(lynx, IODIR, AUDIN | IO_CART_ADDRESS);
    ml_lynx_poke(lynx, IODAT, level ? AUDIN : 0);
}
