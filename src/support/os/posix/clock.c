#include "support/os/clock.h"

#include <sched.h>
#include <time.h>
#include <unistd.h>

static const double NANOSECONDS = 1e9;

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOSECONDS;
}

void clock_sleep(double seconds)
{
    if (seconds <= 0)
        return;
    struct timespec length = {.tv_sec = (time_t)seconds};
    length.tv_nsec = (long)((seconds - (double)length.tv_sec) * NANOSECONDS);
    nanosleep(&length, NULL);
}

unsigned processor_count(void)
{
#if defined __linux__ && defined CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (unsigned)count : 1;
}
