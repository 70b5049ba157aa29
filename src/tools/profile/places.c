#include "tools/profile/places.h"

#include "core/lynx/inspect.h"
#include "program/symbols/code_walk.h"
#include "program/symbols/flow.h"
#include "support/os/memory.h"
#include <stdlib.h>

static enum source_kind source_at(const struct places *places, uint16_t address)
{
    struct source_line line;
    if (!symbols_line_at(places->plan->symbols, address, &line))
        return NO_SOURCE;
    return line.is_c ? C_SOURCE : ASSEMBLY_SOURCE;
}

static struct account *account_at(struct places *places, uint16_t address)
{
    unsigned overlay = symbols_overlay_at(places->plan->symbols, address);
    struct account **link = &places->by_address[address];
    while (*link && (*link)->function.place.overlay != overlay)
        link = &(*link)->namesake;
    if (!*link) {
        *link = *array_add(&places->accounts) = allocate(1, sizeof **link);
        (*link)->function.place = (struct code_place){address, overlay};
        (*link)->function.name = symbols_name_at(places->plan->symbols, address);
        (*link)->source = source_at(places, address);
    }
    return *link;
}

/* Turns its ticks into a line, and forgets it. */
static void retire(struct places *places, uint16_t address)
{
    struct spot *spot = &places->spots[address];
    struct source_line line;
    if (!symbols_line_at(symbols_view(places->plan->symbols, spot->overlay), address, &line))
        line = (struct source_line){0};
    if (spot->work + spot->called_work > 0)
        *array_add(&places->lines) =
            (struct profile_line){line.file,  line.number,
                                  address,    spot->function ? &spot->function->function : NULL,
                                  spot->work, spot->work + spot->called_work};
    free(spot->loop);
    *spot = (struct spot){0};
}

static void add_trait(struct spot *spot, unsigned trait)
{
    spot->traits |= (uint8_t)trait;
    if (spot->key && trait)
        spot->key = (uint8_t)spot->key | SPOT_SPECIAL;
}

static unsigned traits_of_code(struct places *places, const uint8_t *code, uint16_t address)
{
    struct instruction_flow flow = instruction_flow(code, address);
    if (flow.has_target && !flow.is_call && flow.target <= address)
        add_trait(&places->spots[flow.target], SPOT_LOOP);
    if (*code == OPCODE_JMP || *code == OPCODE_JMP_INDIRECT || *code == OPCODE_JMP_INDEXED)
        return SPOT_JUMP;
    enum { STA = 0x8D, STX = 0x8E, STY = 0x8C, STZ = 0x9C };
    bool stores = *code == STA || *code == STX || *code == STY || *code == STZ;
    bool has_address = flow.next - address == CPU_LONGEST_INSTRUCTION;
    return *code == OPCODE_NOP || (has_address && !stores && word_at(code + 1) == ML_SPRSYS)
               ? SPOT_POLL
               : 0;
}

struct spot *places_learn(struct places *places, uint16_t address, struct account *running)
{
    const struct profile_plan *plan = places->plan;
    struct spot *spot = &places->spots[address];
    unsigned overlay = symbols_overlay_at(plan->symbols, address);
    uint8_t code[CPU_LONGEST_INSTRUCTION];
    for (unsigned i = 0; i < sizeof code; i++)
        code[i] = ml_lynx_peek(places->lynx, (uint16_t)(address + i));
    if (spot->key && spot->overlay != overlay)
        retire(places, address);
    spot->traits &= spot->key ? SPOT_LOOP : UINT8_MAX;
    spot->key = code[0] | SPOT_PLAIN;
    spot->overlay = (uint16_t)overlay;
    spot->source = (uint8_t)source_at(places, address);
    spot->function = running;
    spot->jumper = NULL;
    unsigned traits = traits_of_code(places, code, address);
    const struct symbol *label = symbols_function(plan->symbols, address);
    if (label && label->address == address && running && !running->function.name)
        traits |= SPOT_LABEL;
    if (plan->mark && is_code_place(plan->mark, (struct code_place){address, overlay}))
        traits |= SPOT_MARK;
    for (size_t i = 0; i < plan->timed_count; i++) {
        if (is_code_place(&plan->timed[i], (struct code_place){address, overlay})) {
            traits |= SPOT_START;
            spot->function = account_at(places, address);
        }
    }
    add_trait(spot, traits | spot->traits);
    return spot;
}

struct spot *places_reach(struct places *places, uint16_t address, struct account *running)
{
    return places->spots[address].key ? &places->spots[address]
                                      : places_learn(places, address, running);
}

/* Another overlay can have come in only while code outside this one ran. */
static void follow_overlays(struct places *places, uint16_t address, const struct account *running)
{
    unsigned overlay = places->spots[address].overlay;
    if (overlay == NO_OVERLAY || (running && running->function.place.overlay == overlay) ||
        symbols_overlay_is_loaded(places->plan->symbols, overlay))
        return;
    for (unsigned at = 0; at < ML_RAM_SIZE; at++)
        if (places->spots[at].overlay == overlay)
            retire(places, (uint16_t)at);
}

