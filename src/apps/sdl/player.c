#include "apps/sdl/player.h"

#include "apps/sdl/recording.h"
#include "apps/sdl/viewer_private.h"
#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/text/message.h"
#include "tools/check/finding_print.h"
#include "tools/history/rewind.h"
#include "tools/run/cart_lines.h"

#include <stdlib.h>

enum { NO_DESCRIPTOR = -1 };

static const double REWIND_STEP_SECONDS = 1.0 / 60;
/* How often the cart's file is looked at. */
static const double LOOK_SECONDS = 0.25;
static const char DEMO_CART[] = "demo";

struct player {
    struct play_plan plan;
    struct session *session; /* NULL until a cart is dropped, if none was named */
    char *name;              /* the cart's, as the user gave it */
    struct viewer *viewer;
    struct rewind *rewind;
    struct cart_lines *lines;
    struct button_recording recording;
    char early_warning[NOTICE_SIZE]; /* from before there was a window to show it in */

    bool paused;
    unsigned slot;
    uint64_t frames;
    double look_due;
    bool cart_was_changed;
};

static void warn(void *context, const char *message)
{
    struct player *player = context;
    tell_user("%s", message);
    if (player->viewer)
        viewer_show_complaint(player->viewer, message);
    else
        snprintf(player->early_warning, sizeof player->early_warning, "%s", message);
}

static void print_line(void *context, const char *line)
{
    (void)context;
    puts(line);
    fflush(stdout);
}

static void listen_to_cart(struct player *player, bool wanted)
{
    cart_lines_free(player->lines);
    player->lines = wanted ? cart_lines_new(player->session->lynx, print_line, NULL) : NULL;
}

/* Follows a change that playing on could not have made. */
static void follow_jump(struct player *player)
{
    if (player->recording.recorder)
        history_begin(player->rewind->history); /* rewinding must stay within the take */
    else
        history_note_jump(player->rewind->history);
    viewer_follow(player->viewer, player->rewind->history);
    recording_begin_take(&player->recording, player->session, player->name);
}

static void run_frame(struct player *player)
{
    if (player->recording.recorder && input_recorder_is_full(player->recording.recorder))
        follow_jump(player);
    unsigned buttons = viewer_buttons(player->viewer);
    recording_add_frame(&player->recording, player->session, buttons);
    rewind_run_frame(player->rewind, buttons);
    cart_lines_tend(player->lines);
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
        if (guard_check(player->session->files, path, "the state", &error) &&
            session_save_state(player->session, path, &error))
            viewer_notify(viewer, "Saved slot %u", player->slot);
        else
            viewer_complain(viewer, &error);
    } else if (!file_exists(path)) {
        viewer_notify(viewer, "Slot %u is empty", player->slot);
    } else if (action == ACTION_SLOT) {
        viewer_notify(viewer, "Slot %u holds a state", player->slot);
    } else if (session_load_state(player->session, path, &error)) {
        follow_jump(player);
        viewer_notify(viewer, "Loaded slot %u", player->slot);
    } else {
        viewer_complain(viewer, &error);
    }
    free(path);
}

/* Carts */

static void leave_cart(struct player *player)
{
    if (player->rewind)
        rewind_detach(player->rewind);
    listen_to_cart(player, false);
}

static void see_finding(void *context, const struct occurrence *occurrence)
{
    struct player *player = context;
    if (occurrence->kind->weight != FINDING_CRASH || !player->lines) /* none while rewinding */
        return;
    struct finding crash = finding_of(occurrence);
    char *line = finding_line(&crash, player->session->symbols);
    finding_print(stderr, &crash, player->session->symbols);
    viewer_show_complaint(player->viewer, line);
    free(line);
}

static void start_cart(struct player *player)
{
    listen_to_cart(player, true);
    rewind_free(player->rewind);
    player->rewind = rewind_new(player->session, (size_t)USUAL_HISTORY_MB * MIB);
    history_listen(player->rewind->history, CHECK_CRASHES, see_finding, player);
    follow_jump(player);
}

static void reload_cart(struct player *player)
{
    ml_error error;
    leave_cart(player);
    if (session_reload(player->session, &error)) {
        start_cart(player);
        viewer_notify(player->viewer, "Reloaded %s", path_base(player->session->path));
    } else {
        listen_to_cart(player, true);
        rewind_attach(player->rewind);
        viewer_complain(player->viewer, &error);
    }
}

