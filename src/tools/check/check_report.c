#include "tools/check/check_report.h"

#include "support/text/json.h"
#include "support/text/text.h"
#include "tools/check/finding_print.h"
#include "tools/check/hazard_rules.h"

static const char *const groups[] = {"math", "memory", "hardware"};

static bool is_checked(const struct hazard_check *check, const char *group)
{
    return hazards_of_group(group) & ~check->ignored_anywhere;
}

static double seconds_checked(const struct hazard_check *check)
{
    return (double)(ml_lynx_ticks(check->lynx) - check->began) / ML_TICKS_PER_SECOND;
}

const char *check_why_void(const struct hazard_check *check)
{
    struct check_extent extent = hazard_check_extent(check);
    if (extent.is_whole)
        return extent.instructions ? NULL : "none of the program ran";
    if (!is_checked(check, "math"))
        return "every group is ignored";
    return extent.operations ? NULL : "the program did no math, and the other groups are ignored";
}

bool check_has_passed(const struct hazard_check *check)
{
    const struct findings *findings = &check->findings;
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].weight != FINDING_NOTE)
            return false;
    return findings->dropped == 0 && !check_why_void(check);
}

void check_print_extent(FILE *stream, const struct hazard_check *check)
{
    struct check_extent extent = hazard_check_extent(check);
    fputs("checked: crashes", stream);
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (is_checked(check, groups[i]))
            fprintf(stream, ", %s", groups[i]);
    fprintf(stream, "; for %.2f s", seconds_checked(check));
    if (extent.is_whole)
        fprintf(stream, ", in which %u different instruction%s ran", extent.instructions,
                plural(extent.instructions));
    fputc('\n', stream);

    for (size_t i = 0; i < check->ignored.count; i++)
        fprintf(stream, "%s%s%s", i == 0 ? "ignored: " : ", ", check->ignored.items[i].text,
                i + 1 == check->ignored.count ? "\n" : "");
    if (!extent.is_whole || !is_checked(check, "memory"))
        return;
    if (!extent.knows_layout)
        fputs("not checked, for want of ld65's symbols: the C stack, and writes over code and "
              "variables\n",
              stream);
    if (check->began != 0)
        fputs("not checked: whether anything had set what was in the loaded state\n", stream);
    fprintf(stream, "deepest stacks, in bytes: the CPU's %u of 256", extent.cpu_stack);
    if (extent.has_c_stack)
        fprintf(stream, ", C's %u", extent.c_stack);
    if (extent.has_c_stack && extent.c_stack_size)
        fprintf(stream, " of %u", extent.c_stack_size);
    fputc('\n', stream);
}

void check_print(FILE *stream, const struct hazard_check *check)
{
    const char *why_void = check_why_void(check);
    findings_print_list(stream, &check->findings, check->symbols);
    if (why_void) {
        fprintf(stream, "nothing was checked but crashes: %s\n", why_void);
        return;
    }
    check_print_extent(stream, check);
    findings_print_total(stream, &check->findings, check->memory.operations);
}

static json_t *number_if(bool is_known, unsigned number)
{
    return is_known ? json_integer(number) : json_null();
}

json_t *check_extent_json(const struct hazard_check *check)
{
    struct check_extent extent = hazard_check_extent(check);
    json_t *checked = json_array(), *ignored = json_array();
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (is_checked(check, groups[i]))
            json_array_append_new(checked, json_string(groups[i]));
    for (size_t i = 0; i < check->ignored.count; i++)
        json_array_append_new(ignored, json_safe_text(check->ignored.items[i].text));
    return json_pack("{sb so so sf sI so sb so so}", "passed", check_has_passed(check), "groups",
                     checked, "ignored", ignored, "seconds", seconds_checked(check), "operations",
                     (json_int_t)extent.operations, "instructions",
                     number_if(extent.is_whole, extent.instructions), "segments",
                     extent.knows_layout, "cpu_stack", number_if(extent.is_whole, extent.cpu_stack),
                     "c_stack", number_if(extent.has_c_stack, extent.c_stack));
}
