#include "tools/input/recorder.h"

#include "support/media/rotation.h"
#include "support/os/array.h"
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
    LARGEST_EARLIER_FILE = 64 * MIB,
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
    ARRAY(struct recorded_frame) frames;
    size_t changes;
    uint64_t stamp; /* of its file as we last wrote it; 0 until then */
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
    recorder->frames.count = recorder->changes = 0;
}

void input_recorder_free(struct input_recorder *recorder)
{
    if (!recorder)
        return;
    forget_take(recorder);
    free(recorder->frames.items);
    free(recorder->path);
    free(recorder->first_path);
    free(recorder);
}

/* "bug.txt", "-" and 2 give "bug-2.txt", or the next such name that is free. */
static char *name_beside(const char *path, const char *mark, unsigned first)
{
    char *stem = path_with_extension(path, mark);
    char *name = unused_file_name(stem, first, path + strlen(stem) - strlen(mark));
    free(stem);
    return name;
}

static void move_on(struct input_recorder *recorder)
{
    free(recorder->path);
    recorder->path = name_beside(recorder->first_path, "-", 2);
    recorder->stamp = 0;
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
    if (recorder->frames.count > 0)
        move_on(recorder);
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
    unsigned held = upright_buttons(buttons, recorder->rotation);
    recorder->changes += recorder->frames.count > 0 &&
                         recorder->frames.items[recorder->frames.count - 1].held != held;
    *array_add(&recorder->frames) = (struct recorded_frame){tick, held};
}

void input_recorder_rewind(struct input_recorder *recorder, uint64_t tick)
{
    while (recorder->frames.count > 0 &&
           recorder->frames.items[recorder->frames.count - 1].tick >= tick)
        recorder->frames.count--;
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

static bool write_script(const struct input_recorder *recorder, ml_error *error)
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
    print_frames(writer.stream, recorder->frames.items, recorder->frames.count);
    fputs("end\n", writer.stream);
    return file_writer_commit(&writer, error);
}

static bool keep_earlier(const char *path, const struct session *session, ml_error *error)
{
    struct bytes earlier;
    if (!file_read(path, LARGEST_EARLIER_FILE, &earlier, error))
        return false;
    char *copy = name_beside(path, ".kept", 1);
    bool kept = file_write(copy, earlier.data, earlier.size, error);
    if (kept)
        session_warn(session, "the recording that was in %s is kept as %s", path, copy);
    free(copy);
    free(earlier.data);
    return kept;
}

/* A new take gets the name that the user asked for, and so an older take gives way. */
static bool make_room(struct input_recorder *recorder, const struct session *session,
                      ml_error *error)
{
    struct file_facts found = file_look(recorder->path);
    if (found.kind != PATH_FILE || found.size == 0 || found.stamp == recorder->stamp)
        return true;
    if (!recorder->stamp)
        return keep_earlier(recorder->path, session, error);
    move_on(recorder);
    session_warn(session, "the recording's file has been changed from outside, so it goes on in %s",
                 recorder->path);
    return true;
}

bool input_recorder_write(struct input_recorder *recorder, const struct session *session,
                          ml_error *error)
{
    int lock = folder_lock(recorder->path);
    bool written = make_room(recorder, session, error) && write_script(recorder, error);
    if (written)
        recorder->stamp = file_look(recorder->path).stamp;
    folder_unlock(lock);
    return written;
}

const char *input_recorder_path(const struct input_recorder *recorder)
{
    return recorder->path;
}

size_t input_recorder_frames(const struct input_recorder *recorder)
{
    return recorder->frames.count;
}
