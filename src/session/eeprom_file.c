#include "session/eeprom_file.h"

#include "os/file.h"
#include "os/memory.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct eeprom_file {
    char *path;
    const uint8_t *chip;
    size_t size;
    uint8_t saved[];
};

static bool read_save(const char *path, uint8_t *chip, size_t size, ml_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT || file_error(error, path, "cannot open: %s", strerror(errno));
    if (!S_ISREG(status.st_mode))
        return file_error(error, path,
                          "the cart's save belongs here, but this is not a file; move it away");

    struct bytes save = {.size = (size_t)status.st_size};
    if (save.size == size && !file_read(path, size, &save, error))
        return false;
    bool fits = save.data && save.size == size;
    if (fits)
        memcpy(chip, save.data, size);
    free(save.data);
    return fits || file_error(error, path,
                              "the save has %zu bytes, but the cart's EEPROM has %zu; name the "
                              "right chip with --eeprom, or move the save away",
                              save.size, size);
}

struct eeprom_file *eeprom_file_open(const char *path, uint8_t *chip, size_t size, ml_error *error)
{
    struct eeprom_file *file = allocate(1, sizeof *file + size);
    file->path = allocate_text("%s", path);
    file->chip = chip;
    file->size = size;
    if (!read_save(file->path, chip, size, error)) {
        eeprom_file_free(file);
        return NULL;
    }
    eeprom_file_settle(file);
    return file;
}

bool eeprom_file_update(struct eeprom_file *file, ml_error *error)
{
    if (memcmp(file->saved, file->chip, file->size) == 0)
        return true;
    if (!file_write(file->path, file->chip, file->size, error))
        return false;
    eeprom_file_settle(file);
    return true;
}

void eeprom_file_settle(struct eeprom_file *file)
{
    memcpy(file->saved, file->chip, file->size);
}

const char *eeprom_file_path(const struct eeprom_file *file)
{
    return file->path;
}

void eeprom_file_free(struct eeprom_file *file)
{
    if (file)
        free(file->path);
    free(file);
}
