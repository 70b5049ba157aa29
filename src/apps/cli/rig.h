/* What `run` and `test` set up from their shared options: one console or several on a cable, their
 * input script, and when to stop. */
#ifndef CLI_RIG_H
#define CLI_RIG_H

#include "apps/cli/command.h"
#include "tools/check/hazards.h"
#include "tools/run/runner.h"

enum { RIG_USUAL_SECONDS = 10, RIG_PATIENT_SECONDS = 300 };

struct rig {
    struct session *sessions[INPUT_MOST_CONSOLES];
    size_t count;
    ml_lynx *lynx; /* the first session's */
    /* Each looks for a crash, and with --check the first looks for hazards. */
    struct hazard_check *checks[INPUT_MOST_CONSOLES];
    struct hazard_check *check; /* the first, with --check; or NULL */
    struct input_script *script;
    struct input_player input;
    struct run_plan plan;
    bool has_stop; /* --seconds, --frames or --until was given */
};

/* Without a stop option, `plan` runs for RIG_USUAL_SECONDS, or to the end of a longer input
 * script. With --until alone it gives up after RIG_PATIENT_SECONDS. A console without
 * --save uses the save beside its cart only if `keeps_saves`. The files of the command line have
 * been checked, and are in the first session's guard. The rig must not move; close it either way.
 */
bool rig_open(struct rig *rig, const struct arguments *arguments, const char *cart,
              bool keeps_saves, ml_error *error);
/* False if an EEPROM could not be saved, which the user has been told. */
bool rig_close(struct rig *rig);

/* Whether any of its consoles has. */
bool rig_has_crashed(const struct rig *rig);

/* The handler hears every console, as a listener on the wire does. */
void rig_on_serial(const struct rig *rig, ml_byte_handler *handler, void *context);

static inline double seconds_of(uint64_t ticks)
{
    return (double)ticks / ML_TICKS_PER_SECOND;
}

#endif
