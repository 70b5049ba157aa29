/* Usage: score MANIFEST FOLDER
 *
 * Runs the carts of a manifest, and reports as TAP. A cart ends with a line of text for each test,
 * with the verdict in cc65's light green for a pass and its red for a failure. */
#include "support/os/file.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum { SECONDS = 25, MOST_CONSOLES = 2, RED = 0xDD3344, LIGHT_GREEN = 0x33CC55 };
enum { PASSED, FAILED, BAD_INPUT };

struct manifest_row {
    const char *name;
    unsigned consoles, tests;
};

struct score {
    unsigned carts, passed[MOST_CONSOLES], tests[MOST_CONSOLES]; /* by the number of consoles */
    bool failed;
};

/* Lines of text are parted by rows without the colour. */
static unsigned count_lines(const ml_lynx *lynx, uint32_t colour)
{
    const uint32_t *pixel = ml_lynx_picture(lynx);
    unsigned lines = 0;
    bool above = false;
    for (unsigned y = 0; y < ML_SCREEN_HEIGHT; y++) {
        bool here = false;
        for (unsigned x = 0; x < ML_SCREEN_WIDTH; x++)
            here |= *pixel++ == colour;
        lines += here && !above;
        above = here;
    }
    return lines;
}

static void run(ml_lynx *const *consoles, unsigned count)
{
    const uint64_t end = (uint64_t)SECONDS * ML_TICKS_PER_SECOND;
    ml_cable *cable = count > 1 ? ml_cable_new() : NULL;
    for (unsigned i = 0; cable && i < count; i++)
        ml_cable_attach(cable, consoles[i], NULL);
    while (ml_lynx_ticks(consoles[0]) < end) {
        if (cable)
            ml_cable_run(cable, end);
        else
            ml_lynx_run(consoles[0], end);
    }
    ml_cable_free(cable);
}

/* Linked consoles score as the worse of them. */
static void score_cart(const ml_cart *cart, struct manifest_row row, struct score *score)
{
    ml_lynx *consoles[MOST_CONSOLES] = {NULL};
    for (unsigned i = 0; i < row.consoles; i++)
        consoles[i] = ml_lynx_new(cart, ML_LYNX_2, NULL);
    run(consoles, row.consoles);
    unsigned passed = row.tests;
    bool good = true;
    for (unsigned i = 0; i < row.consoles; i++) {
        unsigned green = count_lines(consoles[i], LIGHT_GREEN);
        good &= green == row.tests && count_lines(consoles[i], RED) == 0;
        passed = green < passed ? green : passed;
        ml_lynx_free(consoles[i]);
    }
    printf("%s %u - %s: %u of %u\n", good ? "ok" : "not ok", ++score->carts, row.name, passed,
           row.tests);
    score->passed[row.consoles - 1] += passed;
    score->tests[row.consoles - 1] += row.tests;
    score->failed |= !good;
}

/* The carts may be together, or each in the folder where lynx-tests builds it. */
static ml_cart *read_cart(const char *folder, const char *name, ml_error *error)
{
    char *flat = allocate_text("%s/%s.lnx", folder, name);
    char *nested = allocate_text("%s/%s/%s.lnx", folder, name, name);
    const char *path = file_exists(nested) ? nested : flat;
    struct bytes image = {0};
    ml_cart *cart = NULL;
    if (file_read(path, MIB, &image, error) && !(cart = ml_cart_new(image.data, image.size, error)))
        file_blame(error, path);
    free(image.data);
    free(nested);
    free(flat);
    return cart;
}

static bool parse_row(char *line, struct manifest_row *row)
{
    char *rest = line + strcspn(line, " ");
    row->name = line;
    if (*rest)
        *rest++ = '\0';
    row->consoles = (unsigned)strtoul(rest, &rest, 10);
    row->tests = (unsigned)strtoul(rest, &rest, 10);
    return row->consoles >= 1 && row->consoles <= MOST_CONSOLES && row->tests > 0 && !*rest;
}

static bool score_manifest(const char *path, char *text, const char *folder, struct score *score,
                           ml_error *error)
{
    for (char *rest, *line = strtok_r(text, "\r\n", &rest); line;
         line = strtok_r(NULL, "\r\n", &rest)) {
        struct manifest_row row;
        if (*line == '#')
            continue;
        if (!parse_row(line, &row))
            return file_error(error, path, "%s needs 1 or 2 consoles and a number of tests", line);
        ml_cart *cart = read_cart(folder, row.name, error);
        if (!cart)
            return false;
        score_cart(cart, row, score);
        ml_cart_free(cart);
    }
    return true;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: score MANIFEST FOLDER\n", stderr);
        return BAD_INPUT;
    }
    struct bytes manifest = {0};
    struct score score = {0};
    ml_error error;
    bool scored = file_read(argv[1], MIB, &manifest, &error) &&
                  score_manifest(argv[1], (char *)manifest.data, argv[2], &score, &error);
    free(manifest.data);
    if (!scored) {
        fprintf(stderr, "score: %s\n", error.message);
        return BAD_INPUT;
    }
    printf("1..%u\n# %u of %u tests on one console, and %u of %u on two\n", score.carts,
           score.passed[0], score.tests[0], score.passed[1], score.tests[1]);
    return score.failed ? FAILED : PASSED;
}
