#include "program/symbols/code_walk.h"

#include "program/symbols/flow.h"

void code_walk_start(struct code_walk *walk, const uint8_t *bytes, uint32_t start, uint32_t end)
{
    walk->bytes = bytes;
    walk->start = start;
    walk->end = end;
}

static void enqueue(struct code_walk *walk, uint32_t address)
{
    if (address >= walk->start && address < walk->end && !(walk->marks[address] & WALK_QUEUED)) {
        walk->marks[address] |= WALK_QUEUED;
        walk->queue[walk->count++] = (uint16_t)address;
    }
}

static void follow(struct code_walk *walk, uint32_t address)
{
    const uint8_t *code = walk->bytes + (address - walk->start);
    if (address + cpu_instruction_length(*code, false) > walk->end)
        return;
    struct instruction_flow flow = instruction_flow(code, (uint16_t)address);
    for (uint32_t at = address; at < flow.next; at++)
        walk->marks[at] |= WALK_REACHED;
    if (flow.has_target) {
        walk->marks[flow.target] |= WALK_MENTIONED | (flow.is_call ? WALK_CALLED : 0);
        if (!walk->only_branches || (!flow.is_call && *code != OPCODE_JMP))
            enqueue(walk, flow.target);
    } else if (flow.next - address == CPU_LONGEST_INSTRUCTION) {
        walk->marks[word_at(code + 1)] |= WALK_MENTIONED;
    }
    if (flow.goes_on)
        enqueue(walk, flow.next);
}

void code_walk_from(struct code_walk *walk, uint32_t address)
{
    enqueue(walk, address);
    while (walk->count > 0)
        follow(walk, walk->queue[--walk->count]);
}
