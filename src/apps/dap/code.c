/* The call stack, disassembly and memory. */
#include "apps/dap/adapter.h"

#include "support/os/file.h"
#include "support/text/base64.h"
#include "support/text/number.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_INSTRUCTIONS = 10000 };

json_t *address_json(uint16_t address)
{
    return json_sprintf("0x%04X", address);
}

bool read_address(struct adapter *adapter, const json_t *object, const char *name, int64_t *address)
{
    const char *text = read_text(adapter, object, name);
    int64_t offset = 0;
    uint64_t base;
    if (!text || !read_integer(adapter, object, "offset", INT32_MIN, INT32_MAX, &offset))
        return false;
    /* As the protocol has it, a reference without 0x is decimal. */
    if (!(strspn(text, "0123456789") == strlen(text)
              ? parse_decimal(text, UINT32_MAX, &base, &adapter->error)
              : parse_hex(text, 32, &base, &adapter->error)))
        return false;
    *address = (int64_t)base + offset;
    return true;
}

void add_source(const struct adapter *adapter, json_t *object, const char *key,
                const struct source_line *line)
{
    char *found = debugger_source_path(adapter->debugger, line->file);
    char *path = found ? path_absolute(found) : NULL;
    json_t *source =
        path ? json_pack("{ss ss}", "name", path_base(line->file), "path", path) : NULL;
    if (source) {
        json_object_set_new(object, key, source);
        json_object_set_new(object, "line", json_integer(line->number - 1 + adapter->first_line));
    }
    free(path);
    free(found);
}

/* The call stack */

json_t *list_threads(struct adapter *adapter, json_t *arguments)
{
    (void)adapter, (void)arguments;
    return json_pack("{s[{si ss}]}", "threads", "id", THREAD_ID, "name", "Lynx");
}

static json_t *frame_name(const struct scope *scope, const struct stack_frame_view *frame)
{
    const char *name = c_frame_function(scope), *remark = stack_frame_remark(frame);
    const struct symbol *label =
        symbols_function(symbols_view(scope->symbols, frame->overlay), frame->address);
    char address[sizeof "$FFFF"];
    snprintf(address, sizeof address, "$%04X", frame->address);
    name = name ? name : label ? label->name : address;
    return *remark ? json_sprintf("%s, %s", name, remark) : json_safe_text(name);
}

static json_t *frame_json(struct adapter *adapter, unsigned level,
                          const struct stack_frame_view *frame)
{
    struct scope scope = editor_scope(adapter, level);
    struct source_line line;
    json_t *object = json_pack("{si so? si si so}", "id", FIRST_FRAME_ID + level, "name",
                               frame_name(&scope, frame), "line", 0, "column", 0,
                               "instructionPointerReference", address_json(frame->address));
    if (symbols_line_at(symbols_view(scope.symbols, frame->overlay), frame->address, &line))
        add_source(adapter, object, "source", &line);
    if (json_object_get(object, "source"))
        json_object_set_new(object, "column", json_integer(adapter->first_column));
    else
        json_object_set_new(object, "presentationHint", json_string("subtle"));
    return object;
}

json_t *trace_stack(struct adapter *adapter, json_t *arguments)
{
    int64_t first = 0, count = 0;
    if (!read_integer(adapter, arguments, "startFrame", 0, INT32_MAX, &first) ||
        !read_integer(adapter, arguments, "levels", 0, INT32_MAX, &count))
        return NULL;
    json_t *frames = json_array();
    struct stack_frame_view frame;
    for (unsigned level = (unsigned)first; (count == 0 || level < first + count) &&
                                           view_stack_frame(adapter->debugger, level, &frame);
         level++)
        json_array_append_new(frames, frame_json(adapter, level, &frame));
    return json_pack("{so si}", "stackFrames", frames, "totalFrames",
                     editor_scope(adapter, 0).depth + 1);
}

/* Disassembly */

