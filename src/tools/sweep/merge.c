/* Joins the results of shards into that of the whole sweep. */
#include "tools/sweep/summary.h"

#include "core/base/error.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/lines.h"
#include "support/text/phrase.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 64 * MIB, MISSING_LISTED = 8 };

struct merger {
    struct sweep_summary *whole;
    uint64_t shard_count;
    const char **path_of_shard; /* from shard 1; NULL before the first shard */
    const char *first_path;
};

/* As UTF-8 with plain line ends, however it was saved. */
static char *read_text_file(const char *path, ml_error *error)
{
    struct line_reader *reader = lines_open(path, LARGEST_FILE, error);
    if (!reader)
        return NULL;
    struct memory_stream text;
    memory_stream_open(&text);
    struct line line;
    enum line_result result;
    size_t size = 0;
    while ((result = lines_next(reader, &line, error)) == LINE_READ && size <= LARGEST_FILE)
        size += (size_t)fprintf(text.file, "%s\n", line.text);
    lines_close(reader);
    char *contents = memory_stream_close(&text);
    if (result == LINE_END)
        return contents;
    if (result == LINE_READ)
        file_error(error, path, "this is too large to be the result of a sweep");
    free(contents);
    return NULL;
}

static bool check_same_sweep(const struct merger *merger, const struct sweep_summary *part,
                             ml_error *error)
{
    json_t *ours = subject_to_json(&merger->whole->subject), *its = subject_to_json(&part->subject);
    char field[32] = "";
    for (void *item = json_object_iter(ours); item && !*field;
         item = json_object_iter_next(ours, item))
        if (!json_equal(json_object_iter_value(item),
                        json_object_get(its, json_object_iter_key(item))))
            snprintf(field, sizeof field, "%s", json_object_iter_key(item));
    json_decref(ours);
    json_decref(its);
    if (strcmp(field, "fingerprint") == 0)
        return error_set(error,
                         "this shard is of another sweep than %.60s: the cart, its symbols or the "
                         "console's state differs; run all shards with the same files and options",
                         merger->first_path);
    if (*field)
        return error_set(error,
                         "this shard is of another sweep than %.60s: '%s' differs; run all shards "
                         "with the same options",
                         merger->first_path, field);
    return part->shard.count == merger->shard_count ||
           error_set(error,
                     "this is one of %" PRIu64 " shards, but %.60s is one of %" PRIu64
                     "; give the shards of one run",
                     part->shard.count, merger->first_path, merger->shard_count);
}

static const struct told_failure *find_failure(const struct sweep_summary *summary,
                                               const struct input *input)
{
    for (unsigned i = 0; i < summary->tally.kept_failures; i++)
        if (summary->tally.first_failures[i].number == input->number)
            return &summary->failures[i];
    return NULL;
}

static void add_up(struct sweep_summary *whole, const struct sweep_summary *part)
{
    struct tally tally = whole->tally;
    struct told_failure failures[KEPT_FAILURES] = {0};
    tally_merge(&tally, &part->tally);
    for (unsigned i = 0; i < tally.kept_failures; i++) {
        const struct told_failure *earlier = find_failure(whole, &tally.first_failures[i]);
        const struct told_failure *failure =
            earlier ? earlier : find_failure(part, &tally.first_failures[i]);
        if (failure)
            failures[i] = *failure;
    }
    whole->tally = tally;
    memcpy(whole->failures, failures, sizeof failures);
    for (unsigned i = 0; i < part->finding_count; i++)
        summary_add_finding(whole, part->findings[i]);
    for (size_t i = 0; i < part->memory.count; i++)
        summary_add_stretch(whole, part->memory.items[i]);
}

static bool add_shard(struct merger *merger, const struct sweep_summary *part, const char *path,
                      ml_error *error)
{
    struct sweep_summary *whole = merger->whole;
    json_array_append(whole->storage, part->storage);
    if (!merger->path_of_shard) {
        whole->subject = part->subject;
        merger->shard_count = part->shard.count;
        merger->path_of_shard = allocate((size_t)part->shard.count + 1, sizeof(const char *));
        merger->first_path = path;
    }
    if (!check_same_sweep(merger, part, error))
        return false;
    if (!part->complete)
        return error_set(error, "shard %" PRIu64 "/%" PRIu64 " was interrupted; run it again",
                         part->shard.number, part->shard.count);
    const char **seen = &merger->path_of_shard[part->shard.number];
    if (*seen)
        return error_set(error,
                         "shard %" PRIu64 "/%" PRIu64
                         " is repeated: it is also in %.60s; give each shard once",
                         part->shard.number, part->shard.count, *seen);
    *seen = path;
    if (part->shard.number == 1) /* so that the order of the files makes no difference */
        whole->subject.cart = part->subject.cart;
    add_up(whole, part);
    return true;
}

/* A file may hold several shards, one after another, as GNU Parallel prints them. */
static bool add_text(struct merger *merger, const char *text, const char *path, ml_error *error)
{
    static const char space[] = " \t\n";
    const char *next = text + strspn(text, space);
    if (!*next)
        return error_set(error, "the file is empty; run this shard again");
    for (; *next; next += strspn(next, space)) {
        json_error_t fault;
        json_t *json = json_loads(next, JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &fault);
        if (!json) {
            for (const char *c = text; c < next; c++)
                fault.line += *c == '\n';
            return error_set(error,
                             "line %d is not the JSON of a sweep (%.80s); run this shard "
                             "again, with JSON output",
                             fault.line, fault.text);
        }
        struct sweep_summary part;
        bool added = summary_from_json(&part, json, error) && add_shard(merger, &part, path, error);
        summary_free(&part);
        json_decref(json);
        if (!added)
            return false;
        next += fault.position;
    }
    return true;
}

static bool check_none_missing(const struct merger *merger, ml_error *error)
{
    char list[MISSING_LISTED * sizeof ", 1000000"] = "";
    uint64_t missing = 0;
    for (uint64_t number = 1; number <= merger->shard_count; number++)
        if (!merger->path_of_shard[number] && missing++ < MISSING_LISTED)
            phrase_add(&(struct phrase){list, sizeof list, ", "}, "%" PRIu64, number);
    if (missing == 0)
        return true;
    if (missing == 1)
        return error_set(error, "shard %s/%" PRIu64 " is missing; run it, and give its file too",
                         list, merger->shard_count);
    return error_set(error,
                     "%" PRIu64 " of the %" PRIu64
                     " shards are missing (%s%s); run them, and give their files too",
                     missing, merger->shard_count, list, missing > MISSING_LISTED ? ", ..." : "");
}

bool summary_merge_files(struct sweep_summary *whole, const char *const *paths, size_t count,
                         ml_error *error)
{
    *whole = (struct sweep_summary){.shard = {1, 1}, .complete = true, .storage = json_array()};
    struct merger merger = {.whole = whole};
    bool merged = true;
    for (size_t i = 0; merged && i < count; i++) {
        char *text = read_text_file(paths[i], error);
        merged = text && (add_text(&merger, text, file_name(paths[i]), error) ||
                          file_blame(error, paths[i]));
        free(text);
    }
    merged = merged && check_none_missing(&merger, error);
    free((void *)merger.path_of_shard);
    return merged;
}
