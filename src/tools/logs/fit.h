/* Replays one chip's cases under every combination of its assumptions, in constant memory. */
#ifndef LOGS_FIT_H
#define LOGS_FIT_H

#include "tools/logs/step.h"
#include "tools/logs/verdict.h"

struct fit;

/* Assumptions that `settings` names are held at that value. `settings` must outlive the fit. */
struct fit *fit_new(const struct chip *chip, const struct settings *settings);
void fit_free(struct fit *fit);
/* The first step must start a case. */
void fit_step(struct fit *fit, const char *file, const struct log_step *step);
void fit_conclude(struct fit *fit, struct fit_verdict *verdict);

#endif
