#define LOOP_NAME  cpu_loop_full
#define LOOP_HOOKS ALL_HOOKS
#include "core/cpu/loop.h"
