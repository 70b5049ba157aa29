#include "support/os/memory.h"
#include "support/os/system.h"
#include <stdlib.h>

FILE *memory_stream_open(struct memory_stream *stream)
{
    *stream = (struct memory_stream){0};
    stream->file = open_memstream(&stream->text, &stream->size);
    if (!stream->file)
        out_of_memory();
    return stream->file;
}

const char *memory_stream_text(struct memory_stream *stream)
{
    if (fflush(stream->file) != 0 || !stream->text)
        out_of_memory();
    stream->text[stream->size] = '\0'; /* older text may follow, after a clear */
    return stream->text;
}

void memory_stream_clear(struct memory_stream *stream)
{
    rewind(stream->file);
}
