#include "support/os/diversion.h"

#include "support/os/memory.h"
#include "support/os/system.h"
#include <unistd.h>

FILE *stream_duplicate(FILE *stream)
{
    int file = dup(fileno(stream));
    return file < 0 ? NULL : fdopen(file, "wb");
}

bool diversion_begin(struct diversion *diversion, FILE *stream)
{
    fflush(stream);
    *diversion = (struct diversion){stream, system_temporary_file(), dup(fileno(stream))};
    if (diversion->store && diversion->former >= 0 &&
        dup2(fileno(diversion->store), fileno(stream)) >= 0)
        return true;
    if (diversion->store)
        fclose(diversion->store);
    file_close(diversion->former);
    return false;
}

size_t diversion_size(const struct diversion *diversion)
{
    fflush(diversion->stream);
    off_t size = lseek(fileno(diversion->store), 0, SEEK_CUR);
    return size < 0 ? 0 : (size_t)size;
}

char *diversion_end(struct diversion *diversion, size_t limit)
{
    size_t size = diversion_size(diversion);
    size = size < limit ? size : limit;
    dup2(diversion->former, fileno(diversion->stream));
    close(diversion->former);
    clearerr(diversion->stream);

    char *text = allocate(size + 1, 1);
    if (fseek(diversion->store, 0, SEEK_SET) == 0)
        text[fread(text, 1, size, diversion->store)] = '\0';
    fclose(diversion->store);
    return text;
}
