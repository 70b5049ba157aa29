/* Replays one chip's cases under every combination of its assumptions, in bounded memory. */
#ifndef LOGS_FIT_H
#define LOGS_FIT_H

#include "tools/logs/summary.h"

struct fit;

/* Assumptions that `settings` names are held at that value. `settings` must outlive the fit. */
struct fit *fit_new(const struct chip *chip, const struct settings *settings);
void fit_free(struct fit *fit);
/* The first must be a whole case, or the start of one. The chip has accepted every step. */
void fit_case(struct fit *fit, const struct log_case *taken);
/* Tells the listener of the mismatches that the best combination leaves. */
void fit_conclude(struct fit *fit, const struct log_listener *listener,
                  struct fit_verdict *verdict);

#endif
