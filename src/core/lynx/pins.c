/* The host's side of the cart, the I/O pins, the parallel port and the Howie address. */
#include "core/cart/warnings.h"
#include "core/lynx/console.h"

uint8_t *ml_lynx_saved_memory(ml_lynx *lynx, size_t *size)
{
    if (lynx)
        return slot_saved_memory(&lynx->machine.slot, lynx->cart, size);
    if (size)
        *size = 0;
    return NULL;
}

bool ml_lynx_warning(const ml_lynx *lynx, unsigned index, ml_warning *warning)
{
    return lynx && warning &&
           cart_warning(lynx->cart, &lynx->machine.slot, lynx->machine.model, index, warning);
}

void ml_lynx_set_pin(ml_lynx *lynx, ml_pin pin, bool level)
{
    if (!lynx)
        return;
    struct machine *m = &lynx->machine;
    switch (pin) {
    case ML_PIN_EXTERNAL_POWER:
        m->mikey.port.external_power = level;
        break;
    case ML_PIN_AUDIN:
        m->mikey.port.audin_idle = level;
        console_drive_cart_pins(lynx);
        break;
    case ML_PIN_NMI:
        m->nmi_pending |= level && !m->nmi_line;
        m->nmi_line = level;
        cpu_end_run(&lynx->bus);
        break;
    case ML_PIN_PARALLEL_BUSY:
        m->suzy.parallel.busy = level;
        break;
    case ML_PIN_COMLYNX_PLUG:
        m->mikey.port.host_plugged = level;
        break;
    default:
        break;
    }
}

bool ml_lynx_pin(const ml_lynx *lynx, ml_pin pin)
{
    if (!lynx)
        return false;
    const struct machine *m = &lynx->machine;
    switch (pin) {
    case ML_PIN_EXTERNAL_POWER:
        return m->mikey.port.external_power;
    case ML_PIN_AUDIN:
        return m->mikey.port.audin_idle;
    case ML_PIN_NMI:
        return m->nmi_line;
    case ML_PIN_PARALLEL_BUSY:
        return m->suzy.parallel.busy;
    case ML_PIN_PAPER_OUT:
        return m->suzy.parallel.paper_out;
    case ML_PIN_POWER:
        return m->mikey.port.sysctl1 & SYSCTL1_POWER;
    case ML_PIN_COMLYNX_PLUG:
        return m->mikey.port.host_plugged || m->mikey.port.cable_plugged;
    default:
        return false;
    }
}

bool ml_lynx_parallel_send(ml_lynx *lynx, uint8_t byte)
{
    return lynx && parallel_deliver(&lynx->machine.suzy.parallel, byte);
}

bool ml_lynx_parallel_receive(ml_lynx *lynx, uint8_t *byte)
{
    return lynx && byte && parallel_accept(&lynx->machine.suzy.parallel, byte);
}

void ml_lynx_on_howie(ml_lynx *lynx, ml_byte_handler *handler, void *context)
{
    if (lynx)
        lynx->howie = (struct byte_listener){handler, context};
}

void ml_lynx_set_howie_reply(ml_lynx *lynx, uint8_t reply)
{
    if (lynx)
        lynx->machine.howie_reply = reply;
}
