/* Joins a session, the debugger and the math panel to the page. */
#include "apps/web/web.h"

#include "apps/web/inspect.h"
#include "apps/web/listing.h"
#include "apps/web/request.h"
#include "core/base/error.h"
#include "support/media/rotation.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include "tools/debug/commands/shell.h"
#include "tools/session/settings.h"
#include "ui/panel/panel.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { HISTORY_BYTES = USUAL_HISTORY_MB * MIB, SOUND_PAIRS = ML_SAMPLE_RATE / 10 };

static struct {
    json_t *request; /* holds the texts of the session's options */
    struct session *session;
    struct debugger *debugger;
    struct shell *shell;
    uint64_t frame_began;
    uint16_t listing_top;
} console;

/* What the engines borrow */

static void print_warning(void *context, const char *message)
{
    (void)context;
    char safe[SHELL_LINE_LIMIT];
    page_print(text_safe(safe, sizeof safe, message), PAGE_WARNING);
}

static void print_line(void *context, const char *line, bool is_complaint)
{
    (void)context;
    page_print(line, is_complaint ? PAGE_COMPLAINT : PAGE_OUTPUT);
}

static void print_log(void *context, const char *line)
{
    print_line(context, line, false);
}

static void print_cart_text(void *context, const char *line)
{
    (void)context;
    page_print(line, PAGE_CART);
}

static bool interrupted(void *context)
{
    (void)context;
    return page_interrupted();
}

static unsigned show_frame(void *context)
{
    (void)context;
    static int16_t sound[2 * SOUND_PAIRS];
    ml_lynx *lynx = console.session->lynx;
    double seconds = (double)(ml_lynx_ticks(lynx) - console.frame_began) / ML_TICKS_PER_SECOND;
    console.frame_began = ml_lynx_ticks(lynx);
    unsigned held = page_frame(seconds, sound, ml_lynx_read_sound(lynx, sound, SOUND_PAIRS));
    return console_buttons(held, ml_cart_rotation(console.session->cart));
}

static void follow_jump(void *context)
{
    (void)context;
    console.frame_began = ml_lynx_ticks(console.session->lynx);
}

/* The user has no way to make a folder here. */
static void expect_output(const char *path)
{
    folder_make_for(path);
    page_expect_output(path);
}

/* Opening */

static struct session_options options_of(json_t *request)
{
    struct session_options options = {.name_prefix = "the setting ", .without_save = true};
    settings_from_json(request, OF_MACHINE | OF_HEADER, &options, NULL); /* a form gives texts */
    return options;
}

/* Its faults are left for web_open to report. */
char *web_look(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL), *answer = NULL;
    struct session_options options = options_of(request);
    struct session *session = session_open(optional_text(request, "cart"), &options, NULL);
    if (session) {
        size_t size;
        ml_lynx_saved_memory(session->lynx, &size);
        char *crc = allocate_text("%08" PRIX32, ml_cart_crc(session->cart));
        char *name = session_usual_save(session);
        answer =
            json_pack("{ss sI ss}", "crc", crc, "saveSize", (json_int_t)size, "saveName", name);
        free(name);
        free(crc);
    }
    session_close(session);
    json_decref(request);
    return answer_with(answer ? answer : json_object());
}

static void start(json_t *request, struct session *session)
{
    static const struct debug_settings settings = {
        .history_bytes = HISTORY_BYTES,
        .host = {NULL, interrupted, show_frame, follow_jump, print_cart_text, print_log},
    };
    struct debugger *debugger = debugger_new(session, &settings);
    struct shell *shell = shell_new(debugger, print_line, NULL);
    history_watch(debugger_history(debugger));
    if (console.shell && request_flag(request, "isRebuild"))
        shell_inherit(shell, console.shell);
    web_close();
    console.request = request;
    console.session = session;
    console.debugger = debugger;
    console.shell = shell;
    follow_jump(NULL);
}

char *web_open(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL);
    struct session_options options = options_of(request);
    options.warn = print_warning;
    options.sync_saves = page_sync_saves;
    options.expect_output = expect_output;
    options.save = optional_text(request, "save");
    options.without_save = !options.save;

    ml_error error;
    const char *brought = optional_text(request, "brought");
    struct session *session = session_open(optional_text(request, "cart"), &options, &error);
    if (!session || (brought && !session_adopt_save(session, brought, &error))) {
        session_close(session);
        json_decref(request);
        return answer_with(refusal(&error));
    }
    start(request, session);
    return answer_with(json_object());
}

