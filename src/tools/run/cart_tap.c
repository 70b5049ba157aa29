#include "tools/run/cart_tap.h"

#include "core/base/compiler.h"
#include "support/text/text.h"
#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Version 12 is the TAP that has no version line. */
enum { FIRST_STATED_VERSION = 13, LAST_VERSION = 14 };

/* Words. In safe text the only white space is the space. */

static char *after_spaces(char *text)
{
    return text + strspn(text, " ");
}

static char *after(char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

static char *after_any_case(char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0 ? text + strlen(start) : NULL;
}

static bool is_in_word(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

/* Passes on `rest`, which may be NULL, only if a word ends just before it. */
static char *at_word_end(char *rest)
{
    return rest && !is_in_word(*rest) ? rest : NULL;
}

static bool take_number(char **text, uint64_t *number)
{
    if (!isdigit((unsigned char)**text))
        return false;
    *number = strtoull(*text, text, 10);
    return true;
}

/* Telling */

static void note(const struct cart_tap *tap, const char *format, ...) PRINTF_LIKE(2, 3);

static void note(const struct cart_tap *tap, const char *format, ...)
{
    char text[CART_TAP_LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    tap->listener.note(tap->listener.context, text);
}

static void fail(struct cart_tap *tap, const char *name)
{
    tap->begun = true;
    tap->listener.result(tap->listener.context, TEST_FAIL, name, NULL);
}

/* Results */

static char *first_unescaped_hash(char *text)
{
    for (; *text && *text != '#'; text++)
        text += text[0] == '\\' && text[1];
    return *text ? text : NULL;
}

/* Cuts the directive off. A failure stays one even if it claims to be skipped, and only the whole
 * word TODO excuses it. */
static enum test_result take_directive(char *text, bool ok, const char **reason)
{
    char *hash = first_unescaped_hash(text), *rest = NULL;
    if (hash) {
        char *word = after_spaces(hash + 1);
        rest = ok ? after_any_case(word, "SKIP") : at_word_end(after_any_case(word, "TODO"));
    }
    if (!rest)
        return ok ? TEST_PASS : TEST_FAIL;
    *hash = '\0';
    *reason = text_trim(rest + strcspn(rest, " "));
    return ok ? TEST_SKIP : TEST_TODO;
}

static char *unescape(char *name)
{
    char *out = name;
    for (const char *in = name; *in; *out++ = *in++)
        in += in[0] == '\\' && (in[1] == '#' || in[1] == '\\');
    *out = '\0';
    return name;
}

static bool plan_excuses(struct cart_tap *tap, uint64_t number)
{
    uint64_t listed;
    for (char *list = tap->todo_numbers; take_number(&list, &listed); list = after_spaces(list))
        if (listed == number)
            return true;
    return false;
}

static bool read_result(struct cart_tap *tap, char *line)
{
    char *negated = after(line, "not ");
    char *text = at_word_end(after(negated ? negated : line, "ok"));
    if (!text)
        return false;
    tap->begun |= negated || !*text || *text == ' '; /* "ok, loaded" alone is only a remark */
    if (tap->plan_came_last)
        fail(tap, "the plan comes first or last, and not between results");
    tap->plan_came_last = false;

    uint64_t expected = ++tap->results, number = expected;
    text = after_spaces(text);
    bool numbered = take_number(&text, &number);
    text = after_spaces(text);
    char *name = text + (text[0] == '-' && (!text[1] || text[1] == ' '));

    const char *reason = NULL;
    enum test_result result = take_directive(name, !negated, &reason);
    if (result == TEST_FAIL && numbered && plan_excuses(tap, number))
        result = TEST_TODO;
    tap->listener.result(tap->listener.context, number == expected ? result : TEST_FAIL,
                         text_trim(unescape(name)), reason);
    if (number != expected)
        note(tap, "the cart numbered this test %" PRIu64 ", but %" PRIu64 " was next", number,
             expected);
    return true;
}

/* Other lines */

static bool read_plan(struct cart_tap *tap, char *line)
{
    uint64_t count;
    char *tail = after(line, "1..");
    if (!tail || !take_number(&tail, &count))
        return false;
    tail = after_spaces(tail);
    char *reason = *tail == '#' ? after_any_case(after_spaces(tail + 1), "SKIP") : NULL;
    char *todo = tap->versioned ? NULL : after(tail, "todo ");
    if (todo && !isdigit((unsigned char)*(todo = after_spaces(todo))))
        todo = NULL;
    if (*tail && !(tap->versioned ? at_word_end(reason) != NULL : todo || count == 0))
        return false;

    if (tap->planned) {
        fail(tap, cart_tap_complete(tap) ? "the cart started again, or sent a second plan"
                                         : "the cart started again before its tests were done");
        tap->closed = true;
        return true;
    }
    tap->begun = tap->planned = true;
    tap->plan_came_last = tap->results > 0;
    tap->plan = count;
    snprintf(tap->todo_numbers, sizeof tap->todo_numbers, "%s", todo ? todo : "");
    if (count == 0 && tap->results == 0)
        tap->listener.result(tap->listener.context, TEST_SKIP, "",
                             reason ? text_trim(reason + strcspn(reason, " ")) : NULL);
    return true;
}

static bool read_version(struct cart_tap *tap, char *line)
{
    uint64_t version;
    char *rest = after_any_case(line, "TAP ");
    rest = rest ? after_any_case(after_spaces(rest), "version ") : NULL;
    rest = rest ? after_spaces(rest) : NULL;
    if (!rest || !take_number(&rest, &version) || *after_spaces(rest))
        return false;
    if (tap->versioned || tap->planned || tap->results > 0)
        fail(tap, "the version line comes once, before the plan and the results");
    else if (version < FIRST_STATED_VERSION || version > LAST_VERSION)
        fail(tap, "the version of TAP is 13 or 14");
    else
        tap->versioned = true;
    return true;
}

static bool read_bail_out(struct cart_tap *tap, char *line)
{
    char *reason = after(after_spaces(line), "Bail out!");
    if (!reason)
        return false;
    fail(tap, "the cart gave up");
    note(tap, "%s", text_trim(reason));
    tap->closed = true;
    return true;
}

/* "pragma +strict, -other" */
static bool read_pragma(struct cart_tap *tap, char *line)
{
    char *rest = tap->versioned ? after(line, "pragma ") : NULL;
    bool strict = tap->strict;
    for (; rest; rest = after(rest, ",")) {
        char *sign = after_spaces(rest);
        if ((*sign != '+' && *sign != '-') || !is_in_word(sign[1]))
            return false;
        if (at_word_end(after(sign + 1, "strict")))
            strict = *sign == '+';
        for (rest = sign + 1; is_in_word(*rest);)
            rest++;
        rest = after_spaces(rest);
        if (!*rest) {
            tap->strict = strict;
            return true;
        }
    }
    return false;
}

static void fail_yaml(struct cart_tap *tap)
{
    fail(tap, "a YAML block is indented, holds something, and ends with ...");
    tap->yaml_indent = 0;
}

/* A block's lines become notes. Their own syntax is not checked. */
static bool read_yaml(struct cart_tap *tap, char *line)
{
    size_t indent = strspn(line, " ");
    char *rest;
    if (!tap->yaml_indent) {
        if (!tap->versioned || indent == 0 || !(rest = after(line + indent, "---")))
            return false;
        tap->yaml_indent = indent;
        tap->yaml_lines = *after_spaces(rest) != '\0';
    } else if (indent < tap->yaml_indent) {
        fail_yaml(tap);
        return false;
    } else if ((rest = after(line + tap->yaml_indent, "...")) && !*after_spaces(rest)) {
        if (tap->yaml_lines == 0)
            fail_yaml(tap);
        tap->yaml_indent = 0;
    } else {
        tap->yaml_lines++;
    }
    note(tap, "%s", text_trim(line));
    return true;
}

static void read_line(struct cart_tap *tap)
{
    char line[CART_TAP_LONGEST_LINE * sizeof "\\xNN"];
    text_safe_bytes(line, sizeof line, tap->line, tap->length);
    tap->length = 0;
    if (tap->closed || read_yaml(tap, line) || read_result(tap, line) || read_plan(tap, line) ||
        read_version(tap, line) || read_bail_out(tap, line) || read_pragma(tap, line))
        return;
    if (tap->strict && *line != '#')
        fail(tap, "under the strict pragma, every line is TAP");
    if (*line)
        note(tap, "%s", text_trim(line + (*line == '#')));
}

void cart_tap_put(void *context, uint8_t byte)
{
    struct cart_tap *tap = context;
    bool after_return = tap->after_return;
    tap->after_return = byte == '\r';
    tap->bytes++;
    if (byte == '\r' || (byte == '\n' && !after_return))
        read_line(tap);
    else if (byte != '\n' && tap->length < sizeof tap->line)
        tap->line[tap->length++] = (char)(byte == '\f' || byte == '\v' ? ' ' : byte);
}

void cart_tap_put_line(void *context, const char *line)
{
    while (*line)
        cart_tap_put(context, (uint8_t)*line++);
    cart_tap_put(context, '\n');
}

bool cart_tap_complete(const struct cart_tap *tap)
{
    return tap->closed || (tap->planned && tap->results >= tap->plan);
}

void cart_tap_finish(struct cart_tap *tap, double seconds)
{
    if (tap->length)
        read_line(tap);
    if (tap->yaml_indent && !tap->closed)
        fail_yaml(tap);
    if (!tap->begun || tap->closed || (tap->planned && tap->results == tap->plan))
        return;
    fail(tap, "the results match the plan");
    if (tap->planned)
        note(tap, "planned %" PRIu64 ", but reported %" PRIu64 " in %g s", tap->plan, tap->results,
             seconds);
    else
        note(tap, "no plan came in %g s; the cart should send 1..N first or last", seconds);
}
