#include "tools/history/snapshots.h"

#include "support/os/array.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum { PIECE_SIZE = 2048, ALLOCATION_OVERHEAD = 32 };

struct snapshot_piece {
    size_t users;
    size_t size; /* less than PIECE_SIZE if it is packed */
    uint8_t bytes[];
};

struct snapshot {
    uint64_t position;
    enum edit edit;
    bool is_packed;
    struct snapshot_piece **pieces;
};

struct snapshots {
    ARRAY_OF(struct snapshot);
    size_t snapshot_size, pieces_each;
    size_t piece_bytes, limit;
};

struct snapshots *snapshots_new(size_t snapshot_size, size_t limit)
{
    struct snapshots *snapshots = allocate(1, sizeof *snapshots);
    snapshots->snapshot_size = snapshot_size;
    snapshots->pieces_each = (snapshot_size + PIECE_SIZE - 1) / PIECE_SIZE;
    snapshots->limit = limit;
    return snapshots;
}

static struct snapshot_piece *new_piece(struct snapshots *snapshots, size_t size)
{
    struct snapshot_piece *piece = allocate(1, sizeof *piece + size);
    piece->size = size;
    snapshots->piece_bytes += sizeof *piece + size + ALLOCATION_OVERHEAD;
    return piece;
}

static void release(struct snapshots *snapshots, struct snapshot_piece *piece)
{
    if (--piece->users == 0) {
        snapshots->piece_bytes -= sizeof *piece + piece->size + ALLOCATION_OVERHEAD;
        free(piece);
    }
}

static void release_pieces(struct snapshots *snapshots, struct snapshot_piece **pieces)
{
    for (size_t i = 0; i < snapshots->pieces_each; i++)
        release(snapshots, pieces[i]);
    free(pieces);
}

static void drop(struct snapshots *snapshots, size_t index)
{
    struct snapshot *snapshot = &snapshots->items[index];
    release_pieces(snapshots, snapshot->pieces);
    memmove(snapshot, snapshot + 1, (--snapshots->count - index) * sizeof *snapshot);
}

void snapshots_free(struct snapshots *snapshots)
{
    if (!snapshots)
        return;
    while (snapshots->count > 0)
        drop(snapshots, snapshots->count - 1);
    free(snapshots->items);
    free(snapshots);
}

static size_t piece_length(const struct snapshots *snapshots, size_t index)
{
    size_t rest = snapshots->snapshot_size - index * PIECE_SIZE;
    return rest < PIECE_SIZE ? rest : PIECE_SIZE;
}

static bool holds(const struct snapshot_piece *piece, const uint8_t *bytes, size_t length)
{
    return piece && piece->size == PIECE_SIZE && memcmp(piece->bytes, bytes, length) == 0;
}

/* Piece number `index` of the data. It is shared with `like`, which may be NULL, if that has the
 * same there; or with the one before it in `pieces`, as in a long run of zeros. */
static struct snapshot_piece *store_piece(struct snapshots *snapshots, const void *data,
                                          struct snapshot_piece **pieces, size_t index,
                                          const struct snapshot *like)
{
    const uint8_t *bytes = (const uint8_t *)data + index * PIECE_SIZE;
    size_t length = piece_length(snapshots, index);
    struct snapshot_piece *piece = like ? like->pieces[index] : NULL;
    bool is_shared = holds(piece, bytes, length);
    if (!is_shared && index > 0 && holds(pieces[index - 1], bytes, length)) {
        piece = pieces[index - 1];
    } else if (!is_shared) {
        piece = new_piece(snapshots, PIECE_SIZE);
        memcpy(piece->bytes, bytes, length);
    }
    piece->users++;
    return piece;
}

static struct snapshot_piece **store_pieces(struct snapshots *snapshots, const void *data,
                                            const struct snapshot *like)
{
    struct snapshot_piece **pieces =
        allocate(snapshots->pieces_each, sizeof(struct snapshot_piece *));
    for (size_t i = 0; i < snapshots->pieces_each; i++)
        pieces[i] = store_piece(snapshots, data, pieces, i, like);
    return pieces;
}

void snapshots_add(struct snapshots *snapshots, uint64_t position, enum edit edit, const void *data)
{
    while (snapshots->count > 0 && snapshots->items[snapshots->count - 1].position >= position)
        drop(snapshots, snapshots->count - 1);
    const struct snapshot *latest =
        snapshots->count ? &snapshots->items[snapshots->count - 1] : NULL;
    struct snapshot_piece **pieces = store_pieces(snapshots, data, latest);
    *array_add(snapshots) = (struct snapshot){position, edit, false, pieces};

    while (snapshots->count > 2 && snapshots_bytes(snapshots) > snapshots->limit)
        drop(snapshots, 0);
}

void snapshots_replace(struct snapshots *snapshots, size_t index, const void *data)
{
    struct snapshot *snapshot = &snapshots->items[index];
    struct snapshot_piece **old = snapshot->pieces;
    snapshot->pieces = store_pieces(snapshots, data, snapshot);
    release_pieces(snapshots, old);
}

/* A piece that is shared is cheap already. */
static void pack_piece(struct snapshots *snapshots, struct snapshot_piece **piece, size_t length)
{
    uint8_t packed[PIECE_SIZE - 1];
    uLongf size = sizeof packed;
    if ((*piece)->users > 1 ||
        compress2(packed, &size, (*piece)->bytes, (uLong)length, Z_BEST_SPEED) != Z_OK)
        return;
    release(snapshots, *piece);
    *piece = new_piece(snapshots, size);
    (*piece)->users = 1;
    memcpy((*piece)->bytes, packed, size);
}

void snapshots_pack(struct snapshots *snapshots)
{
    for (size_t index = snapshots->count - 1; index-- > 0 && !snapshots->items[index].is_packed;) {
        snapshots->items[index].is_packed = true;
        for (size_t i = 0; i < snapshots->pieces_each; i++)
            pack_piece(snapshots, &snapshots->items[index].pieces[i], piece_length(snapshots, i));
    }
}

void snapshots_read(const struct snapshots *snapshots, size_t index, void *data)
{
    for (size_t i = 0; i < snapshots->pieces_each; i++) {
        const struct snapshot_piece *piece = snapshots->items[index].pieces[i];
        uint8_t *target = (uint8_t *)data + i * PIECE_SIZE;
        uLongf length = (uLongf)piece_length(snapshots, i);
        if (piece->size == PIECE_SIZE)
            memcpy(target, piece->bytes, length);
        else if (uncompress(target, &length, piece->bytes, (uLong)piece->size) != Z_OK)
            out_of_memory(); /* nothing else can go wrong */
    }
}

size_t snapshots_count(const struct snapshots *snapshots)
{
    return snapshots->count;
}

size_t snapshots_bytes(const struct snapshots *snapshots)
{
    size_t table = snapshots->pieces_each * sizeof(struct snapshot_piece *) + ALLOCATION_OVERHEAD;
    return snapshots->piece_bytes + snapshots->count * table +
           snapshots->capacity * sizeof(struct snapshot);
}

uint64_t snapshots_position(const struct snapshots *snapshots, size_t index)
{
    return snapshots->items[index].position;
}

enum edit snapshots_edit(const struct snapshots *snapshots, size_t index)
{
    return snapshots->items[index].edit;
}

size_t snapshots_count_until(const struct snapshots *snapshots, uint64_t position)
{
    size_t low = 0;
    for (size_t high = snapshots->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (snapshots->items[middle].position <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
