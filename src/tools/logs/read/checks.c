#include "tools/logs/read/checks.h"

#include "support/text/number.h"
#include "tools/logs/read/tidy.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>

uint32_t checks_add_text(uint32_t crc, const char *statement)
{
    do {
        uint8_t bytes[64];
        unsigned count = 0;
        for (; *statement && count < sizeof bytes - 1; statement++)
            if (!is_blank(*statement))
                bytes[count++] = (uint8_t)upper_case(*statement);
        if (!*statement)
            bytes[count++] = '\n';
        crc = (uint32_t)crc32(crc, bytes, count);
    } while (*statement);
    return crc;
}

/* Damage */

static void report(const struct log_parser *parser, struct log_damage *damage)
{
    damage->remark.file = parser->file;
    parser->sink->damage(parser->sink->context, damage);
}

static void close_case(struct log_checks *checks, struct log_parser *parser)
{
    if (checks->bad_line.line)
        parser_note(parser, checks->bad_line.line, "skipped this line: %s",
                    checks->bad_line.error.message);
    checks->case_line = checks->bad_line.line = 0;
    checks->closed++;
}

static void set_aside(struct log_checks *checks, struct log_parser *parser, const char *cause)
{
    struct log_damage damage = {.remark.line = checks->case_line, .cases = 1};
    char which[sizeof "; see line 18446744073709551615"] = "";
    if (checks->bad_line.line > checks->case_line)
        snprintf(which, sizeof which, "; see line %lu", checks->bad_line.line);
    error_set(&damage.remark.error,
              "the log is damaged at case \"%.80s\": %s%s. The case is set aside; capture the log "
              "again",
              parser->case_name, cause, which);
    report(parser, &damage);
    parser_drop_case(parser);
    checks->unverified++;
    checks->bad_line.line = 0;
    close_case(checks, parser);
}

static void report_missing(const struct log_parser *parser, uint64_t count)
{
    struct log_damage damage = {.remark.line = parser->line, .cases = count};
    error_set(&damage.remark.error,
              "the log is damaged: %" PRIu64 " %s missing above this line; capture it again", count,
              count == 1 ? "case is" : "cases are");
    report(parser, &damage);
}

/* Logs without checks */

/* Returns the pattern's next line if this one matches the text, or else NULL. */
static const char *match_line(const char *pattern, const char *text)
{
    for (; *pattern && *pattern != '\n'; pattern++) {
        if (*pattern == '*')
            text += strlen(text);
        else if (*pattern == ' ' && is_blank(*text))
            text += strspn(text, " \t");
        else if (*pattern == '?' ? isxdigit((unsigned char)*text) != 0
                                 : upper_case(*pattern) == upper_case(*text))
            text++;
        else
            return NULL;
    }
    return *text ? NULL : pattern + (*pattern == '\n');
}

static const char *match_step(const char *pattern, const struct log_step *step)
{
    char text[80] = "wait done";
    int digits = (int)place_digits(&step->place), length = 0;
    if (step->kind == STEP_WAIT)
        snprintf(text, sizeof text, "wait %" PRIu64, step->value);
    else if (step->kind != STEP_WAIT_DONE)
        length =
            snprintf(text, sizeof text, "%s %s %0*" PRIX64,
                     step->kind == STEP_READ ? "read" : "write", step->name, digits, step->value);
    if (length && step->mask != place_mask(&step->place))
        snprintf(text + length, sizeof text - (size_t)length, "/%0*" PRIX64, digits, step->mask);
    return match_line(pattern, text);
}

enum case_match { OTHER_CASE, BROKEN_CASE, WHOLE_CASE };

static enum case_match match_case(const struct known_probe *probe, const struct log_parser *parser)
{
    enum case_match match = OTHER_CASE;
    size_t count;
    const struct log_step *steps = parser_case_steps(parser, &count);
    for (const struct probe_case *form = probe->cases; form->name; form++) {
        char name[64]; /* a lost line end joins the next statement to it */
        snprintf(name, sizeof name, "%s*", form->name);
        if (!match_line(name, parser->case_name))
            continue;
        const char *rest = form->script;
        for (size_t i = 1; rest && i < count; i++)
            rest = match_step(rest, &steps[i]);
        if (rest && !*rest)
            return WHOLE_CASE;
        match = BROKEN_CASE;
    }
    return match;
}

/* For a log whose owner has reworded its source. The second case serves if the first is damaged. */
static void know_by_name(struct log_checks *checks, const struct log_parser *parser)
{
    for (size_t i = 0; i < PROBE_COUNT; i++) {
        const struct known_probe *probe = &known_probes[i];
        if (checks->closed >= COUNT_OF(probe->first_names) || probe->first_comment)
            continue;
        bool is_in_place = match_line(probe->first_names[checks->closed], parser->case_name) &&
                           (!checks->closed || checks->first_was_named);
        checks->first_was_named |= is_in_place;
        if (is_in_place && match_case(probe, parser) == WHOLE_CASE)
            checks->probe = probe;
    }
}

