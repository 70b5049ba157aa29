/* Snapshots in order of time, in bounded memory.
 *
 * A snapshot is a block of plain data, kept in pieces. Pieces that have not changed are shared
 * with the snapshot before. When memory runs short, the oldest snapshots go. */
#ifndef HISTORY_SNAPSHOTS_H
#define HISTORY_SNAPSHOTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Why a snapshot differs from what running on from the one before would give. */
enum edit { EDIT_NONE, EDIT_BUTTONS, EDIT_OF_REGISTERS, EDIT_BY_USER, EDIT_OF_MATH };

struct snapshots;

/* Both sizes are in bytes. The two latest snapshots are kept whatever the limit. */
struct snapshots *snapshots_new(size_t snapshot_size, size_t limit);
void snapshots_free(struct snapshots *snapshots);

/* Takes the place of any snapshots at or after `position`. */
void snapshots_add(struct snapshots *snapshots, uint64_t position, enum edit edit,
                   const void *data);
/* Compresses all but the latest, of which there must be one. Too slow for a run at full speed. */
void snapshots_pack(struct snapshots *snapshots);
/* For a small change. The limit is next enforced when a snapshot is added. */
void snapshots_replace(struct snapshots *snapshots, size_t index, const void *data);
void snapshots_read(const struct snapshots *snapshots, size_t index, void *data);

size_t snapshots_count(const struct snapshots *snapshots);
size_t snapshots_bytes(const struct snapshots *snapshots);
uint64_t snapshots_position(const struct snapshots *snapshots, size_t index);
enum edit snapshots_edit(const struct snapshots *snapshots, size_t index);
/* How many snapshots lie at or before `position`, which is also the index of the next one. */
size_t snapshots_count_until(const struct snapshots *snapshots, uint64_t position);

#endif