struct account *places_call(struct places *places, uint16_t address, const struct account *caller)
{
    struct spot *spot = &places->spots[address];
    follow_overlays(places, address, caller);
    if (spot->traits & SPOT_START &&
        (uint8_t)spot->key == inspect_machine(places->lynx)->ram[address])
        return spot->function;
    places_learn(places, address, NULL);
    add_trait(spot, SPOT_START);
    return spot->function = account_at(places, address);
}

/* The nearest start at or before an address, under its label; or else the label. */
static uint16_t home_of(const struct places *places, uint16_t address, const struct symbol *label)
{
    while (address > label->address && !(places->spots[address].traits & SPOT_START))
        address--;
    return address;
}

bool places_holds(const struct places *places, const struct account *account, uint16_t address)
{
    const struct symbol *label = symbols_function(places->plan->symbols, address);
    uint16_t home = label ? home_of(places, address, label) : address;
    if (places->spots[home].traits & SPOT_START)
        return places->spots[home].function == account;
    struct code_walk *walk = allocate(1, sizeof *walk);
    code_walk_start(walk, inspect_machine(places->lynx)->ram, 0, ML_RAM_SIZE);
    walk->only_branches = true;
    code_walk_from(walk, account->function.place.address);
    bool holds = (walk->marks[home] | walk->marks[address]) & WALK_QUEUED;
    free(walk);
    return holds;
}

struct account *places_jump(struct places *places, uint16_t address, struct account *running,
                            bool is_computed)
{
    follow_overlays(places, address, running);
    const struct symbol *label = symbols_function(places->plan->symbols, address);
    if (label)
        return account_at(places, home_of(places, address, label));
    if (running && !running->function.name && !is_computed)
        return running;
    struct account *account = account_at(places, address);
    if (running && !account->function.name && !account->function.reached_from)
        account->function.reached_from =
            running->function.name ? running->function.name : running->function.reached_from;
    return account;
}

/* The results */

static int most_first(uint64_t a, uint64_t b)
{
    return (a < b) - (a > b);
}

static int compare_sources(const void *left, const void *right)
{
    const struct profile_line *a = left, *b = right;
    int order = most_first((uintptr_t)a->file, (uintptr_t)b->file);
    order = order ? order : most_first(a->number, b->number);
    return order ? order : a->address - b->address;
}

static int compare_lines(const void *left, const void *right)
{
    const struct profile_line *a = left, *b = right;
    return a->work != b->work ? most_first(a->work, b->work) : a->address - b->address;
}

static int compare_callers(const void *left, const void *right)
{
    const struct profile_caller *a = left, *b = right;
    return most_first(a->ticks, b->ticks);
}

static int compare_functions(const void *left, const void *right)
{
    const struct profile_function *a = *(void *const *)left, *b = *(void *const *)right;
    int order = most_first(own_work(a->cost), own_work(b->cost));
    return order ? order : most_first(b->place.address, a->place.address);
}

static void gather_lines(struct places *places, struct profile *profile)
{
    for (unsigned address = 0; address < ML_RAM_SIZE; address++)
        if (places->spots[address].key)
            retire(places, (uint16_t)address);
    if (places->lines.count == 0)
        return;
    qsort(places->lines.items, places->lines.count, sizeof(struct profile_line), compare_sources);
    struct profile_line *last = NULL;
    for (size_t i = 0; i < places->lines.count; i++) {
        const struct profile_line *line = &places->lines.items[i];
        if (last && line->file && line->file == last->file && line->number == last->number) {
            last->own_work += line->own_work;
            last->work += line->work;
        } else {
            last = array_add(&profile->lines);
            *last = *line;
        }
    }
    qsort(profile->lines.items, profile->lines.count, sizeof *last, compare_lines);
}

void places_finish(struct places *places, struct profile *profile)
{
    gather_lines(places, profile);
    for (size_t i = 0; i < places->accounts.count; i++) {
        struct profile_function *function = &places->accounts.items[i]->function;
        if (function->callers.count > 0)
            qsort(function->callers.items, function->callers.count, sizeof(struct profile_caller),
                  compare_callers);
        *array_add(&profile->functions) = function;
    }
    if (profile->functions.count > 0)
        qsort((void *)profile->functions.items, profile->functions.count, sizeof(void *),
              compare_functions);
    free((void *)places->accounts.items);
    free(places->lines.items);
}

void profile_free(struct profile *profile)
{
    for (size_t i = 0; i < profile->functions.count; i++) {
        free(profile->functions.items[i]->callers.items);
        free(profile->functions.items[i]);
    }
    free((void *)profile->functions.items);
    free(profile->lines.items);
    free(profile->frames.items);
    free(profile->frames.late.items);
    free((void *)profile->frames.suspects.items);
    *profile = (struct profile){0};
}
