/* The output of work that was cut short, which must not take the place of a whole one. */
#ifndef CLI_PARTS_H
#define CLI_PARTS_H

#include "support/os/file.h"

/* Where to write in place of `path`, which the user is told: "a.part1.csv" for "a.csv". A device or
 * standard output stays. The caller frees the result. */
char *part_path(const char *path);
/* Makes the commit go there. */
void part_set_aside(struct file_writer *writer);
/* The same, but only if the commit would replace a file: for a recording, which is of use however
 * short it is. */
void part_spare_former(struct file_writer *writer);

#endif
