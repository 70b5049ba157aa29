/* Compares what a cart prints over ComLynx here with what it printed on a console. */
#ifndef LOGS_CART_REPLAY_H
#define LOGS_CART_REPLAY_H

#include "tools/logs/replay.h"

struct cart_replay_options {
    struct replay_options common;
    uint64_t patience; /* the longest wait for a line, in ticks */
    bool partial;      /* a log may end before the cart's output does */
};

struct cart_replay;

/* The functions are those of replay.h. The console is reset for each run, and its EEPROM wiped. */
struct cart_replay *cart_replay_new(ml_lynx *lynx, const struct cart_replay_options *options,
                                    const struct log_listener *listener);
void cart_replay_free(struct cart_replay *replay);
void cart_replay_log(struct cart_replay *replay, struct line_reader *lines, const char *file);
void cart_replay_add_fault(struct cart_replay *replay, const struct log_remark *fault);
const struct log_summary *cart_replay_conclude(struct cart_replay *replay);

#endif
