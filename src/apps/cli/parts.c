#include "apps/cli/parts.h"

#include "support/os/file_guard.h"
#include "support/os/memory.h"
#include "support/text/message.h"
#include <stdlib.h>

char *part_path(const char *path)
{
    if (names_standard_output(path) || file_is_device(path))
        return allocate_text("%s", path);
    char *part = path_beside(path, "part");
    tell_user("%s: %s, since the new one is not whole; that goes to %s", path,
              file_exists(path) ? "kept as it was" : "not written", part);
    return part;
}

void part_set_aside(struct file_writer *writer)
{
    if (!writer->temporary || fflush(writer->stream) != 0 || ferror(writer->stream))
        return;
    char *part = part_path(writer->target);
    free(writer->target);
    writer->target = part;
}

void part_spare_former(struct file_writer *writer)
{
    if (writer->temporary && file_exists(writer->target))
        part_set_aside(writer);
}
