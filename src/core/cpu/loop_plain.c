#define LOOP_NAME  cpu_loop_plain
#define LOOP_HOOKS NO_HOOKS
#include "core/cpu/loop.h"
