/* `make bench`: what the check costs, as multiples of a run without it. */
#include "core/base/compiler.h"
#include "support/os/file.h"
#include "tools/check/hazards.h"
#include "tools/session/session.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 5, BOOT_SECONDS = 1, SECONDS = 10, UNCHECKED = -1 };

static void run_to(ml_lynx *lynx, unsigned seconds)
{
    while (ml_lynx_ticks(lynx) < (uint64_t)seconds * ML_TICKS_PER_SECOND)
        ml_lynx_run_frame(lynx);
}

static double time_run(const char *path, int depth)
{
    ml_error error;
    struct session *session =
        session_open(path, &(struct session_options){.without_save = true}, &error);
    if (!session) {
        fprintf(stderr, "bench: %s\n", error.message);
        exit(2);
    }
    struct hazard_check *check = NULL;
    if (depth != UNCHECKED) {
        check = hazard_check_new(session->lynx, NULL, NULL);
        hazard_check_use_symbols(check, session->symbols);
        hazard_check_set_depth(check, (enum check_depth)depth);
    }
    run_to(session->lynx, BOOT_SECONDS);
    clock_t began = clock();
    run_to(session->lynx, BOOT_SECONDS + SECONDS);
    double taken = (double)(clock() - began);
    hazard_check_free(check);
    session_close(session);
    return taken;
}

int main(int argc, char **argv)
{
    static const int depths[] = {UNCHECKED, CHECK_CRASHES, CHECK_MATH, CHECK_ALL};
    printf("\nThe check, in multiples of a plain run\n%-20s crashes    math     all\n", "");
    for (int i = 1; i < argc; i++) {
        double best[COUNT_OF(depths)] = {INFINITY, INFINITY, INFINITY, INFINITY};
        for (unsigned round = 0; round < ROUNDS; round++)
            for (size_t n = 0; n < COUNT_OF(depths); n++)
                best[n] = fmin(best[n], time_run(argv[i], depths[n]));
        printf("%-20s%8.2f%8.2f%8.2f\n", path_base(argv[i]), best[1] / best[0], best[2] / best[0],
               best[3] / best[0]);
    }
    return EXIT_SUCCESS;
}