void web_close(void)
{
    if (!console.session)
        return;
    shell_free(console.shell);
    debugger_free(console.debugger);
    session_close(console.session);
    json_decref(console.request);
    memset(&console, 0, sizeof console);
}

/* Commands */

bool web_command(const char *line, bool typed)
{
    int status;
    enum outcome outcome = (typed ? shell_run_typed : shell_run)(console.shell, line);
    if (shell_has_quit(console.shell, &status)) {
        page_print("There is nothing to leave here but the browser's tab.", PAGE_OUTPUT);
        shell_free(console.shell);
        console.shell = shell_new(console.debugger, print_line, NULL);
    }
    return outcome == OUTCOME_OK;
}

void web_save(void)
{
    session_save_eeprom(console.session, NULL); /* session_tend reports a failure */
}

char *web_complete(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL), *words = json_array();
    const char *line = optional_text(request, "line");
    line = line ? line : "";
    struct completions found = shell_complete(console.shell, line);
    for (size_t i = 0; i < found.count; i++)
        json_array_append_new(words, json_safe_text(found.words[i]));
    json_t *answer = json_pack("{ss# so}", "kept", line, (int)found.start, "words", words);
    completions_free(&found);
    json_decref(request);
    return answer_with(answer);
}

/* Looking */

char *web_view(void)
{
    struct debugger *debugger = console.debugger;
    const ml_lynx *lynx = console.session->lynx;
    ml_registers cpu = ml_lynx_registers(lynx);
    json_t *view = json_pack(
        "{s{si si si si si si} sb sI sI sI sI sI ss so}", "cpu", "pc", cpu.pc, "a", cpu.a, "x",
        cpu.x, "y", cpu.y, "s", cpu.s, "p", cpu.p, "asleep", inspect_machine(lynx)->sleep.asleep,
        "tick", (json_int_t)debugger_now(debugger), "frame", (json_int_t)ml_lynx_frames(lynx),
        "lastTick", (json_int_t)history_extent(debugger_history(debugger)).last_tick, "edits",
        (json_int_t)debugger_edits(debugger), "symbols",
        (json_int_t)symbols_count(console.session->symbols), "prompt",
        shell_is_in_list(console.shell) ? "> " : "(mathland) ", "hazards",
        inspect_hazards(debugger));
    json_object_update_new(view, listing_json(debugger, &console.listing_top));
    return answer_with(view);
}

char *web_inspect(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL);
    json_t *answer = inspect_view(console.debugger, console.shell, request);
    json_decref(request);
    return answer_with(answer);
}

const struct canvas *web_drawing(const char *request_json)
{
    static struct canvas drawing;
    json_t *request = json_loads(request_json, 0, NULL);
    struct sprite_image image = inspect_drawing(console.debugger, request);
    json_decref(request);
    free(drawing.pixels);
    drawing = (struct canvas){image.width, image.height, image.pixels};
    return &drawing;
}

const struct canvas *web_screen(void)
{
    static uint32_t turned[ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT];
    static struct canvas screen;
    ml_rotation rotation = ml_cart_rotation(console.session->cart);
    screen = (struct canvas){
        (int)upright_width(rotation), (int)upright_height(rotation),
        (uint32_t *)upright_picture(ml_lynx_picture(console.session->lynx), rotation, turned)};
    return &screen;
}

const struct canvas *web_panel(void)
{
    static struct canvas panel;
    canvas_start(&panel, PANEL_WIDTH, PANEL_HEIGHT, INK_PAPER);
    panel_draw(&panel, debugger_history(console.debugger),
               (unsigned)(debugger_now(console.debugger) - ml_lynx_ticks(console.session->lynx)));
    return &panel;
}

const struct canvas *web_lettering(const char *text)
{
    static struct canvas strip;
    canvas_start(&strip, text_width(text), GLYPH_HEIGHT, 0);
    canvas_text(&strip, 0, strip.width, 0, 0xFFFFFF, "%s", text);
    return &strip;
}
