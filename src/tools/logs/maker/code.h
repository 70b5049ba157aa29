/* The machine code of a run of acts, and the script that prints them afterwards. */
#ifndef LOGS_MAKER_CODE_H
#define LOGS_MAKER_CODE_H

#include "tools/logs/maker/image.h"
#include "tools/logs/maker/schedule.h"

/* The screen compares each read with the value and the mask of its origin. `name` is the case's.
 * False if the image is full. */
bool code_add_case(struct replay_image *image, const struct schedule *schedule, const char *name);

#endif
