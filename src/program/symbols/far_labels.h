/* Labels with 24-bit addresses, for 65C816 code: a flat list in the file's order.
 *
 * They come from ld65's debug and label files, WLA-DX's and asar's .sym files ("80:8000 name"), and
 * those of no$sns and bass ("00808000 name"). Names are free of control characters. */
#ifndef SYMBOLS_FAR_LABELS_H
#define SYMBOLS_FAR_LABELS_H

#include <mathland/lynx.h>

struct far_label {
    char *name;
    uint32_t address;
    uint32_t end; /* the first address that it cannot cover, or 0 if that is not known */
    bool is_local, is_constant;
};

struct far_labels {
    char *path;
    struct far_label *items;
    size_t count;
};

/* On failure these leave the list empty. */
bool far_labels_load(const char *path, struct far_labels *labels, ml_error *error);
/* Looks where symbols_load_beside does. If there is no such file, succeeds with no labels. */
bool far_labels_load_beside(const char *rom_path, struct far_labels *labels, ml_error *error);
void far_labels_free(struct far_labels *labels);

#endif
