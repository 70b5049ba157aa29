/* Choosing among the hazards by name, and setting some aside. */
#ifndef CHECK_SELECTION_H
#define CHECK_SELECTION_H

#include "tools/check/hazards.h"

/* The hazards of a group, or the one of that name. 0, with the error, if there is none. */
hazard_set hazards_named(const char *name, ml_error *error);
hazard_set hazards_of_group(const char *group);
/* What it takes to find them. */
enum check_depth depth_for(hazard_set hazards);

struct ignored {
    const char *text; /* as given */
    hazard_set hazards;
    enum { ANYWHERE, AT_ADDRESS, AT_LINE, IN_FUNCTION } reach;
    struct code_place place;
};

/* Reads NAME[@PLACE]. The text must outlive the result. */
bool ignored_parse(const char *text, const struct symbols *symbols, struct ignored *ignored,
                   ml_error *error);
bool ignored_covers(const struct ignored *ignored, const struct symbols *symbols,
                    struct code_place place);

#endif
