/* `mathland calc`: for each chip, a function that prints its answer. */
#ifndef CLI_CALC_CALC_H
#define CLI_CALC_CALC_H

#include "tools/calc/calc.h"

struct calc_style {
    bool steps, json;
};

bool show_suzy(const struct calc_request *request, struct calc_style style, ml_error *error);
bool show_snes(const struct calc_request *request, struct calc_style style, ml_error *error);
bool show_sh3(const struct calc_request *request, struct calc_style style, ml_error *error);

#endif
