#include "tools/profile/waits.h"

#include <string.h>

enum { MOST_PATIENCE = 1 << 14 /* rounds */ };

void waits_give_up(struct waits *waits, bool to_blame)
{
    struct loop *loop = waits->tried;
    if (loop && to_blame)
        loop->rounds_left = loop->patience =
            (unsigned)earlier(2 * loop->patience + 1, MOST_PATIENCE);
    waits->tried = NULL;
}

void waits_try(struct waits *waits, const struct machine *machine, uint16_t address,
               uint32_t registers)
{
    struct loop *round = &waits->round;
    if (round->length == LONGEST_ROUND || machine->suzy.math.operation.done_at > waits->began) {
        waits_give_up(waits, true);
    } else if (address != round->path[0]) {
        round->path[round->length++] = address;
        if ((int8_t)(machine->cpu.s - waits->stack) > 0) /* it has returned */
            waits_give_up(waits, true);
    } else {
        bool is_same = registers == round->registers && machine->cpu.s == waits->stack &&
                       memcmp(waits->ram, machine->ram, ML_RAM_SIZE) == 0;
        if (is_same)
            *waits->tried = *round;
        waits_give_up(waits, !is_same);
    }
}

bool waits_begin_round(struct waits *waits, const struct machine *machine, struct loop *loop,
                       uint16_t address, uint32_t registers)
{
    if (loop->length > 0) {
        waits->path = (struct wait_path){loop->path + 1, loop->path + loop->length};
        return true;
    }
    if (waits_pass_over(loop, registers) || waits->tried ||
        math_busy(&machine->suzy.math, machine->cpu.now))
        return false;
    if (loop->rounds_left > 0) {
        loop->rounds_left--;
        return false;
    }
    waits->tried = loop;
    waits->round = (struct loop){registers, .length = 1, .path = {address}};
    waits->stack = machine->cpu.s;
    waits->began = machine->cpu.now;
    memcpy(waits->ram, machine->ram, ML_RAM_SIZE);
    return false;
}
