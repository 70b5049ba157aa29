/* What `bus` shares with `compare`. */
#ifndef CLI_BUS_H
#define CLI_BUS_H

#include "apps/cli/command.h"
#include "tools/captures/capture.h"

#define CHANNEL_OPTION                                                                             \
    {                                                                                              \
        .name = "--channel", .value = "NAME=SIGNAL",                                               \
        .help = "say which of a capture's signals is RAS, CAS or one of A0 to A7", .repeats = true \
    }

/* Opens the first operand, or tells the user and gives NULL. */
struct bus_capture *open_capture(const struct arguments *arguments);

#endif
