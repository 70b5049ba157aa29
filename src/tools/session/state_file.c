/* A state file is the library's state, compressed by gzip. */
#include "tools/session/session.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include "tools/session/save_file.h"
#include <stdlib.h>
#include <zlib.h>

enum { STATE_LIMIT = 4 * MIB, GZIP_WINDOW = MAX_WBITS + 16, DEFAULT_MEMORY_LEVEL = 8 };

static bool write_compressed(const struct bytes *state, const char *path, ml_error *error)
{
    z_stream stream = {.next_in = state->data, .avail_in = (uInt)state->size};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, DEFAULT_MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        return file_error(error, path, "out of memory");
    stream.avail_out = (uInt)deflateBound(&stream, stream.avail_in);
    uint8_t *packed = stream.next_out = allocate(stream.avail_out, 1);
    bool ok = deflate(&stream, Z_FINISH) == Z_STREAM_END
                  ? file_write(path, packed, stream.total_out, error)
                  : file_error(error, path, "cannot compress the state");
    deflateEnd(&stream);
    free(packed);
    return ok;
}

bool session_save_state(struct session *session, const char *path, ml_error *error)
{
    size_t size = ml_lynx_state_size(session->lynx);
    struct bytes state = {allocate(size, 1), size};
    bool ok = ml_lynx_save_state(session->lynx, state.data, size, error)
                  ? write_compressed(&state, path, error)
                  : file_blame(error, path);
    free(state.data);
    return ok;
}

static bool decompress(struct bytes *contents, const char *path, ml_error *error)
{
    z_stream stream = {.next_in = contents->data, .avail_in = (uInt)contents->size};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK)
        return file_error(error, path, "out of memory");
    uint8_t *state = stream.next_out = allocate(STATE_LIMIT, 1);
    stream.avail_out = STATE_LIMIT;
    int result = inflate(&stream, Z_FINISH);
    free(contents->data);
    *contents = (struct bytes){state, stream.total_out};
    inflateEnd(&stream);
    if (contents->size == STATE_LIMIT)
        return file_error(error, path, "too large for a state: the limit is %d MiB",
                          STATE_LIMIT / MIB);
    return result == Z_STREAM_END || file_error(error, path, "the state is %s; use another copy",
                                                result == Z_BUF_ERROR ? "cut short" : "damaged");
}

bool session_load_state(struct session *session, const char *path, ml_error *error)
{
    struct bytes state;
    if (!file_read(path, STATE_LIMIT, &state, error))
        return false;
    bool compressed = state.size >= 2 && state.data[0] == 0x1F && state.data[1] == 0x8B;
    bool ok = (!compressed || decompress(&state, path, error)) &&
              session_save_eeprom(session, error) &&
              (ml_lynx_load_state(session->lynx, state.data, state.size, error) ||
               file_blame(error, path));
    if (ok && session->save)
        save_file_start_over(session->save, false);
    free(state.data);
    return ok;
}
