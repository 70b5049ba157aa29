/* `make bench`: the speed of libretro cores on our four carts, of the CPU alone, and of the math
 * block alone. Each figure is the best of several interleaved rounds. */
#include "bench/core_speed.h"
#include "core/base/compiler.h"
#include "core/cart/cart.h"
#include "core/cpu/flat.h"
#include "program/symbols/symbols.h"
#include "support/os/file.h"
#include <limits.h>
#include <math.h>
#include <mathland/suzy_math.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 5, MOST_CORES = 8, FLAT_SECONDS = 20, MATH_OPERATIONS = 5000000 };

static const char *cart_folder;

_Noreturn static void give_up(const char *message)
{
    fprintf(stderr, "bench: %s\n", message);
    exit(2);
}

static struct image read_cart(const char *name, const char *extension)
{
    static char path[PATH_MAX];
    struct bytes file;
    ml_error error;
    snprintf(path, sizeof path, "%s/bench-%s.%s", cart_folder, name, extension);
    if (!file_read(path, MIB, &file, &error))
        give_up(error.message);
    return (struct image){path, file.data, file.size};
}

static void time_cores(const char *name, char **cores, int count, const char *system_folder)
{
    struct image cart = read_cart(name, "lnx");
    double best[MOST_CORES] = {0};
    for (unsigned round = 0; round < ROUNDS; round++)
        for (int i = 0; i < count; i++)
            best[i] = fmax(best[i], core_speed(cores[i], &cart, system_folder));
    printf("%-10s", name);
    for (int i = 0; i < count; i++)
        printf("%14.0f", best[i]);
    putchar('\n');
    free(cart.bytes);
}

static double flat_speed(void)
{
    static struct flat flat;
    struct image program = read_cart("cpu", "o");
    struct symbols *symbols;
    uint16_t start;
    ml_error error;
    if (!symbols_load_beside(program.path, &symbols, &error) ||
        !symbols_find(symbols, "main", &start))
        give_up("bench-cpu has no symbols");
    ml_cart *cart = ml_cart_new(program.bytes, program.size, &error);
    if (!cart)
        give_up(error.message);
    memcpy(flat.ram + cart->load_address, cart->program.bytes, cart->program.size);
    ml_cart_free(cart);
    symbols_free(symbols);
    free(program.bytes);

    flat_start(&flat, start, true);
    double began = cpu_seconds();
    flat_run(&flat, FLAT_SECONDS * ML_TICKS_PER_SECOND);
    return FLAT_SECONDS / (cpu_seconds() - began);
}

/* Each operation is a write of every operand byte, and a read of four result bytes. */
static double math_speed(const uint16_t *operands, size_t count, uint16_t result)
{
    ml_suzy_math *math = ml_suzy_math_new();
    uint64_t tick = 0;
    uint32_t mixed = 1;
    double began = cpu_seconds();
    for (unsigned n = 0; math && n < MATH_OPERATIONS; n++) {
        for (size_t i = 0; i < count; i++)
            ml_suzy_math_write(math, operands[i], (uint8_t)(mixed >> 4 * i), tick);
        tick = ml_suzy_math_done_at(math);
        for (uint16_t i = 0; i < 4; i++)
            mixed = mixed * 69069 + ml_suzy_math_read(math, result + i, tick) + 1;
    }
    ml_suzy_math_free(math);
    return MATH_OPERATIONS / (cpu_seconds() - began);
}

static void time_parts(void)
{
    static const uint16_t multiply[] = {ML_MATHD, ML_MATHC, ML_MATHB, ML_MATHA};
    static const uint16_t divide[] = {ML_MATHP, ML_MATHN, ML_MATHH, ML_MATHG, ML_MATHF, ML_MATHE};
    double flat = 0, multiplies = 0, divides = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        flat = fmax(flat, flat_speed());
        multiplies = fmax(multiplies, math_speed(multiply, COUNT_OF(multiply), ML_MATHH));
        divides = fmax(divides, math_speed(divide, COUNT_OF(divide), ML_MATHD));
    }
    printf("\nThe cpu program on the CPU alone, over flat RAM: %.0f\n", flat);
    printf("The math block alone: %.0f million multiplies or %.0f million divides a second\n",
           multiplies / 1e6, divides / 1e6);
}

int main(int argc, char **argv)
{
    static const char *const carts[] = {"math", "cpu", "sprites", "audio"};
    int core_count = argc - 3;
    if (core_count < 1 || core_count > MOST_CORES)
        give_up("usage: bench CART_FOLDER SYSTEM_FOLDER CORE.so...   (at most 8 cores)");
    cart_folder = argv[1];
    printf("Emulated seconds per CPU second\n%-10s", "");
    for (int i = 0; i < core_count; i++)
        printf("%14.12s", path_base(argv[3 + i]));
    putchar('\n');
    for (size_t i = 0; i < COUNT_OF(carts); i++)
        time_cores(carts[i], argv + 3, core_count, argv[2]);
    time_parts();
    return EXIT_SUCCESS;
}
