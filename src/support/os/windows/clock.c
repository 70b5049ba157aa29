#include "support/os/clock.h"

#include "support/os/windows/win32.h"

double clock_seconds(void)
{
    LARGE_INTEGER count, rate;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&rate);
    return (double)count.QuadPart / (double)rate.QuadPart;
}

void clock_sleep(double seconds)
{
    if (seconds > 0)
        Sleep((DWORD)(seconds * 1000 + 1));
}

unsigned processor_count(void)
{
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}
