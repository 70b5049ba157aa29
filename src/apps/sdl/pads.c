#include "apps/sdl/pads.h"

#include "core/base/error.h"

#include <stdio.h>

/* Three eighths of the way: well outside a worn stick's drift, well inside its diagonals. */
enum { AXIS_THRESHOLD = 12288 };

void pads_start(void)
{
    /* Under the debugger the terminal has the focus. */
    sdl.SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
    sdl.InitSubSystem(SDL_INIT_GAMECONTROLLER); /* if it fails, no pad ever arrives */
}

static void close_pad(struct pads *pads, size_t place)
{
    sdl.GameControllerClose(pads->open[place]);
    pads->open[place] = NULL;
}

void pads_close(struct pads *pads)
{
    for (size_t i = 0; i < MOST_PADS; i++)
        if (pads->open[i])
            close_pad(pads, i);
}

static void add_pad(struct pads *pads, int device, char *news, size_t size)
{
    size_t place = 0;
    while (place < MOST_PADS && pads->open[place])
        place++;
    if (place == MOST_PADS) {
        snprintf(news, size, "Only %d pads can be used", MOST_PADS);
    } else if (!sdl.IsGameController(device)) {
        snprintf(news, size, "Unknown joystick: describe it in SDL_GAMECONTROLLERCONFIG");
    } else if ((pads->open[place] = sdl.GameControllerOpen(device))) {
        const char *name = sdl.GameControllerName(pads->open[place]);
        snprintf(news, size, "Pad connected: %s", name ? name : "no name");
    } else {
        snprintf(news, size, "Cannot open the pad: %s", sdl.GetError());
    }
}

/* Follows the event, and says whether it presses the binding. */
static bool presses(struct pads *pads, const SDL_Event *event, size_t control, unsigned index)
{
    const struct binding *binding = &pads->bindings->of[control].items[index];
    if (!binding->sign)
        return event->type == SDL_CONTROLLERBUTTONDOWN && event->cbutton.button == binding->code;
    if (event->type != SDL_CONTROLLERAXISMOTION || event->caxis.axis != binding->code)
        return false;
    bool leans = event->caxis.value * binding->sign > AXIS_THRESHOLD;
    bool leaned = pads->leaning[control] >> index & 1;
    pads->leaning[control] ^= (unsigned)(leans != leaned) << index;
    return leans && !leaned;
}

struct request pads_handle(struct pads *pads, const SDL_Event *event, char *news, size_t size)
{
    if (event->type == SDL_JOYDEVICEADDED)
        add_pad(pads, event->jdevice.which, news, size);
    if (event->type == SDL_JOYDEVICEREMOVED) {
        for (size_t i = 0; i < MOST_PADS; i++) {
            if (pads->open[i] && !sdl.GameControllerGetAttached(pads->open[i])) {
                close_pad(pads, i);
                snprintf(news, size, "Pad disconnected");
            }
        }
    }
    struct request request = {.action = ACTION_NONE};
    for (size_t control = 0; control < CONTROL_COUNT; control++)
        for (unsigned i = 0; i < pads->bindings->of[control].count; i++)
            if (presses(pads, event, control, i))
                request = control_request(control, i);
    return request;
}

static bool holds(SDL_GameController *pad, const struct binding *binding)
{
    if (!binding->sign)
        return sdl.GameControllerGetButton(pad, (SDL_GameControllerButton)binding->code);
    return sdl.GameControllerGetAxis(pad, (SDL_GameControllerAxis)binding->code) * binding->sign >
           AXIS_THRESHOLD;
}

struct held pads_held(const struct pads *pads)
{
    struct held held = {0};
    for (size_t pad = 0; pad < MOST_PADS; pad++)
        for (size_t control = 0; pads->open[pad] && control < CONTROL_COUNT; control++)
            for (unsigned i = 0; i < pads->bindings->of[control].count; i++)
                if (holds(pads->open[pad], &pads->bindings->of[control].items[i]))
                    held_add(&held, control);
    return held;
}

bool pad_parse(const char *name, struct binding *binding, ml_error *error)
{
    *binding = (struct binding){.code = sdl.GameControllerGetButtonFromString(name)};
    if (binding->code == SDL_CONTROLLER_BUTTON_INVALID) {
        binding->sign = *name == '-' ? -1 : 1;
        binding->code = sdl.GameControllerGetAxisFromString(name + (*name == '-' || *name == '+'));
    }
    return binding->code != SDL_CONTROLLER_AXIS_INVALID ||
           error_set(error,
                     "'%.40s' is not part of a pad; write names such as a, start, dpup, "
                     "leftshoulder, lefttrigger or -lefty, with commas between them",
                     name);
}
