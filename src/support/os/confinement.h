/* Limits on files, for when another program names them. file.h asks before it opens any file, so
 * they hold for every command and option. Reading is not limited to a folder. */
#ifndef OS_CONFINEMENT_H
#define OS_CONFINEMENT_H

#include <mathland/lynx.h>

/* From now on, files are written only under the current folder, wherever links lead; and devices,
 * pipes and the standard streams are neither read nor written by name. */
bool confinement_begin(ml_error *error);

bool confinement_allows_reading(const char *path, ml_error *error);
bool confinement_allows_writing(const char *path, ml_error *error);

#endif
