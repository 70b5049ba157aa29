#include "tools/trace/math_print.h"

#include <inttypes.h>
#include <string.h>

static bool changes_jklm(const struct math_record *record)
{
    return record->kind == MATH_DIV || record->kind & ML_SPRSYS_ACCUMULATE;
}

static bool has_flag(const struct math_record *record, unsigned flag)
{
    return record->flags & flag;
}

/* A multiply's operand as the CPU would write it. A stale sign shows only in the decimal. */
static unsigned as_written(int64_t operand, bool stale)
{
    return (uint16_t)(stale && operand < 0 ? -operand : operand);
}

static unsigned ab_of(const struct math_record *record)
{
    return as_written(record->left, false);
}

static unsigned cd_of(const struct math_record *record)
{
    return as_written(record->right, record->quirks & 1 << QUIRK_STALE_SIGN);
}

void math_print_text(FILE *stream, const struct math_record *record)
{
    char text[MATH_TEXT_SIZE];
    fprintf(stream, "%-4s ", math_kind_name(record->kind));
    if (record->kind == MATH_DIV)
        fprintf(stream, "EFGH=%08" PRIX64 " NP=%04" PRIX64 " -> ABCD=", (uint64_t)record->left,
                (uint64_t)record->right);
    else
        fprintf(stream, "AB=%04X CD=%04X -> EFGH=", ab_of(record), cd_of(record));
    fprintf(stream, "%08" PRIX32, record->result);
    if (changes_jklm(record))
        fprintf(stream, " JKLM=%08" PRIX32, record->jklm);
    fprintf(stream, "  (%s)  %u ticks", strchr(math_format_record(record, text), ' ') + 1,
            record->ticks);

    /* The quirks name the two meanings of the overflow bit. */
    if (has_flag(record, ML_SPRSYS_LAST_CARRY))
        fputs("  carry", stream);
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++)
        if (record->quirks >> quirk & 1)
            fprintf(stream, "  %s", math_quirk_text(quirk)->name);
}

static const char *json_flag(bool flag)
{
    return flag ? "true" : "false";
}

static const char *quirk_name(unsigned quirk)
{
    return math_quirk_text(quirk)->name;
}

static const char *assumption_name(unsigned index)
{
    return ml_suzy_math_assumption(index)->name;
}

static void print_json_set(FILE *stream, const char *key, unsigned set, const char *name(unsigned))
{
    fprintf(stream, ",\"%s\":[", key);
    for (unsigned i = 0; set >> i; i++)
        if (set >> i & 1)
            fprintf(stream, "\"%s\"%s", name(i), set >> (i + 1) ? "," : "");
    fputc(']', stream);
}

/* Printed directly, since a trace has millions of these and none holds outside text. */
void math_print_json(FILE *stream, const struct math_record *record)
{
    bool divide = record->kind == MATH_DIV, mathbit = has_flag(record, ML_SPRSYS_MATHBIT);
    fprintf(stream, "\"op\":\"%s\",", math_kind_name(record->kind));
    if (divide)
        fprintf(stream, "\"efgh\":%" PRId64 ",\"np\":%" PRId64 ",\"abcd_out\":%" PRIu32,
                record->left, record->right, record->result);
    else
        fprintf(stream, "\"ab\":%u,\"cd\":%u,\"efgh_out\":%" PRIu32, ab_of(record), cd_of(record),
                record->result);
    if (record->kind & ML_SPRSYS_ACCUMULATE)
        fprintf(stream, ",\"jklm\":%" PRIu32, record->jklm_before);
    if (changes_jklm(record))
        fprintf(stream, ",\"jklm_out\":%" PRIu32, record->jklm);
    fprintf(stream,
            ",\"left\":%" PRId64 ",\"right\":%" PRId64 ",\"result\":%" PRId64 ",\"ticks\":%u"
            ",\"overflow\":%s,\"divide_by_zero\":%s,\"last_carry\":%s",
            record->left, record->right, math_in_mode(record, record->result), record->ticks,
            json_flag(mathbit && !divide), json_flag(mathbit && divide),
            json_flag(has_flag(record, ML_SPRSYS_LAST_CARRY)));
    print_json_set(stream, "quirks", record->quirks, quirk_name);
    print_json_set(stream, "rests_on", record->rests_on, assumption_name);
}

static void log_multiply(FILE *stream, const struct math_record *record)
{
    /* The latch is set from one value, and the operand is then slipped in unsigned. */
    if (record->quirks & 1 << QUIRK_STALE_SIGN)
        fprintf(stream, "write SPRSYS 80\nwrite CD %s\nwrite SPRSYS 00\nwrite CD %04X\n",
                record->right < 0 ? "FFFF" : "0001", cd_of(record));
    fprintf(stream, "write SPRSYS %02X\n", record->kind);
    if (!(record->quirks & 1 << QUIRK_STALE_SIGN))
        fprintf(stream, "write CD %04X\n", cd_of(record));
    if (changes_jklm(record))
        fprintf(stream, "write JKLM %08" PRIX32 "\n", record->jklm_before);
    fprintf(stream, "write AB %04X\n", ab_of(record));
}

void math_print_log(FILE *stream, const struct math_record *record)
{
    enum { COMPARED = ML_SPRSYS_BUSY | ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY };
    bool divide = record->kind == MATH_DIV;
    if (divide)
        fprintf(stream, "write NP %04" PRIX64 "\nwrite EFGH %08" PRIX64 "\n",
                (uint64_t)record->right, (uint64_t)record->left);
    else
        log_multiply(stream, record);
    fprintf(stream, "wait %u\nread SPRSYS 80/80\nwait 1\nread SPRSYS %02X/%02X\n",
            record->ticks - 1, record->flags, COMPARED);
    fprintf(stream, "read %s %08" PRIX32 "\n", divide ? "ABCD" : "EFGH", record->result);
    if (changes_jklm(record))
        fprintf(stream, "read JKLM %08" PRIX32 "\n", record->jklm);
}
