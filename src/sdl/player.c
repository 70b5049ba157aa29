#include "sdl/player.h"

#include "os/clock.h"
#include "os/file.h"
#include "os/memory.h"
#include "sdl/rewind.h"
#include "sdl/viewer_private.h"

#include <stdlib.h>

enum { FAST_FORWARD_SPEED = 4, REWIND_BUDGET = 64 * MIB, NO_DESCRIPTOR = -1 };

static const double REWIND_STEP_SECONDS = 1.0 / 60;
/* How often the EEPROM is saved and the cart's file is looked at. */
static const double CHORE_SECONDS = 0.25;

struct player {
    struct play_plan plan;
    struct session *session;
    char *name; /* the cart's, as the user gave it */
    struct viewer *viewer;
    struct rewind *rewind;

    bool paused;
    unsigned slot;
    uint64_t frames;
    double chores_due;
    bool cart_was_changed, save_failing;
};

/* Follows a new console, or a jump in the old one's time. */
static void resume(struct player *player)
{
    player->viewer->session = player->session;
    viewer_attach(player->viewer);
}

static void forget_past(struct player *player)
{
    rewind_free(player->rewind);
    player->rewind = rewind_new(player->session->lynx, REWIND_BUDGET);
}

static void run_frame(struct player *player)
{
    ml_lynx *lynx = player->session->lynx;
    rewind_record(player->rewind, lynx);
    ml_lynx_set_buttons(lynx, viewer_buttons(player->viewer));
    ml_lynx_run_frame(lynx);
    player->frames++;
}

/* States */

static char *slot_path(const struct player *player)
{
    char *extension = allocate_text(".state%u", player->slot);
    char *path = path_with_extension(player->name, extension);
    free(extension);
    return path;
}

static void use_slot(struct player *player, enum action action)
{
    struct viewer *viewer = player->viewer;
    char *path = slot_path(player);
    ml_error error;
    if (action == ACTION_SAVE_STATE) {
        if (session_save_state(player->session, path, &error))
            viewer_notify(viewer, "Saved slot %u", player->slot);
        else
            viewer_complain(viewer, &error);
    } else if (!file_exists(path)) {
        viewer_notify(viewer, "Slot %u is empty", player->slot);
    } else if (action == ACTION_SLOT) {
        viewer_notify(viewer, "Slot %u holds a state", player->slot);
    } else if (session_load_state(player->session, path, &error)) {
        resume(player);
        viewer_notify(viewer, "Loaded slot %u", player->slot);
    } else {
        viewer_complain(viewer, &error);
    }
    free(path);
}

/* Carts */

static void start_cart(struct player *player, const char *verb)
{
    forget_past(player);
    resume(player);
    viewer_notify(player->viewer, "%s %s", verb, path_base(player->session->path));
}

static void reload_cart(struct player *player)
{
    ml_error error;
    viewer_detach(player->viewer);
    if (session_reload(player->session, &error)) {
        start_cart(player, "Reloaded");
    } else {
        resume(player);
        viewer_complain(player->viewer, &error);
    }
}

static void open_cart(struct player *player, const char *path)
{
    /* These three described the first cart. */
    struct session_options options = player->plan.options;
    options.symbols = options.rotate = options.eeprom = NULL;

    /* Save first: the new cart may be the old one. */
    ml_error error;
    struct session *session =
        session_save_eeprom(player->session, &error) ? session_open(path, &options, &error) : NULL;
    if (!session) {
        viewer_complain(player->viewer, &error);
        return;
    }
    viewer_detach(player->viewer);
    session_close(player->session);
    player->session = session;
    free(player->name);
    player->name = allocate_text("%s", path);
    player->paused = false;
    start_cart(player, "Opened");
    if (player->viewer->rotation != ml_cart_rotation(session->cart))
        viewer_rotate(player->viewer, ml_cart_rotation(session->cart));
}

