#include "tools/captures/waveform.h"

#include "support/os/file.h"
#include "support/os/memory.h"
#include <zip.h>

static bool names_zip(const char *path)
{
    return path_has_extension(path, ".dsl") || path_has_extension(path, ".sr");
}

bool waveform_has_extension(const char *path)
{
    return names_zip(path) || path_has_extension(path, ".vcd");
}

struct waveform *waveform_open(const char *path, const struct channel_names *names, ml_error *error)
{
    /* For a zip too, this says why a file cannot be opened. */
    struct line_reader *lines = lines_open(path, VCD_LONGEST_LINE, error);
    if (!lines)
        return NULL;
    if (!names_zip(path))
        return waveform_of_vcd(lines, path, names, error);
    lines_close(lines);
    return waveform_of_zip(zip_source_file_create(path, 0, 0, NULL), path, names, error);
}

bool waveform_check_rate(double samples_per_second, const char *path, ml_error *error)
{
    return samples_per_second >= LOWEST_SAMPLE_RATE ||
           file_error(error, path,
                      "its sample rate of %g MHz is too low to tell ticks apart; capture again at "
                      "%g MHz or more",
                      samples_per_second / 1e6, LOWEST_SAMPLE_RATE / 1e6);
}
