#include "apps/cli/run/run.h"

#include "core/lynx/inspect.h"
#include "program/symbols/symbols.h"
#include "support/text/json.h"
#include "support/text/message.h"
#include "tools/check/check_report.h"
#include "tools/check/finding_print.h"
#include <inttypes.h>

static const char *const end_names[] = {
    [RUN_TIME_UP] = "seconds", [RUN_FRAMES_DONE] = "frames",      [RUN_ARRIVED] = "until",
    [RUN_STOPPED] = "error",   [RUN_INTERRUPTED] = "interrupted",
};

static json_t *dumps_json(const struct run *run)
{
    json_t *dumps = json_array();
    for (size_t i = 0; i < run->dump_count; i++) {
        const struct memory_range *range = &run->dumps[i];
        uint8_t *bytes = range_read(range, run->rig.lynx);
        json_t *values = json_array();
        for (size_t at = 0; at < range->length; at++)
            json_array_append_new(values, json_integer(bytes[at]));
        free(bytes);
        json_array_append_new(dumps,
                              json_pack("{si so}", "address", range->address, "bytes", values));
    }
    return dumps;
}

static json_t *findings_of(const struct rig *rig, size_t console, enum finding_weight weight)
{
    return findings_json(hazard_check_findings(rig->checks[console]), weight,
                         rig->sessions[console]->symbols);
}

static void add_findings(json_t *report, const struct rig *rig)
{
    json_t *crashes = json_array();
    for (size_t i = 0; i < rig->count; i++) {
        json_t *found = findings_of(rig, i, FINDING_CRASH);
        json_object_set_new(json_array_get(found, 0), "console", json_integer((json_int_t)i + 1));
        json_array_extend(crashes, found);
        json_decref(found);
    }
    json_object_set_new(report, "crashes", crashes);
    if (rig->check)
        json_object_update_new(report, json_pack("{so so so}", "hazards",
                                                 findings_of(rig, 0, FINDING_HAZARD), "notes",
                                                 findings_of(rig, 0, FINDING_NOTE), "check",
                                                 check_extent_json(rig->check)));
}

static void print_json(struct run *run)
{
    const struct session *session = run->rig.sessions[0];
    const struct cpu *cpu = &inspect_machine(session->lynx)->cpu;
    json_t *report = json_pack(
        "{so ss sI sI sf si so sI so so}", "cart", json_safe_text(session->path), "stop",
        end_names[run->end], "ticks", (json_int_t)cpu->now, "frames",
        (json_int_t)ml_lynx_frames(session->lynx), "seconds", seconds_of(cpu->now), "pc", cpu->pc,
        "serial", cart_text_json(&run->serial), "serial_bytes", (json_int_t)run->serial.count,
        "debug_text", cart_text_json(&run->debug_text), "dumps", dumps_json(run));
    add_findings(report, &run->rig);
    if (option_given(run->arguments, "--profile"))
        json_object_set_new(report, "profile", profile_json(&run->profiling.profile));
    json_print_line(report);
}

static void print_text(struct run *run)
{
    const struct session *session = run->rig.sessions[0];
    bool profiles = option_given(run->arguments, "--profile");
    if (run->dump_count || run->rig.check || profiles)
        cart_text_end_line(&run->serial);
    for (size_t i = 0; i < run->dump_count; i++)
        range_print(run->results, &run->dumps[i], session->lynx);
    if (run->rig.check)
        check_print(run->results, run->rig.check);
    if (profiles)
        profiling_print(run->results, &run->profiling.profile);
}

static bool missed_address(const struct run *run)
{
    return run->rig.plan.has_address && (run->end == RUN_TIME_UP || run->end == RUN_FRAMES_DONE);
}

/* Speaks only when the command line does not already say where the run ended. */
static void explain_end(const struct run *run)
{
    const struct session *session = run->rig.sessions[0];
    const struct cpu *cpu = &inspect_machine(session->lynx)->cpu;
    const char *until = option_value(run->arguments, "--until");
    char place[SYMBOL_PLACE_SIZE];
    symbols_place(session->symbols, cpu->pc, place, sizeof place);
    if (missed_address(run) && hazard_check_crash(run->rig.checks[0]))
        tell_user("%s was not reached, because the program crashed", until);
    else if (missed_address(run))
        tell_user("%s was not reached: after %g s the program is at $%04X%s%s; check the address, "
                  "or allow more time with --seconds",
                  until, seconds_of(cpu->now), cpu->pc, *place ? " " : "", place);
    else if (!run->results)
        return;
    else if (run->end == RUN_ARRIVED)
        tell_user("reached %s at tick %" PRIu64 " (%g s)", until, cpu->now, seconds_of(cpu->now));
    else if (run->end == RUN_TIME_UP && !run->rig.has_stop)
        tell_user("stopped at %g s; --seconds, --frames or --until sets another end",
                  seconds_of(cpu->now));
}

static void warn_of_absent_overlays(const struct run *run)
{
    const struct symbols *symbols = run->rig.sessions[0]->symbols;
    for (size_t i = 0; i < run->dump_count; i++)
        if (!symbols_overlay_is_loaded(symbols, run->dumps[i].overlay))
            tell_user(
                "--dump: the overlay %s is not in memory, so the bytes at $%04X are not its own",
                symbols_overlay_name(symbols, run->dumps[i].overlay), run->dumps[i].address);
}

/* The check's own report has the first console's. */
static void warn_of_crashes(const struct run *run)
{
    const struct rig *rig = &run->rig;
    for (size_t i = 0; i < rig->count; i++) {
        const struct finding *crash = hazard_check_crash(rig->checks[i]);
        if (!crash || (rig->checks[i] == rig->check && run->results))
            continue;
        if (rig->count == 1)
            tell_user("the program crashed after %g s", seconds_of(crash->time));
        else
            tell_user("console %zu crashed after %g s", i + 1, seconds_of(crash->time));
        finding_print(stderr, crash, rig->sessions[i]->symbols);
    }
}

enum status run_report(struct run *run)
{
    if (run->results)
        print_text(run);
    else
        print_json(run);
    warn_of_absent_overlays(run);
    warn_of_crashes(run);
    explain_end(run);
    bool fails_check =
        run->rig.check && (rig_has_crashed(&run->rig) || !check_has_passed(run->rig.check));
    return fails_check || missed_address(run) ? STATUS_FAILED : STATUS_OK;
}
