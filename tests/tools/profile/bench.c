/* `make bench`: what a profile costs beside a plain run, as the best of several interleaved rounds.
 */
#include "tools/profile/profiler.h"
#include "tools/session/session.h"
#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 5, SECONDS = 20 };

static double time_run(const char *path, bool profiles)
{
    ml_error error;
    struct session *session = session_open(path, &(struct session_options){0}, &error);
    if (!session) {
        fprintf(stderr, "bench: %s\n", error.message);
        exit(2);
    }
    clock_t began = clock();
    struct profile_plan plan = {.symbols = session->symbols};
    struct profiler *profiler = profiles ? profiler_new(session->lynx, &plan) : NULL;
    uint64_t end = (uint64_t)SECONDS * ML_TICKS_PER_SECOND;
    while (ml_lynx_ticks(session->lynx) < end)
        ml_lynx_run(session->lynx, end);
    if (profiler) {
        struct profile profile = profiler_finish(profiler);
        profile_free(&profile);
    }
    double ticks = (double)(clock() - began);
    session_close(session);
    return ticks;
}

int main(int argc, char **argv)
{
    puts("\nA profile's time, as a multiple of a plain run's");
    for (int i = 1; i < argc; i++) {
        double plain = INFINITY, profiled = INFINITY;
        for (unsigned round = 0; round < ROUNDS; round++) {
            plain = fmin(plain, time_run(argv[i], false));
            profiled = fmin(profiled, time_run(argv[i], true));
        }
        printf("%5.1f  %s\n", profiled / plain, argv[i]);
    }
    return EXIT_SUCCESS;
}