/* Returns what is wrong with the case, or NULL. */
static const char *judge_unchecked_case(struct log_checks *checks, const struct log_parser *parser)
{
    if (checks->has_checks)
        return "its check is lost";
    if (!checks->probe)
        know_by_name(checks, parser);
    enum case_match match = checks->probe ? match_case(checks->probe, parser) : OTHER_CASE;
    if (match != OTHER_CASE)
        checks->total = checks->probe->case_count;
    checks->seen += match == WHOLE_CASE;
    if (match == OTHER_CASE && checks->bad_line.line)
        return "a line cannot be understood";
    return match == BROKEN_CASE ? "a line of the probe's is lost or altered" : NULL;
}

void checks_end_case(struct log_checks *checks, struct log_parser *parser)
{
    if (!checks->case_line)
        return;
    const char *cause = judge_unchecked_case(checks, parser);
    if (cause)
        set_aside(checks, parser, cause);
    else
        close_case(checks, parser);
}

/* The ends of a log */

static void end_log(struct log_checks *checks, struct log_parser *parser, bool has_end_mark)
{
    if (has_end_mark)
        checks_end_case(checks, parser);
    bool is_cut = checks->case_line && judge_unchecked_case(checks, parser);
    if (is_cut && checks->seen + checks->unverified < checks->total) {
        parser_drop_case(parser);
        checks->bad_line.line = 0;
    } else if (is_cut) {
        set_aside(checks, parser, "it is not as the cart prints it");
    }
    close_case(checks, parser);

    uint64_t present = checks->seen + checks->unverified;
    if (present < checks->total && !has_end_mark) {
        struct log_damage damage = {
            .remark.line = parser->line, .cases = checks->total - present, .stops_early = true};
        error_set(&damage.remark.error,
                  "the log stops early, after %" PRIu64 " of its %" PRIu64
                  " cases; capture it again",
                  present, checks->total);
        report(parser, &damage);
    } else if (present < checks->total) {
        report_missing(parser, checks->total - present);
    }
    *checks = (struct log_checks){0};
}

void checks_end_log(struct log_checks *checks, struct log_parser *parser)
{
    end_log(checks, parser, false);
}

void checks_source(struct log_checks *checks, struct log_parser *parser)
{
    for (size_t i = 0; i < PROBE_COUNT && !checks->closed && !checks->case_line; i++)
        if (strncasecmp(parser->source, known_probes[i].name, strlen(known_probes[i].name)) == 0)
            checks->probe = &known_probes[i];
}

/* Checks */

static void take_check(struct log_checks *checks, struct log_parser *parser, uint64_t number,
                       uint64_t total, uint64_t crc)
{
    checks->has_checks = true;
    if (!checks->case_line) {
        checks->total = checks->total ? checks->total : total;
        return; /* its `case` line is lost, as the next check or the end will show */
    }
    const uint8_t numbers[] = {(uint8_t)number, (uint8_t)(number >> 8), (uint8_t)total,
                               (uint8_t)(total >> 8)};
    if (crc32(checks->crc, numbers, sizeof numbers) != crc) {
        set_aside(checks, parser, "its check does not agree, so a line is lost or altered");
        return;
    }
    if (number > checks->seen + checks->unverified + 1) {
        parser->line = checks->case_line;
        report_missing(parser, number - checks->seen - checks->unverified - 1);
    }
    close_case(checks, parser);
    parser->in_case = false;
    checks->seen = number;
    checks->total = total;
    checks->unverified = 0;
    checks->has_checks = number < total; /* what follows is the owner's */
    checks->probe = NULL;
}

static bool parse_check(const char *comment, uint64_t *number, uint64_t *total, uint64_t *crc)
{
    char word[8], first[8], second[8], third[12], more;
    return sscanf(comment, "# %7s %7[0-9]/%7[0-9] %11s %c", word, first, second, third, &more) ==
               4 &&
           strcasecmp(word, "check") == 0 && strlen(third) == 8 &&
           parse_decimal(first, UINT16_MAX, number, NULL) &&
           parse_decimal(second, UINT16_MAX, total, NULL) && parse_hex(third, 32, crc, NULL);
}

void checks_comment(struct log_checks *checks, struct log_parser *parser, const char *comment)
{
    uint64_t number, total, crc;
    char digits[8];
    if (parse_check(comment, &number, &total, &crc)) {
        take_check(checks, parser, number, total, crc);
    } else if (match_line(LOG_CHECKED_MARK "*", comment) &&
               sscanf(comment, "%*[^0-9]%7[0-9]", digits) == 1 &&
               parse_decimal(digits, UINT16_MAX, &total, NULL)) {
        checks_end_log(checks, parser);
        checks->has_checks = true;
        checks->total = total;
    } else if (match_line(LOG_END_MARK "*", comment)) {
        end_log(checks, parser, true);
    } else if (!checks->closed && match_line(known_probes[PROBE_ASSUME].first_comment, comment)) {
        checks->probe = &known_probes[PROBE_ASSUME];
    }
}

void checks_bad_line(struct log_checks *checks, struct log_parser *parser)
{
    if (!checks->bad_line.line)
        checks->bad_line = (struct log_remark){.line = parser->line, .error = *parser->error};
}