static void do_chores(struct player *player)
{
    if (clock_seconds() < player->chores_due)
        return;
    player->chores_due = clock_seconds() + CHORE_SECONDS;

    ml_error error;
    bool saved = session_save_eeprom(player->session, &error);
    if (!saved && !player->save_failing)
        viewer_complain(player->viewer, &error);
    player->save_failing = !saved;

    /* Waiting one round lets the linker finish the cart and its symbols. */
    bool changed = session_cart_changed(player->session);
    if (changed && player->cart_was_changed)
        reload_cart(player);
    player->cart_was_changed = changed && !player->cart_was_changed;
}

/* Playing */

static void advance(struct player *player)
{
    if (player->paused) {
        run_frame(player);
        viewer_pass_silently(player->viewer, 0);
    }
    player->paused = true;
}

static void perform(void *context, const struct request *request)
{
    struct player *player = context;
    switch (request->action) {
    case ACTION_PAUSE:
        player->paused = !player->paused;
        break;
    case ACTION_ADVANCE:
        advance(player);
        break;
    case ACTION_RESET:
        ml_lynx_reset(player->session->lynx);
        resume(player);
        viewer_notify(player->viewer, "Reset");
        break;
    case ACTION_SLOT:
        player->slot = request->slot;
        use_slot(player, request->action);
        break;
    case ACTION_SAVE_STATE:
    case ACTION_LOAD_STATE:
        use_slot(player, request->action);
        break;
    case ACTION_OPEN:
        open_cart(player, request->path);
        break;
    default: /* the rest act while they are held */
        break;
    }
}

static void step_back(struct player *player)
{
    bool moved = rewind_step(player->rewind, player->session->lynx);
    if (moved)
        resume(player);
    viewer_set_status(player->viewer, moved ? "Rewinding" : "Rewound as far as possible");
    viewer_pass_silently(player->viewer, REWIND_STEP_SECONDS);
    viewer_keep_time(player->viewer);
}

static void step_forward(struct player *player)
{
    bool fast = viewer_holds(player->viewer, ACTION_FAST_FORWARD);
    run_frame(player);
    bool powered = ml_lynx_pin(player->session->lynx, ML_PIN_POWER);
    viewer_set_status(player->viewer, fast      ? "Fast-forward"
                                      : powered ? ""
                                                : "The cart has asked to be switched off");
    viewer_pass(player->viewer, fast ? FAST_FORWARD_SPEED : 1);
    viewer_keep_time(player->viewer);
}

bool player_step(struct player *player)
{
    struct viewer *viewer = player->viewer;
    do_chores(player);
    if (viewer_holds(viewer, ACTION_REWIND)) {
        step_back(player);
    } else if (player->paused || viewer->with_help) {
        viewer_set_status(viewer, "Paused");
        viewer_idle(viewer, NO_DESCRIPTOR);
    } else {
        step_forward(player);
    }
    return !viewer->closed && (!player->plan.frames || player->frames < player->plan.frames);
}

static bool start(struct player *player, ml_error *error)
{
    const struct play_plan *plan = &player->plan;
    player->session = session_open(plan->path, &plan->options, error);
    if (!player->session ||
        (plan->state && !session_load_state(player->session, plan->state, error)))
        return false;
    struct viewer *viewer = player->viewer =
        viewer_open_scaled(player->session, plan->scale, plan->with_panel, error);
    if (!viewer)
        return false;
    viewer->handler = perform;
    viewer->context = player;
    viewer->speaker.muted = plan->muted;
    if (plan->full_screen)
        viewer_set_full_screen(viewer, true);
    forget_past(player);
    return true;
}

struct player *player_open(const struct play_plan *plan, ml_error *error)
{
    struct player *player = allocate(1, sizeof *player);
    *player = (struct player){.plan = *plan, .name = allocate_text("%s", plan->path), .slot = 1};
    if (start(player, error))
        return player;
    player_close(player);
    return NULL;
}

bool player_close(struct player *player)
{
    viewer_close(player->viewer);
    bool saved = session_close(player->session);
    rewind_free(player->rewind);
    free(player->name);
    free(player);
    return saved;
}
