#include "core/lynx/inspect.h"

#include "core/lynx/console.h"
#include <string.h>

_Static_assert(offsetof(struct ml_lynx, machine) == 0, "inspect_machine relies on this");

size_t inspect_machine_size(const ml_lynx *lynx)
{
    return offsetof(struct machine, slot) + slot_size(lynx->cart);
}

const ml_cart *inspect_cart(const ml_lynx *lynx)
{
    return lynx->cart;
}

uint16_t inspect_instruction_address(const ml_lynx *lynx)
{
    return lynx->bus.instruction_address;
}

void inspect_restore(ml_lynx *lynx, const struct machine *copy)
{
    memcpy(&lynx->machine, copy, inspect_machine_size(lynx));
    console_adopt_machine(lynx);
}

struct ml_suzy_math *inspect_edit_math(ml_lynx *lynx)
{
    return &lynx->machine.suzy.math;
}

void inspect_cancel_stop(ml_lynx *lynx)
{
    lynx->stop_requested = false;
}

void inspect_on_debug_port(ml_lynx *lynx, debug_port_handler *handler, void *context)
{
    lynx->debug_port = (struct write_listener){handler, context};
}

static void pass_on_alarm(void *context, uint16_t address)
{
    const ml_lynx *lynx = context;
    lynx->alarm.handler(lynx->alarm.context, ALARM_ODD_CODE, address);
}

void inspect_on_alarm(ml_lynx *lynx, alarm_handler *handler, void *context)
{
    lynx->alarm = (struct alarm_listener){handler, context};
    lynx->bus.alarm = handler ? pass_on_alarm : NULL;
}

struct cpu_leap inspect_last_leap(const ml_lynx *lynx)
{
    return lynx->bus.last_leap;
}

struct step_hook inspect_step_hook(const ml_lynx *lynx)
{
    return (struct step_hook){lynx->bus.steps, lynx->bus.step_context};
}

void inspect_on_steps(ml_lynx *lynx, cpu_step *const *steps, void *context)
{
    lynx->bus.steps = steps;
    lynx->bus.step_context = context;
}