static json_t *instruction_json(const struct adapter *adapter, const struct instruction_view *view)
{
    json_t *object =
        json_pack("{so ss so}", "address", address_json(view->address), "instructionBytes",
                  view->code, "instruction", json_safe_text(view->text));
    if (view->label)
        json_object_set_new(object, "symbol", json_safe_text(view->label));
    if (view->line.file)
        add_source(adapter, object, "location", &view->line);
    return object;
}

/* The editor must get as many as it has asked for, even beyond the ends of memory. */
static json_t *missing_instruction(void)
{
    return json_pack("{ss ss ss}", "address", "-1", "instruction", "", "presentationHint",
                     "invalid");
}

json_t *disassemble_memory(struct adapter *adapter, json_t *arguments)
{
    int64_t anchor, skipped = 0, count = 0;
    if (!read_address(adapter, arguments, "memoryReference", &anchor) ||
        !read_integer(adapter, arguments, "instructionOffset", -ML_RAM_SIZE, ML_RAM_SIZE,
                      &skipped) ||
        !read_integer(adapter, arguments, "instructionCount", 0, MOST_INSTRUCTIONS, &count))
        return NULL;
    json_t *list = json_array();
    bool has_anchor = anchor >= 0 && anchor < ML_RAM_SIZE;
    int64_t address = anchor + (skipped < 0 ? skipped : 0);
    if (has_anchor && skipped < 0)
        address = view_address_before(adapter->session, (uint16_t)anchor, (unsigned)-skipped);
    for (int64_t index = skipped < 0 ? 0 : -skipped; index < count; index++) {
        struct instruction_view view = {.length = 1};
        bool exists = address >= 0 && address < ML_RAM_SIZE;
        if (exists)
            view = view_listed_instruction(adapter->session, (uint16_t)address,
                                           has_anchor ? (uint16_t)anchor : 0);
        if (index >= 0)
            json_array_append_new(list, exists ? instruction_json(adapter, &view)
                                               : missing_instruction());
        address += view.length;
    }
    return json_pack("{so}", "instructions", list);
}

/* Memory */

json_t *read_memory(struct adapter *adapter, json_t *arguments)
{
    int64_t first, count = 0;
    if (!read_address(adapter, arguments, "memoryReference", &first) ||
        !read_integer(adapter, arguments, "count", 0, INT32_MAX, &count))
        return NULL;
    if (first < 0)
        return json_pack("{ss sI}", "address", "0x0000", "unreadableBytes",
                         (json_int_t)(-first < count ? -first : count));
    size_t readable =
        first < ML_RAM_SIZE ? (size_t)earlier((uint64_t)count, (uint64_t)(ML_RAM_SIZE - first)) : 0;
    uint8_t *bytes = allocate(readable + 1, 1);
    for (size_t i = 0; i < readable; i++)
        bytes[i] = ml_lynx_peek(adapter->session->lynx, (uint16_t)((size_t)first + i));
    char *text = base64_encode(bytes, readable);
    json_t *body =
        json_pack("{so ss sI}", "address", json_sprintf("0x%04X", (unsigned)first), "data", text,
                  "unreadableBytes", (json_int_t)count - (json_int_t)readable);
    free(text);
    free(bytes);
    return body;
}

json_t *write_memory(struct adapter *adapter, json_t *arguments)
{
    const char *text = json_string_value(json_object_get(arguments, "data"));
    int64_t first;
    size_t count = 0;
    if (!read_address(adapter, arguments, "memoryReference", &first))
        return NULL;
    uint8_t *bytes = text ? base64_decode(text, &count) : NULL;
    if (!bytes)
        return refuse_request(adapter, "'data' must be Base64");
    bool fits = first >= 0 && first + (int64_t)count <= ML_RAM_SIZE;
    if (fits)
        debugger_write(adapter->debugger, (uint16_t)first, bytes, count);
    free(bytes);
    if (!fits)
        return refuse_request(adapter, "the bytes must lie from $0000 to $FFFF");
    send_response(adapter, json_pack("{sI}", "bytesWritten", (json_int_t)count));
    invalidate(adapter);
    return NULL;
}
