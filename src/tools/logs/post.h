/* What an owner posts: several logs in one text, which reads as they did apart. */
#ifndef LOGS_POST_H
#define LOGS_POST_H

#include "tools/logs/reader.h"

#include <stdio.h>

/* Copies a log to the stream as safe text. `console` names the model, or is NULL. */
void post_add_log(FILE *stream, struct line_reader *lines, const char *name, const char *console,
                  bool decimal);

#endif
