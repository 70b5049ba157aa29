/* The file that keeps a cart's EEPROM between runs: the chip's bytes and nothing else. */
#ifndef SESSION_EEPROM_FILE_H
#define SESSION_EEPROM_FILE_H

#include <mathland/lynx.h>

struct eeprom_file;

/* Fills `chip` from the save, if there is one. Fails if there is one that cannot be read or does
 * not fit, since going on would overwrite it. */
struct eeprom_file *eeprom_file_open(const char *path, uint8_t *chip, size_t size, ml_error *error);
/* Writes the file if the chip has changed. */
bool eeprom_file_update(struct eeprom_file *file, ml_error *error);
/* Takes the chip's present bytes as needing no save. */
void eeprom_file_settle(struct eeprom_file *file);
const char *eeprom_file_path(const struct eeprom_file *file);
void eeprom_file_free(struct eeprom_file *file);

#endif
