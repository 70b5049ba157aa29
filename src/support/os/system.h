/* What posix/ and windows/ each provide to the rest of this folder. Failures leave an errno. */
#ifndef OS_SYSTEM_H
#define OS_SYSTEM_H

#include "support/os/file.h"

#ifdef _WIN32
#define PATH_SEPARATORS "/\\:"
#else
#define PATH_SEPARATORS "/"
#endif

/* For reading and writing. It is gone once it is closed. */
FILE *system_temporary_file(void);
int system_open_to_read(const char *path);
int system_open_to_append(const char *path);
/* Opens a file that must be new, with the owner and permissions of `model` if that exists. */
int system_create_like(const char *path, const char *model);
bool system_is_open_as(int file, const char *path);
bool system_sync(int file);
/* Renames in one step, whether or not the target exists. */
bool system_replace(const char *path, const char *target);
bool system_make_folder(const char *path);
/* Whether two names in one folder would be one file. */
bool system_same_name(const char *name, const char *other);

bool terminal_takes_colour(FILE *stream);
/* The one that interrupt_catch has noted, or 0. */
int system_signal(void);

/* The caller frees these. */
char *system_follow_links(const char *path);
char *system_real_path(const char *path); /* absolute and free of links; NULL if there is none */
char *system_data_path(const char *subfolder);
char *system_manual_path(void);

/* From the rest of this folder, for them. */
uint64_t stamp_of(const struct file_facts *facts, uint64_t written);
int path_folder_length(const char *path);

#endif
