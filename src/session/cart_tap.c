#include "session/cart_tap.h"

#include "text/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static char *after(char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

static char *after_word(char *text, const char *word)
{
    char *rest = after(text, word);
    return rest && (!*rest || *rest == ' ') ? text_trim(rest) : NULL;
}

static char *after_directive(char *text, const char *word)
{
    text += strspn(text, " ");
    return strncasecmp(text, word, strlen(word)) == 0 ? text + strcspn(text, " ") : NULL;
}

/* Leaves the name, unescaped, in `text`. A failure stays one even if it claims to be skipped. */
static enum test_result take_directive(char *text, bool ok, const char **reason)
{
    char *out = text;
    enum test_result result = ok ? TEST_PASS : TEST_FAIL;
    for (; *text; *out++ = *text++) {
        char *rest = *text == '#' ? after_directive(text + 1, ok ? "SKIP" : "TODO") : NULL;
        if (rest) {
            *reason = text_trim(rest);
            result = ok ? TEST_SKIP : TEST_TODO;
            break;
        }
        if (text[0] == '\\' && (text[1] == '#' || text[1] == '\\'))
            text++;
    }
    *out = '\0';
    return result;
}

static void fail(struct cart_tap *tap, const char *name)
{
    report_result(tap->report, TEST_FAIL, tap->cart, name, NULL);
}

static void read_result(struct cart_tap *tap, bool ok, char *text)
{
    unsigned long expected = ++tap->results, number = expected;
    size_t digits = strspn(text, "0123456789");
    if (digits && (!text[digits] || text[digits] == ' '))
        number = strtoul(text, &text, 10);
    text = text_trim(text);
    char *name = after_word(text, "-");
    name = name ? name : text;

    const char *reason = NULL;
    enum test_result result = take_directive(name, ok, &reason);
    if (number != expected)
        result = TEST_FAIL;
    report_result(tap->report, result, tap->cart, text_trim(name), reason);
    if (number != expected)
        report_note(tap->report, "the cart numbered this test %lu, but %lu was next", number,
                    expected);
}

static void read_plan(struct cart_tap *tap, char *text)
{
    if (tap->planned) {
        if (!cart_tap_complete(tap))
            fail(tap, "the cart started again before its tests were done");
        tap->closed = true;
        return;
    }
    tap->planned = true;
    tap->plan = strtoul(text, &text, 10);
    if (tap->plan == 0 && tap->results == 0) {
        char *comment = strchr(text, '#');
        char *reason = comment ? after_directive(comment + 1, "SKIP") : NULL;
        report_result(tap->report, TEST_SKIP, tap->cart, "", reason ? text_trim(reason) : NULL);
    }
}

static void read_line(struct cart_tap *tap)
{
    char line[CART_TAP_LONGEST_LINE * sizeof "\\xNN"], *rest;
    text_safe_bytes(line, sizeof line, tap->line, tap->length);
    tap->length = 0;
    if (tap->closed || !*line || after(line, "TAP version "))
        return;
    if ((rest = after_word(line, "ok"))) {
        read_result(tap, true, rest);
    } else if ((rest = after_word(line, "not ok"))) {
        read_result(tap, false, rest);
    } else if ((rest = after(line, "1..")) && isdigit((unsigned char)*rest)) {
        read_plan(tap, rest);
    } else if ((rest = after(line, "Bail out!"))) {
        fail(tap, "the cart gave up");
        report_note(tap->report, "%s", text_trim(rest));
        tap->closed = true;
    } else {
        report_note(tap->report, "%s", text_trim(line + (*line == '#')));
    }
}

void cart_tap_put(void *context, uint8_t byte)
{
    struct cart_tap *tap = context;
    tap->bytes++;
    if (byte == '\n' || byte == '\r')
        read_line(tap);
    else if (tap->length < sizeof tap->line)
        tap->line[tap->length++] = (char)byte;
}

bool cart_tap_begun(const struct cart_tap *tap)
{
    return tap->planned || tap->closed || tap->results > 0;
}

bool cart_tap_complete(const struct cart_tap *tap)
{
    return tap->closed || (tap->planned && tap->results >= tap->plan);
}

void cart_tap_finish(struct cart_tap *tap, double seconds)
{
    read_line(tap);
    if (!cart_tap_begun(tap) || tap->closed || (tap->planned && tap->results == tap->plan))
        return;
    fail(tap, "the results match the plan");
    if (tap->planned)
        report_note(tap->report, "planned %lu, but reported %lu in %g s", tap->plan, tap->results,
                    seconds);
    else
        report_note(tap->report, "no plan came in %g s; the cart should send 1..N first or last",
                    seconds);
}
