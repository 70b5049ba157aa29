#include "apps/cli/rig.h"

#include "core/base/error.h"
#include "program/symbols/address.h"
#include "support/os/file.h"
#include "support/text/message.h"
#include "support/text/number.h"
#include "tools/check/selection.h"

static bool read_limits(struct rig *rig, const struct arguments *arguments, ml_error *error)
{
    struct run_plan *plan = &rig->plan;
    const char *seconds = option_value(arguments, "--seconds");
    const char *frames = option_value(arguments, "--frames");
    if (seconds && !parse_seconds(seconds, &plan->ticks, error))
        return file_blame(error, "--seconds");
    if (frames && !parse_decimal(frames, UINT32_MAX, &plan->frames, error))
        return file_blame(error, "--frames");
    if ((seconds && !plan->ticks) || (frames && !plan->frames))
        return error_set(error, "%s must be more than 0",
                         seconds && !plan->ticks ? "--seconds" : "--frames");

    plan->has_address = option_given(arguments, "--until");
    rig->has_stop = seconds || frames || plan->has_address;
    if (!seconds && !frames) {
        plan->ticks = (uint64_t)ML_TICKS_PER_SECOND *
                      (plan->has_address ? RIG_PATIENT_SECONDS : RIG_USUAL_SECONDS);
        plan->finishes_input = true;
    }
    return true;
}

static bool add_console(struct rig *rig, const char *cart, struct session_options options,
                        ml_error *error)
{
    if (rig->count == COUNT_OF(rig->sessions))
        return error_set(error, "--link: a cable takes at most %zu consoles", rig->count);
    for (size_t i = 0; i < rig->count; i++)
        if (file_is_same(cart, rig->sessions[i]->path))
            options.twin = (unsigned)rig->count + 1;
    if (rig->count)
        options.symbols = NULL;
    rig->sessions[rig->count] = session_open(cart, &options, error);
    if (!rig->sessions[rig->count])
        return false;
    if (rig->count)
        guard_add_all(rig->sessions[0]->files, rig->sessions[rig->count]->files);
    rig->count++;
    return true;
}

static bool load_states(const struct rig *rig, const struct arguments *arguments, ml_error *error)
{
    size_t position = 0, i = 0;
    for (const char *path; (path = option_next(arguments, "--load-state", &position)); i++) {
        if (i == rig->count)
            return error_set(error, "--load-state is given more often than there are consoles");
        if (!session_load_state(rig->sessions[i], path, error))
            return false;
    }
    return true;
}

static bool join_consoles(struct rig *rig, ml_error *error)
{
    if (rig->count == 1)
        return true;
    rig->plan.cable = ml_cable_new();
    if (!rig->plan.cable)
        return error_set(error, "out of memory");
    for (size_t i = 0; i < rig->count; i++)
        if (!ml_cable_attach(rig->plan.cable, rig->sessions[i]->lynx, error))
            return file_blame(error, "--link");
    return true;
}

static bool add_consoles(struct rig *rig, const struct arguments *arguments, const char *cart,
                         bool keeps_saves, ml_error *error)
{
    for (size_t links = 0, saves = 0; cart; cart = option_next(arguments, "--link", &links)) {
        struct session_options options = option_session(arguments);
        options.save = option_next(arguments, "--save", &saves);
        /* A run that was sent to another save keeps away from all the usual ones. */
        options.without_save |=
            !options.save && (!keeps_saves || option_given(arguments, "--save"));
        if (options.without_save && keeps_saves && option_given(arguments, "--save"))
            tell_user("console %zu keeps no save; give --save once for each console",
                      rig->count + 1);
        if (!add_console(rig, cart, options, error))
            return false;
    }
    rig->lynx = rig->sessions[0]->lynx;
    rig->plan.sessions = rig->sessions;
    rig->plan.count = rig->count;
    return true;
}

static bool open_script(struct rig *rig, const char *path, ml_error *error)
{
    rig->script = input_script_open(path, rig->sessions, rig->count, error);
    if (!rig->script)
        return false;
    rig->input = input_player_start(rig->script, rig->lynx);
    rig->plan.input = &rig->input;
    if (rig->script->has_end && !rig->has_stop) {
        rig->plan.ticks = 1; /* as soon as the script allows */
        rig->has_stop = true;
    }
    return true;
}

static bool start_checks(struct rig *rig, const struct arguments *arguments, ml_error *error)
{
    for (size_t i = 0; i < rig->count; i++) {
        rig->checks[i] = hazard_check_new(rig->sessions[i]->lynx, NULL, NULL);
        hazard_check_use_symbols(rig->checks[i], rig->sessions[i]->symbols);
        hazard_check_set_depth(rig->checks[i], CHECK_CRASHES);
    }
    if (!option_given(arguments, "--check"))
        return !option_given(arguments, "--ignore") ||
               error_set(error, "--ignore: nothing is checked; add --check");
    rig->check = rig->checks[0];
    size_t position = 0;
    for (const char *text; (text = option_next(arguments, "--ignore", &position));) {
        struct ignored ignored;
        if (!ignored_parse(text, rig->sessions[0]->symbols, &ignored, error))
            return file_blame(error, "--ignore");
        hazard_check_ignore(rig->check, &ignored);
    }
    hazard_check_run_all(rig->check);
    return true;
}

bool rig_open(struct rig *rig, const struct arguments *arguments, const char *cart,
              bool keeps_saves, ml_error *error)
{
    *rig = (struct rig){0};
    const char *script = option_value(arguments, "--input");
    if (!read_limits(rig, arguments, error) ||
        !add_consoles(rig, arguments, cart, keeps_saves, error) ||
        !load_states(rig, arguments, error) || (script && !open_script(rig, script, error)) ||
        !join_consoles(rig, error) || !start_checks(rig, arguments, error))
        return false;

    struct run_plan *plan = &rig->plan;
    if (plan->has_address && !parse_code_place(option_value(arguments, "--until"),
                                               rig->sessions[0]->symbols, &plan->place, error))
        return file_blame(error, "--until");
    return check_files(arguments, rig->sessions[0]->files, error);
}

bool rig_close(struct rig *rig)
{
    input_script_free(rig->script);
    if (rig->plan.cable)
        ml_cable_free(rig->plan.cable);
    bool saved = true;
    for (size_t i = 0; i < rig->count; i++) {
        hazard_check_free(rig->checks[i]);
        saved &= session_close(rig->sessions[i]);
    }
    return saved;
}

bool rig_has_crashed(const struct rig *rig)
{
    for (size_t i = 0; i < rig->count; i++)
        if (hazard_check_crash(rig->checks[i]))
            return true;
    return false;
}

void rig_on_serial(const struct rig *rig, ml_byte_handler *handler, void *context)
{
    for (size_t i = 0; i < rig->count; i++)
        ml_lynx_on_serial(rig->sessions[i]->lynx, handler, context);
}
