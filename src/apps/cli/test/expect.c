#include "apps/cli/test/expect.h"

#include "program/symbols/symbols.h"
#include "support/media/picture.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include <string.h>

enum {
    SHOWN_BYTES = 16,
    PANELS = 3, /* expected, actual, and where they differ */
    DIFFERENCE_COLOUR = 0xFF00FF,
    QUARTER_MASK = 0x3F3F3F,
};

bool expectations_read(struct expectations *expectations, const struct arguments *arguments,
                       const struct session *session, ml_error *error)
{
    expectations->ranges = allocate(arguments->option_count, sizeof *expectations->ranges);
    size_t position = 0;
    for (const char *text; (text = option_next(arguments, "--expect", &position));)
        if (!range_parse_contents(text, session->symbols,
                                  &expectations->ranges[expectations->range_count++], error))
            return file_blame(error, "--expect");
    const char *path = option_value(arguments, "--expect-screen");
    if (path)
        expectations->screen = allocate(1, sizeof *expectations->screen);
    return !path || picture_read(expectations->screen, path, error);
}

void expectations_free(struct expectations *expectations)
{
    for (size_t i = 0; i < expectations->range_count; i++)
        free(expectations->ranges[i].bytes);
    free(expectations->ranges);
    free(expectations->screen);
}

static void note_bytes(struct test_report *report, const char *label,
                       const struct memory_range *range, const uint8_t *bytes, size_t start)
{
    size_t left = range->length - start;
    char *text = bytes_as_text(bytes + start, left < SHOWN_BYTES ? left : SHOWN_BYTES);
    report_note(report, "%s at %04zX: %s", label, range->address + start, text);
    free(text);
}

static bool is_reverse(const uint8_t *a, const uint8_t *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[count - 1 - i])
            return false;
    return true;
}

static void check_memory(const struct memory_range *range, const char *name,
                         const struct session *session, const char *cart,
                         struct test_report *report)
{
    if (!symbols_overlay_is_loaded(session->symbols, range->overlay)) {
        report_result(report, TEST_FAIL, cart, name, NULL);
        report_note(report, "the overlay %s is not in memory",
                    symbols_overlay_name(session->symbols, range->overlay));
        return;
    }
    uint8_t *found = range_read(range, session->lynx);
    size_t same = 0;
    while (same < range->length && found[same] == range->bytes[same])
        same++;
    report_result(report, same == range->length ? TEST_PASS : TEST_FAIL, cart, name, NULL);
    if (same < range->length) {
        note_bytes(report, "expected", range, range->bytes, same - same % SHOWN_BYTES);
        note_bytes(report, "   found", range, found, same - same % SHOWN_BYTES);
        if (is_reverse(found, range->bytes, range->length))
            report_note(report, "give the bytes in memory's order: a number's low byte first");
    }
    free(found);
}

static bool write_difference(const struct picture *expected, const struct picture *actual,
                             const char *path, ml_error *error)
{
    unsigned width = actual->width;
    uint32_t *pixels = allocate(PANELS, sizeof actual->pixels);
    for (size_t i = 0; i < COUNT_OF(actual->pixels); i++) {
        uint32_t *out = &pixels[i / width * width * PANELS + i % width];
        out[0] = expected->pixels[i];
        out[width] = actual->pixels[i];
        out[2 * (size_t)width] =
            out[0] == out[width] ? out[0] >> 2 & QUARTER_MASK : DIFFERENCE_COLOUR;
    }
    bool ok = picture_write_pixels(pixels, width * PANELS, actual->height, path, error);
    free(pixels);
    return ok;
}

static void explain_pixels(const struct picture *expected, const struct picture *actual,
                           const char *path, const struct file_guard *guard,
                           struct test_report *report)
{
    size_t count = 0, first = 0;
    for (size_t i = 0; i < COUNT_OF(actual->pixels); i++)
        if (expected->pixels[i] != actual->pixels[i] && count++ == 0)
            first = i;
    report_note(report, "pixels that differ: %zu; the first, at %zu,%zu, is %06X instead of %06X",
                count, first % actual->width, first / actual->width, actual->pixels[first],
                expected->pixels[first]);
    ml_error error;
    if (guard_check(guard, path, "it", &error) && write_difference(expected, actual, path, &error))
        report_note(report, "expected, actual and difference: %s", path);
    else
        report_note(report, "no picture of the difference: %s", error.message);
}

static void check_screen(const struct picture *expected, const struct arguments *arguments,
                         const struct session *session, const char *cart,
                         struct test_report *report)
{
    struct picture actual;
    picture_from_screen(&actual, ml_lynx_picture(session->lynx), ml_cart_rotation(session->cart));
    bool same_way_up = actual.width == expected->width;
    bool same = same_way_up && memcmp(actual.pixels, expected->pixels, sizeof actual.pixels) == 0;
    const char *path = option_value(arguments, "--expect-screen");
    char *name = allocate_text("the screen matches %s", path);
    report_result(report, same ? TEST_PASS : TEST_FAIL, cart, name, NULL);
    free(name);
    if (!same_way_up) {
        report_note(report, "the screen is %u x %u and the picture %u x %u; see --rotate",
                    actual.width, actual.height, expected->width, expected->height);
    } else if (!same) {
        char extension[sizeof ".18446744073709551615.diff.png"] = ".diff.png";
        if (arguments->operand_count > 1)
            snprintf(extension, sizeof extension, ".%zu.diff.png", report->count);
        char *difference = path_with_extension(path, extension);
        explain_pixels(expected, &actual, difference, session->files, report);
        free(difference);
    }
}

void expectations_check(const struct expectations *expectations, const struct arguments *arguments,
                        const struct session *session, const char *cart, struct test_report *report)
{
    size_t position = 0;
    for (size_t i = 0; i < expectations->range_count; i++)
        check_memory(&expectations->ranges[i], option_next(arguments, "--expect", &position),
                     session, cart, report);
    if (expectations->screen)
        check_screen(expectations->screen, arguments, session, cart, report);
}
