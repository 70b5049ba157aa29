#include "apps/web/inspect.h"

#include "apps/web/listing.h"
#include "apps/web/request.h"
#include "core/base/error.h"
#include "tools/debug/drawing.h"
#include "tools/debug/variables.h"

#include <stdlib.h>
#include <string.h>

enum { MEMORY_BYTES = 256, MOST_CHILDREN = 256, MOST_PROFILED_LINES = 8, PROFILED_SECONDS = 5 };

/* What each view is made from. */
struct inspection {
    struct debugger *debugger;
    struct shell *shell;
    const json_t *request;
    struct scope scope;
    ml_error error; /* why a view is NULL */
};

static const char *subject(const struct inspection *at)
{
    const char *text = optional_text(at->request, "of");
    return text ? text : "";
}

/* Those of the program's sources that are here. */
static json_t *files_view(struct inspection *at)
{
    json_t *files = json_array();
    const char *file;
    for (size_t i = 0; (file = symbols_source_file(at->scope.symbols, i)); i++) {
        char *path = debugger_source_path(at->debugger, file);
        if (path)
            json_array_append_new(files, json_safe_text(file));
        free(path);
    }
    return json_pack("{so}", "files", files);
}

/* It has no lines if the file cannot be found. */
static json_t *source_view(struct inspection *at)
{
    json_t *lines = json_array();
    const char *line;
    for (unsigned number = 1; (line = debugger_source_line(at->debugger, subject(at), number));
         number++)
        json_array_append_new(lines, json_safe_text(line));
    return json_pack("{so}", "lines", lines);
}

static json_t *variable_json(const char *name, const char *expression,
                             const struct typed_value *value, struct value_format format,
                             const struct scope *scope)
{
    char *text = value_text(value, format, scope), *type = value_type_text(value);
    json_t *row = json_pack("{so so so so sI}", "name", json_safe_text(name), "expression",
                            json_safe_text(expression), "value", json_safe_text(text), "type",
                            json_safe_text(type), "children", (json_int_t)value_child_count(value));
    free(type);
    free(text);
    return row;
}

/* Frees the rows. */
static json_t *rows_json(struct variable_rows rows, const struct scope *scope)
{
    json_t *list = json_array();
    for (size_t i = 0; i < rows.count; i++) {
        const struct variable_row *row = &rows.items[i];
        json_array_append_new(list, variable_json(row->name, row->expression, &row->value,
                                                  (struct value_format){0}, scope));
    }
    variable_rows_free(&rows);
    return list;
}

static json_t *variables_view(struct inspection *at)
{
    json_t *watches = json_array();
    struct display_view display;
    for (size_t i = 0; shell_view_display(at->shell, i, &display); i++) {
        if (*display.fault.message)
            display.value = (struct typed_value){.unknown = display.fault.message};
        json_t *row = variable_json(display.expression, display.expression, &display.value,
                                    display.format, &at->scope);
        json_object_set_new(row, "id", json_integer(display.id));
        json_array_append_new(watches, row);
    }
    return json_pack("{so so so}", "watches", watches, "locals",
                     rows_json(view_locals(&at->scope), &at->scope), "globals",
                     rows_json(view_globals(&at->scope), &at->scope));
}

static json_t *children_view(struct inspection *at)
{
    struct variable_rows rows = view_children(&at->scope, subject(at), 0, MOST_CHILDREN);
    return json_pack("{so}", "rows", rows_json(rows, &at->scope));
}

static json_t *memory_view(struct inspection *at)
{
    struct address_range range;
    if (!location_of_memory(subject(at), &at->scope, &range, &at->error))
        return NULL;
    json_t *bytes = json_array(), *names = json_array();
    for (unsigned address = range.first;
         address < ML_RAM_SIZE && json_array_size(bytes) < MEMORY_BYTES; address++) {
        json_array_append_new(bytes, json_integer(ml_lynx_peek(at->scope.lynx, (uint16_t)address)));
        const char *name = hardware_register_name((uint16_t)address);
        json_array_append_new(
            names, json_safe_text(name ? name : symbols_name_at(at->scope.symbols, address)));
    }
    return json_pack("{si so so}", "first", range.first, "bytes", bytes, "names", names);
}

static json_t *frames_view(struct inspection *at)
{
    uint64_t now = at->scope.now, reach = (uint64_t)PROFILED_SECONDS * ML_TICKS_PER_SECOND;
    struct profile profile;
    if (!shell_profile(at->shell, now - earlier(now, reach), &profile, &at->error))
        return NULL;
    profile.lines.count = (size_t)earlier(profile.lines.count, MOST_PROFILED_LINES);
    json_t *view = profile_json(&profile), *all = json_array();
    for (size_t i = 1; i < profile.frames.count; i++) /* the first is not seen whole */
        json_array_append_new(all, game_frame_json(&profile.frames, i));
    json_object_set_new(view, "timeline", all);
    profile_free(&profile);
    return view;
}

static enum which_frame frame_named(const json_t *request)
{
    return request_flag(request, "back") ? FRAME_BACK : FRAME_SHOWN;
}

static json_t *sprites_view(struct inspection *at)
{
    struct sprite_frame frame;
    if (!debugger_sprites(at->debugger, frame_named(at->request), &frame, &at->error))
        return NULL;
    json_t *view = sprite_frame_json(&frame, at->scope.symbols);
    free(frame.items);
    return view;
}

json_t *inspect_view(struct debugger *debugger, struct shell *shell, const json_t *request)
{
    static const struct {
        const char *name;
        json_t *(*make)(struct inspection *at);
    } views[] = {
        {"files", files_view},       {"source", source_view}, {"variables", variables_view},
        {"children", children_view}, {"memory", memory_view}, {"frames", frames_view},
        {"sprites", sprites_view},
    };
    struct inspection at = {debugger, shell, request, debugger_scope(debugger), {""}};
    at.scope.language = usual_language(at.scope.symbols);
    error_set(&at.error, "there is no such view");
    const char *name = optional_text(request, "view");
    json_t *view = NULL;
    for (size_t i = 0; name && i < COUNT_OF(views); i++)
        if (strcmp(name, views[i].name) == 0)
            view = views[i].make(&at);
    return view ? view : refusal(&at.error);
}

json_t *inspect_hazards(const struct debugger *debugger)
{
    const struct activity *activity = debugger_history(debugger)->activity;
    const struct symbols *symbols = debugger_session(debugger)->symbols;
    json_t *list = json_array();
    for (size_t i = 0; i < activity->finding_count; i++) {
        const struct finding *finding = &activity->findings[i];
        if (finding_is_distinct(finding))
            json_array_append_new(
                list,
                json_pack("{ss so ss? sI sI so}", "name", finding->kind->name, "message",
                          json_safe_text(finding->message), "remedy", finding->kind->remedy, "tick",
                          (json_int_t)finding->time, "count", (json_int_t)finding->count, "place",
                          listing_place(symbols, finding->place)));
    }
    return list;
}

struct sprite_image inspect_drawing(struct debugger *debugger, const json_t *request)
{
    uint64_t number = (uint64_t)json_integer_value(json_object_get(request, "sprite"));
    struct drawn_sprite sprite;
    if (number == 0)
        return image_of_buffer(debugger_session(debugger)->lynx,
                               request_flag(request, "collisions") ? SPR_COLLBAS : SPR_VIDBAS);
    return debugger_sprite(debugger, frame_named(request), number, &sprite, NULL)
               ? debugger_sprite_image(debugger, &sprite)
               : (struct sprite_image){0};
}
