/* Keeps an output from replacing an input or another output, however its path is spelled.
 *
 * A role says in messages what a file is for: "the cart", "dump". */
#ifndef OS_FILE_GUARD_H
#define OS_FILE_GUARD_H

#include <mathland/lynx.h>

struct file_guard;

struct file_guard *guard_new(void);
void guard_free(struct file_guard *guard);

/* A name that is no file, such as "-", is passed over. */
void guard_add_input(struct file_guard *guard, const char *path, const char *role);
/* A file that will be written, and need not exist yet. */
void guard_add_output(struct file_guard *guard, const char *path, const char *role);
void guard_add_all(struct file_guard *guard, const struct file_guard *other);

/* Fails if writing to the path would replace a file that has been added, or the one that is on
 * standard input. */
bool guard_check(const struct file_guard *guard, const char *path, const char *role,
                 ml_error *error);
/* As guard_check. Also makes sure that the file can be written, and adds it. */
bool guard_claim(struct file_guard *guard, const char *path, const char *role, ml_error *error);

/* The first name that no file has, with a number from `first` up between the two parts. The caller
 * frees it. */
char *unused_file_name(const char *before, unsigned first, const char *after);
bool names_standard_output(const char *path);

#endif
