#define LOOP_NAME  cpu_loop_light
#define LOOP_HOOKS LIGHT_HOOKS
#include "core/cpu/loop.h"
