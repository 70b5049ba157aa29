#include "tools/logs/read/checks.h"

#include "support/text/number.h"
#include "tools/logs/read/tidy.h"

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

void checks_end_case(struct log_checks *checks, struct log_parser *parser)
{
    if (!checks->case_line)
        return;
    if (checks->has_checks)
        set_aside(checks, parser, "its check is lost");
    else
        close_case(checks, parser);
}

/* The ends of a log */

static void end_log(struct log_checks *checks, struct log_parser *parser, bool has_end_mark)
{
    if (has_end_mark)
        checks_end_case(checks, parser);
    bool is_cut = checks->case_line && checks->has_checks;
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
    } else if (after_mark(comment, LOG_CHECKED_MARK) &&
               sscanf(comment, "%*[^0-9]%7[0-9]", digits) == 1 &&
               parse_decimal(digits, UINT16_MAX, &total, NULL)) {
        checks_end_log(checks, parser);
        checks->has_checks = true;
        checks->total = total;
    } else if (after_mark(comment, LOG_END_MARK)) {
        end_log(checks, parser, true);
    }
}

void checks_bad_line(struct log_checks *checks, struct log_parser *parser)
{
    if (!checks->bad_line.line)
        checks->bad_line = (struct log_remark){.line = parser->line, .error = *parser->error};
}
