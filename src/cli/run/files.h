/* The files that `run` writes. */
#ifndef CLI_RUN_FILES_H
#define CLI_RUN_FILES_H

#include "cli/rig.h"

/* Refuses, before the run, an output that cannot be written or that would replace an input or
 * another output. Says whether one of them is standard output. */
bool run_files_check(const struct arguments *arguments, const struct rig *rig, bool *uses_stdout,
                     ml_error *error);
/* Writes the screenshots and states. One failure, which the user is told, does not stop the rest.
 */
bool run_files_write(const struct arguments *arguments, const struct rig *rig);

#endif
