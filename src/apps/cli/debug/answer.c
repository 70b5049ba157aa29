#include "apps/cli/debug/answer.h"

#include "support/os/file.h"
#include "tools/check/finding_print.h"
#include "tools/debug/views.h"
#include <string.h>

enum { ANSWER_LIMIT = MIB, LINE_OVERHEAD = 3 };

void answer_begin(struct debug_answer *answer, const struct debugger *debugger, const char *command)
{
    *answer = (struct debug_answer){
        .object = json_pack("{so si s[] s[] s[] sb}", "command", json_safe_text(command), "status",
                            0, "output", "errors", "cart", "cut", false),
        .moves = debugger_moves(debugger),
    };
}

bool answer_take(struct debug_answer *answer, const char *list, const char *line)
{
    if (!answer->object)
        return false;
    json_t *lines = json_object_get(answer->object, list);
    bool is_first_error = strcmp(list, "errors") == 0 && json_array_size(lines) == 0;
    if (answer->size < ANSWER_LIMIT || is_first_error) {
        answer->size += strlen(line) + LINE_OVERHEAD;
        json_array_append_new(lines, json_safe_text(line));
    } else {
        json_object_set_new(answer->object, "cut", json_true());
    }
    return true;
}

static json_t *stop_json(const struct stop *stop)
{
    static const char *const reasons[] = {
        [STOP_ARRIVED] = "arrived",
        [STOP_HIT] = "hit",
        [STOP_INTERRUPTED] = "interrupted",
        [STOP_RUN_LIMIT] = "run-limit",
        [STOP_HISTORY_START] = "history-start",
        [STOP_NO_CALLER] = "no-caller",
    };
    json_t *hits = json_array();
    for (size_t i = 0; i < stop->hit_count; i++)
        json_array_append_new(hits, json_integer(stop->hits[i].id));
    return json_pack("{ss so}", "reason", reasons[stop->reason], "breakpoints", hits);
}

json_t *answer_end(struct debug_answer *answer, const struct debugger *debugger,
                   enum outcome outcome)
{
    json_t *object = answer->object;
    struct stack_frame_view frame = {0};
    view_stack_frame(debugger, 0, &frame);
    struct code_place place = {frame.address, frame.overlay};
    bool has_moved = debugger_moves(debugger) != answer->moves;
    json_object_set_new(object, "status", json_integer(outcome));
    json_object_set_new(object, "tick", json_integer((json_int_t)debugger_now(debugger)));
    json_object_set_new(object, "place",
                        code_place_json(debugger_session(debugger)->symbols, place));
    json_object_set_new(object, "stop",
                        has_moved ? stop_json(debugger_last_stop(debugger)) : json_null());
    answer->object = NULL;
    return object;
}

enum outcome answer_outcome(const json_t *object)
{
    return (enum outcome)json_integer_value(json_object_get(object, "status"));
}

enum outcome answer_print(json_t *object)
{
    enum outcome outcome = answer_outcome(object);
    json_print_line(object);
    fflush(stdout);
    return outcome;
}
