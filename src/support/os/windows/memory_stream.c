/* Windows has no stream into memory. A temporary file comes close: it stays in the cache, and is
 * gone once closed, even after a crash. */
#include "support/os/memory.h"
#include "support/os/system.h"
#include "support/os/windows/win32.h"
#include <fcntl.h>
#include <stdlib.h>

static FILE *open_temporary_in(const char *folder)
{
    char path[3 * MAX_PATH];
    return GetTempFileNameA(folder, "mln", 0, path) ? fopen(path, "w+bTD") : NULL;
}

FILE *system_temporary_file(void)
{
    char folder[3 * MAX_PATH];
    FILE *file = GetTempPathA(sizeof folder, folder) ? open_temporary_in(folder) : NULL;
    return file ? file : open_temporary_in(".");
}

FILE *memory_stream_open(struct memory_stream *stream)
{
    *stream = (struct memory_stream){.file = system_temporary_file()};
    if (!stream->file)
        out_of_memory();
    return stream->file;
}

const char *memory_stream_text(struct memory_stream *stream)
{
    FILE *file = stream->file;
    long end = ftell(file);
    if (end < 0 || ferror(file) || fseek(file, (long)stream->size, SEEK_SET) != 0)
        out_of_memory();
    size_t added = (size_t)end - stream->size;
    stream->text = reallocate(stream->text, (size_t)end + 1, 1);
    if (fread(stream->text + stream->size, 1, added, file) != added || fseek(file, end, SEEK_SET))
        out_of_memory();
    stream->size = (size_t)end;
    stream->text[end] = '\0';
    return stream->text;
}

void memory_stream_clear(struct memory_stream *stream)
{
    rewind(stream->file);
    stream->size = 0;
}
