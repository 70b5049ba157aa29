#include "tools/history/activity.h"

#include "core/base/ticks.h"
#include "core/lynx/inspect.h"

void activity_begin(struct activity *activity, const ml_lynx *lynx)
{
    if (activity->cart_crc != ml_cart_crc(inspect_cart(lynx))) {
        activity->cart_crc = ml_cart_crc(inspect_cart(lynx));
        activity->finding_count = 0;
        activity->has_more_findings = false;
    }
    activity->began = ml_lynx_ticks(lynx);
    activity->frames = ml_lynx_frames(lynx);
    activity->frame_start = activity->began;
    activity->drawn_cells = 0;
    activity->math.count = activity->sprites.count = 0;
    if (inspect_machine(lynx)->sleep.suzy_has_bus)
        activity_note_bus(activity, activity->began, true);
}

void activity_note_operation(struct activity *activity, const struct ml_suzy_math *math)
{
    timeline_add(&activity->math, math->operation.started, math->operation.done_at);
    for (unsigned cell = 0; cell < SUZY_CELL_COUNT; cell++)
        if (math_writes_cell(&math->operation, cell))
            activity->drawn_cells &= ~(UINT32_C(1) << cell);
}

void activity_note_access(struct activity *activity, const struct bus_access *access)
{
    unsigned offset = access->address & 0xFF, cell = offset % MATH_MIRROR / 2;
    if (access->kind == CPU_CYCLE_WRITE && offset < MATH_END)
        activity->drawn_cells &= ~(UINT32_C(1) << cell);
}

void activity_note_bus(struct activity *activity, uint64_t now, bool sprites_own_it)
{
    if (sprites_own_it) {
        timeline_add(&activity->sprites, now, NEVER);
        activity->drawn_cells = UINT32_MAX;
    } else {
        timeline_cut(&activity->sprites, now);
    }
}

void activity_note_hazard(struct activity *activity, const struct occurrence *occurrence)
{
    /* One that continues is another byte of an access that has been noted. */
    if (occurrence->continues || occurrence->kind->weight == FINDING_NOTE)
        return;
    for (size_t i = 0; i < activity->finding_count; i++) {
        struct finding *finding = &activity->findings[i];
        if (finding->kind == occurrence->kind &&
            finding->place.address == occurrence->place.address &&
            finding->place.overlay == occurrence->place.overlay) {
            finding->count++;
            return;
        }
    }
    if (activity->finding_count == MOST_FINDINGS) {
        activity->has_more_findings = true;
        return;
    }
    activity->findings[activity->finding_count++] = finding_of(occurrence);
}

void activity_note_stop(struct activity *activity, const ml_lynx *lynx)
{
    if (activity->frames != ml_lynx_frames(lynx))
        activity->frame_start = ml_lynx_ticks(lynx);
    activity->frames = ml_lynx_frames(lynx);
}

void activity_forget_old(struct activity *activity, uint64_t now)
{
    timeline_forget_old(&activity->math, now);
    timeline_forget_old(&activity->sprites, now);
}
