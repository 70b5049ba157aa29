#include "tools/session/kept_saves.h"

#include "core/base/ticks.h"
#include "support/os/array.h"
#include "support/os/file_guard.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

static const char EXTENSION[] = ".sav";
enum { MOST_DIGITS = 9 };

/* The files of a series, from all runs. */
struct series_listing {
    char *stem;
    ARRAY(unsigned) numbers; /* in rising order, which is the order of their making */
};

static void note_file(void *context, const char *name)
{
    struct series_listing *listing = context;
    const char *stem = path_base(listing->stem);
    if (strncmp(name, stem, strlen(stem)) != 0)
        return;
    const char *number = name + strlen(stem);
    size_t digits = strspn(number, "0123456789");
    if (digits > 0 && digits <= MOST_DIGITS && strcmp(number + digits, EXTENSION) == 0)
        *array_add(&listing->numbers) = (unsigned)strtoul(number, NULL, 10);
}

static int compare_numbers(const void *one, const void *other)
{
    unsigned a = *(const unsigned *)one, b = *(const unsigned *)other;
    return (a > b) - (a < b);
}

static struct series_listing list_series(const char *save, const char *name)
{
    struct series_listing listing = {.stem = path_with_extension(save, name)};
    char *folder = allocate_text("%.*s", (int)(path_base(save) - save), save);
    folder_list(folder, note_file, &listing);
    free(folder);
    if (listing.numbers.count > 0)
        qsort(listing.numbers.items, listing.numbers.count, sizeof(unsigned), compare_numbers);
    return listing;
}

static char *numbered(const struct series_listing *listing, unsigned number)
{
    return allocate_text("%s%u%s", listing->stem, number, EXTENSION);
}

bool save_is_in(const char *path, struct bytes save)
{
    struct bytes found = {0};
    bool same = file_look(path).kind == PATH_FILE && file_read(path, save.size, &found, NULL) &&
                found.size == save.size && memcmp(found.data, save.data, save.size) == 0;
    free(found.data);
    return same;
}

static char *find_twin(const struct series_listing *listing, struct bytes save)
{
    for (size_t i = 0; i < listing->numbers.count; i++) {
        char *path = numbered(listing, listing->numbers.items[i]);
        if (save_is_in(path, save))
            return path;
        free(path);
    }
    return NULL;
}

static uint64_t length_of(struct play_span play)
{
    return play.to - earlier(play.from, play.to);
}

static void forget(struct kept_saves *series, struct kept_save *save)
{
    free(save->path);
    series->count--;
    memmove(save, save + 1, (size_t)(series->of_this_run + series->count - save) * sizeof *save);
}

/* Among equals the later goes, which may be only a part of the earlier, played again. */
static void drop_least_played(struct kept_saves *series)
{
    struct kept_save *saves = series->of_this_run, *least = saves;
    for (struct kept_save *save = saves; save < saves + series->count; save++)
        if (length_of(save->play) <= length_of(least->play))
            least = save;
    remove(least->path);
    forget(series, least);
}

/* The first of a series stays: a script that loads a state again and again made all the others. */
static void drop_oldest_but_first(const struct series_listing *listing)
{
    char *path = numbered(listing, listing->numbers.items[1]);
    remove(path);
    free(path);
}

static char *add_file(struct kept_saves *series, const struct series_listing *listing,
                      struct bytes former, struct play_span play, ml_error *error)
{
    size_t count = listing->numbers.count;
    char *path = unused_file_name(listing->stem, count ? listing->numbers.items[count - 1] + 1 : 1,
                                  EXTENSION);
    if (!file_write(path, former.data, former.size, error)) {
        free(path);
        return NULL;
    }
    if (series->count == MOST_KEPT_BY_A_RUN)
        drop_least_played(series);
    else if (count >= MOST_KEPT_IN_A_SERIES)
        drop_oldest_but_first(listing);
    series->of_this_run[series->count++] = (struct kept_save){allocate_text("%s", path), play};
    return path;
}

char *kept_saves_add(struct kept_saves *series, const char *save, struct bytes former,
                     struct play_span play, ml_error *error)
{
    struct series_listing listing = list_series(save, series->name);
    char *path = find_twin(&listing, former);
    for (size_t i = series->count; i-- > 0;) {
        struct kept_save *own = &series->of_this_run[i];
        if (!file_exists(own->path))
            forget(series, own); /* the user has taken it, and its name may come again */
        else if (path && strcmp(own->path, path) == 0 && length_of(own->play) < length_of(play))
            own->play = play;
    }
    if (!path)
        path = add_file(series, &listing, former, play, error);
    free(listing.numbers.items);
    free(listing.stem);
    return path;
}

void kept_saves_go_back(struct kept_saves *series, uint64_t tick)
{
    for (size_t i = 0; i < series->count; i++)
        series->of_this_run[i].play.from = earlier(series->of_this_run[i].play.from, tick);
}

void kept_saves_free(struct kept_saves *series)
{
    while (series->count > 0)
        free(series->of_this_run[--series->count].path);
}