static struct session *open_session(struct player *player, const char *path, ml_error *error)
{
    struct session_options options = player->plan.options;
    options.warn = warn;
    options.context = player;
    if (player->session) {
        /* These described the first cart. A run that was kept from the usual saves stays so. */
        options.without_save |= options.save != NULL;
        options.symbols = options.rotate = options.eeprom = options.audin = options.save = NULL;
    }
    struct session *session = session_open(path, &options, error);
    if (!session)
        return NULL;
    if (player->plan.record &&
        !guard_check(session->files, player->plan.record, "--record", error)) {
        session_close(session);
        return NULL;
    }
    if (player->session && player->plan.options.save)
        session_warn(session, "%s keeps no save, since --save was for the first cart", path);
    free(player->name);
    player->name = allocate_text("%s", path);
    return session;
}

static void open_cart(struct player *player, const char *path)
{
    /* Save first: the new cart may be the old one. */
    ml_error error;
    bool saved = !player->session || session_save_eeprom(player->session, &error);
    struct session *session = saved ? open_session(player, path, &error) : NULL;
    if (!session) {
        viewer_complain(player->viewer, &error);
        return;
    }
    leave_cart(player);
    session_close(player->session);
    player->session = session;
    player->paused = false;
    start_cart(player);
    viewer_notify(player->viewer, "Opened %s", path_base(session->path));
    if (player->viewer->rotation != ml_cart_rotation(session->cart))
        viewer_rotate(player->viewer, ml_cart_rotation(session->cart));
}

static void watch_cart_file(struct player *player)
{
    if (clock_seconds() < player->look_due)
        return;
    player->look_due = clock_seconds() + LOOK_SECONDS;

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
    if (!player->session && request->action != ACTION_OPEN)
        return;
    switch (request->action) {
    case ACTION_PAUSE:
        player->paused = !player->paused;
        break;
    case ACTION_ADVANCE:
        advance(player);
        break;
    case ACTION_RESET:
        ml_lynx_reset(player->session->lynx);
        follow_jump(player);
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
    session_go_back(player->session);
    listen_to_cart(player, false);
    bool moved = rewind_step(player->rewind);
    listen_to_cart(player, true);
    if (moved) {
        viewer_follow(player->viewer, player->rewind->history);
        recording_rewind(&player->recording, player->session);
    }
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
    viewer_pass(player->viewer, fast ? player->viewer->settings.fast_forward_speed : 1);
    viewer_keep_time(player->viewer);
}

static void await_cart(struct player *player)
{
    struct viewer *viewer = player->viewer;
    viewer_idle(viewer, NO_DESCRIPTOR);
    bool asks_for_demo = viewer->has_demo && viewer_buttons(viewer) & ML_BUTTON_PAUSE;
    keyboard_forget_taps(&viewer->keyboard);
    if (asks_for_demo && !player->session) {
        open_cart(player, DEMO_CART);
        viewer->has_demo = false;
    }
}

bool player_step(struct player *player)
{
    struct viewer *viewer = player->viewer;
    if (player->session) {
        session_tend(player->session);
        watch_cart_file(player);
    }
    if (!player->session) {
        await_cart(player);
    } else if (viewer_holds(viewer, ACTION_REWIND)) {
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
    if (plan->path) {
        player->session = open_session(player, plan->path, error);
        if (!player->session ||
            (plan->state && !session_load_state(player->session, plan->state, error)))
            return false;
    }
    struct viewer *viewer = player->viewer = viewer_open_as(player->session, &plan->window, error);
    if (!viewer)
        return false;
    viewer->handler = perform;
    viewer->context = player;
    if (plan->window.full_screen || viewer->settings.full_screen)
        viewer_set_full_screen(viewer, true);
    if (*player->early_warning)
        viewer_show_complaint(viewer, player->early_warning);
    if (plan->record)
        player->recording.recorder = input_recorder_new(plan->record);
    if (player->session) {
        start_cart(player);
    } else {
        char *demo = installed_cart(DEMO_CART);
        viewer->has_demo = demo != NULL;
        free(demo);
    }
    return true;
}

struct player *player_open(const struct play_plan *plan, ml_error *error)
{
    struct player *player = allocate(1, sizeof *player);
    *player = (struct player){.plan = *plan, .slot = 1};
    if (start(player, error))
        return player;
    player_close(player);
    return NULL;
}

bool player_close(struct player *player)
{
    cart_lines_free(player->lines);
    viewer_close(player->viewer);
    player->viewer = NULL;
    bool recorded = recording_close(&player->recording, player->session);
    rewind_free(player->rewind);
    bool saved = session_close(player->session);
    free(player->name);
    free(player);
    return recorded && saved;
}
