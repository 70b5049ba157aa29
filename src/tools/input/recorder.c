#include "tools/input/recorder.h"

#include "support/media/rotation.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include "tools/input/script.h"
#include <stdlib.h>
#include <string.h>

enum {
    DATA_LINE_BYTES = 64,
    /* A change takes up to three lines, and the rest is left for the save. */
    MOST_CHANGES = INPUT_MOST_LINES / 4,
};

struct recorded_frame {
    uint64_t tick;
    unsigned held; /* with directions as the player sees them */
};

struct input_recorder {
    char *first_path;

    /* The present take */
    char *path, *comment, *state;
    uint8_t *save;
    size_t save_size;
    ml_rotation rotation;
    struct recorded_frame *frames;
    size_t count, capacity, changes;
};

struct input_recorder *input_recorder_new(const char *path)
{
    struct input_recorder *recorder = allocate(1, sizeof *recorder);
    recorder->first_path = allocate_text("%s", path);
    recorder->path = allocate_text("%s", path);
    return recorder;
}

static void forget_take(struct input_recorder *recorder)
{
    free(recorder->comment);
    free(recorder->state);
    free(recorder->save);
    recorder->comment = recorder->state = NULL;
    recorder->save = NULL;
    recorder->count = recorder->changes = 0;
}

void input_recorder_free(struct input_recorder *recorder)
{
    if (!recorder)
        return;
    forget_take(recorder);
    free(recorder->frames);
    free(recorder->path);
    free(recorder->first_path);
    free(recorder);
}

static char *next_path(const char *first_path)
{
    char *stem = path_with_extension(first_path, "-");
    char *path = unused_file_name(stem, 2, first_path + strlen(stem) - strlen("-"));
    free(stem);
    return path;
}

/* It never replaces a file, which could be the start of an older recording. */
static char *state_path(const char *script)
{
    char *stem = allocate_text("%s.", script);
    for (char *hash = stem + (path_base(script) - script); (hash = strchr(hash, '#'));)
        *hash = '_'; /* it would start a comment */
    char *path = unused_file_name(stem, 1, ".state");
    free(stem);
    return path;
}

bool input_recorder_begin(struct input_recorder *recorder, struct session *session,
                          const char *comment, ml_error *error)
{
    if (recorder->count > 0) {
        free(recorder->path);
        recorder->path = next_path(recorder->first_path);
    }
    forget_take(recorder);
    recorder->comment = allocate_text("%s", comment);
    recorder->rotation = ml_cart_rotation(session->cart);
    if (ml_lynx_ticks(session->lynx) > 0) {
        recorder->state = state_path(recorder->path);
        return session_save_state(session, recorder->state, error);
    }

    /* Unlike a state, this start still serves once the cart has been rebuilt. */
    size_t size;
    const uint8_t *memory = ml_lynx_saved_memory(session->lynx, &size);
    if (memory) {
        recorder->save = memcpy(allocate(size, 1), memory, size);
        recorder->save_size = size;
    }
    return true;
}

void input_recorder_add_frame(struct input_recorder *recorder, uint64_t tick, unsigned buttons)
{
    if (recorder->count == recorder->capacity) {
        recorder->capacity = recorder->capacity ? 2 * recorder->capacity : 1024;
        recorder->frames =
            reallocate(recorder->frames, recorder->capacity, sizeof *recorder->frames);
    }
    unsigned held = upright_buttons(buttons, recorder->rotation);
    recorder->changes += recorder->count > 0 && recorder->frames[recorder->count - 1].held != held;
    recorder->frames[recorder->count++] = (struct recorded_frame){tick, held};
}

void input_recorder_rewind(struct input_recorder *recorder, uint64_t tick)
{
    while (recorder->count > 0 && recorder->frames[recorder->count - 1].tick >= tick)
        recorder->count--;
}

bool input_recorder_is_full(const struct input_recorder *recorder)
{
    return recorder->changes >= MOST_CHANGES;
}

static void print_save(FILE *stream, const uint8_t *save, size_t size)
{
    fprintf(stream, "save %zu\n", size);
    for (size_t start = 0; start < size; start += DATA_LINE_BYTES) {
        size_t end = size - start < DATA_LINE_BYTES ? size : start + DATA_LINE_BYTES;
        while (end > start && save[end - 1] == INPUT_BLANK_BYTE)
            end--;
        if (end == start)
            continue;
        fprintf(stream, "data %04zX ", start);
        for (size_t i = start; i < end; i++)
            fprintf(stream, "%02X", save[i]);
        putc('\n', stream);
    }
}

static void print_buttons(FILE *stream, const char *verb, unsigned buttons)
{
    if (!buttons)
        return;
    fputs(verb, stream);
    for (const struct input_button *button = input_buttons; button->name; button++)
        if (buttons & button->bit)
            fprintf(stream, " %s", button->name);
    putc('\n', stream);
}

static void print_frames(FILE *stream, const struct recorded_frame *frames, size_t count)
{
    for (size_t first = 0, next = 0; first < count; first = next) {
        unsigned before = first ? frames[first - 1].held : 0, held = frames[first].held;
        while (next < count && frames[next].held == held)
            next++;
        print_buttons(stream, "release", before & ~held);
        print_buttons(stream, "press", held & ~before);
        fprintf(stream, "wait %zu frame%s\n", next - first, next - first == 1 ? "" : "s");
    }
}

bool input_recorder_write(const struct input_recorder *recorder, ml_error *error)
{
    struct file_writer writer;
    if (!file_writer_open(&writer, recorder->path, error))
        return false;
    char comment[INPUT_LONGEST_LINE / 2];
    fprintf(writer.stream, "# %s\n", text_safe(comment, sizeof comment, recorder->comment));
    if (recorder->state)
        fprintf(writer.stream, "state %s\n", path_base(recorder->state));
    if (recorder->save)
        print_save(writer.stream, recorder->save, recorder->save_size);
    print_frames(writer.stream, recorder->frames, recorder->count);
    fputs("end\n", writer.stream);
    return file_writer_commit(&writer, error);
}

const char *input_recorder_path(const struct input_recorder *recorder)
{
    return recorder->path;
}

size_t input_recorder_frames(const struct input_recorder *recorder)
{
    return recorder->count;
}
