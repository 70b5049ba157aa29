#include "core/base/assumption.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A stretch of the setting, without the blanks around it. */
struct setting_word {
    const char *start;
    size_t length;
};

static struct setting_word trimmed(const char *start, const char *end)
{
    while (start < end && strchr(" \t\r\n", *start))
        start++;
    while (start < end && strchr(" \t\r\n", end[-1]))
        end--;
    return (struct setting_word){start, (size_t)(end - start)};
}

/* Letter case does not matter, and '_' serves for '-'. */
static bool word_is(struct setting_word word, const char *name)
{
    if (word.length != strlen(name))
        return false;
    for (size_t i = 0; i < word.length; i++) {
        int c = (unsigned char)word.start[i];
        if ((c == '_' ? '-' : c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) != name[i])
            return false;
    }
    return true;
}

struct setting_reply {
    char *text;
    size_t size;
};

static void say(struct setting_reply message, const char *text)
{
    if (message.size == 0)
        return;
    size_t used = strlen(message.text);
    snprintf(message.text + used, message.size - used, "%s", text);
}

/* The word is the user's, so it is cut short and kept free of control codes. */
static void say_quoted(struct setting_reply message, struct setting_word word)
{
    char shown[40] = "";
    for (size_t i = 0; i < word.length && i < sizeof shown - 1; i++)
        shown[i] = (char)(word.start[i] >= ' ' && word.start[i] <= '~' ? word.start[i] : '?');
    say(message, "'");
    say(message, shown);
    say(message, "'");
}

static void say_choice(struct setting_reply message, unsigned index, bool last, const char *choice)
{
    say(message, index == 0 ? "; choose " : last ? " or " : ", ");
    say(message, choice);
}

static bool refuse_name(struct setting_reply message, const ml_assumption *known, unsigned count,
                        struct setting_word name)
{
    say(message, "unknown assumption ");
    say_quoted(message, name);
    for (unsigned i = 0; i < count; i++)
        say_choice(message, i, i == count - 1, known[i].name);
    return false;
}

static bool takes_seed(const char *value)
{
    return strcmp(value, ASSUMPTION_RANDOM) == 0;
}

static bool refuse_value(struct setting_reply message, const ml_assumption *assumption,
                         struct setting_word value)
{
    const char *const *values = assumption->values;
    say(message, "assumption ");
    say(message, assumption->name);
    if (value.length == 0) {
        say(message, " needs a value, as NAME=VALUE");
    } else {
        say(message, " has no value ");
        say_quoted(message, value);
    }
    for (unsigned i = 0; values[i]; i++) {
        say_choice(message, i, !values[i + 1], values[i]);
        if (takes_seed(values[i]))
            say(message, ":SEED, where SEED is a number");
    }
    return false;
}

/* Decimal, or hexadecimal after 0x. */
static bool parse_seed(struct setting_word word, uint64_t *seed)
{
    if (word.length == 0 || word.start[0] < '0' || word.start[0] > '9')
        return false;
    bool hexadecimal = word.length > 2 && (word.start[1] == 'x' || word.start[1] == 'X');
    char *end;
    errno = 0;
    *seed = strtoull(word.start, &end, hexadecimal ? 16 : 10);
    return errno == 0 && end == word.start + word.length;
}

static bool find_value(const char *const *values, struct setting_word word,
                       struct assumption_choice *choice)
{
    const char *end = word.start + word.length, *colon = memchr(word.start, ':', word.length);
    struct setting_word value = trimmed(word.start, colon ? colon : end);

    for (choice->value = 0; values[choice->value]; choice->value++) {
        if (word_is(value, values[choice->value]))
            return !colon || (takes_seed(values[choice->value]) &&
                              parse_seed(trimmed(colon + 1, end), &choice->seed));
    }
    return false;
}

bool assumption_refuse(const char *reason, char *message, size_t size)
{
    if (message)
        snprintf(message, size, "%s", reason);
    return false;
}

bool assumption_parse(const ml_assumption *known, unsigned count, const char *setting,
                      struct assumption_choice *choice, char *message, size_t size)
{
    if (!setting)
        return assumption_refuse("the setting is NULL; give NAME=VALUE", message, size);

    struct setting_reply reply = {message, message ? size : 0};
    const char *equals = setting + strcspn(setting, "=");
    struct setting_word name = trimmed(setting, equals);
    struct setting_word value = trimmed(*equals ? equals + 1 : equals, setting + strlen(setting));

    if (reply.size != 0)
        message[0] = '\0';
    for (unsigned i = 0; i < count; i++) {
        *choice = (struct assumption_choice){.index = i};
        if (word_is(name, known[i].name))
            return find_value(known[i].values, value, choice) ||
                   refuse_value(reply, &known[i], value);
    }
    return refuse_name(reply, known, count, name);
}
