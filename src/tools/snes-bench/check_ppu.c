/* The rules for the PPU's multiplier. M7A is judged when a product is read, since a program may
 * write it for Mode 7's sake alone. */
#include "tools/snes-bench/check_state.h"

static void write_m7a(struct snes_check *check, const struct register_write *write)
{
    struct thread_state *thread = &check->threads[check_slot(check)];
    const struct register_write *latch = &check->latch;
    bool is_second = thread->m7a_half_written,
         has_own_byte = is_second && latch->value == thread->m7a_byte;
    /* Another thread that ends by writing this one's low byte to M7A has put it back. */
    bool is_pair = latch->address == ML_SNES_M7A &&
                   (latch->thread == write->thread ? !check->latch_is_used_up : has_own_byte);
    check->m7a.is_spoiled = !is_pair;
    check->m7a.was_interposed = is_second;
    check->m7a.is_lucky = has_own_byte;
    check->m7a.write = *write;
    check->m7a.latch = *latch;
    thread->m7a_half_written = !is_second;
    thread->m7a_byte = (uint8_t)write->value;
    check_set_input(check, INPUT_M7A, ML_SNES_M7A, check->bench->math.ppu.a);
}

void check_ppu_write(struct snes_check *check, const struct snes_event *event)
{
    struct register_write write = check_write(check, (uint16_t)event->address, event->value);
    if (!snes_uses_mode7_latch(write.address))
        return;
    if (write.address == ML_SNES_M7A)
        write_m7a(check, &write);
    else if (write.address == ML_SNES_M7B)
        check_set_input(check, INPUT_M7B, ML_SNES_M7B, event->value);
    check->has_new_ppu_factor |= write.address == ML_SNES_M7A || write.address == ML_SNES_M7B;
    check->latch = write;
    check->latch_is_used_up = false;
}

static void report_latch(struct snes_check *check)
{
    const struct register_write *write = &check->m7a.write, *latch = &check->m7a.latch;
    struct finding_record *record =
        check_count(check, SNES_FOUND_SPOILED_LATCH, write->place,
                    check->m7a.is_lucky ? OUTCOME_BY_OPERANDS : OUTCOME_WRONG, 0);
    const char *writer = latch->thread == write->thread ? "a"
                         : latch->thread == HDMA_THREAD ? "HDMA's"
                                                        : "an interrupt handler's";
    if (!latch->thread)
        check_describe(
            record, NULL, 0,
            "M7A is written only once, so its low byte is whatever the latch held at power-on");
    else if (check->m7a.was_interposed)
        check_describe(
            record, check_writer_role(latch), latch->place,
            "%s write to %s comes between the two bytes of M7A, whose low byte becomes $%02X",
            writer, snes_register_name(latch->address), latch->value);
    else
        check_describe(
            record, check_writer_role(latch), latch->place,
            "M7A is written only once, so its low byte is the $%02X that was last written to %s",
            latch->value, snes_register_name(latch->address));
    check->m7a.is_spoiled = false;
}

/* Zero times anything is zero, which programs use to clear memory by DMA. */
static void check_unset(struct snes_check *check, uint32_t place)
{
    const struct register_write *a = &check->inputs[INPUT_M7A], *b = &check->inputs[INPUT_M7B];
    const struct register_write *set = a->thread ? a : b;
    if (!a->thread != !b->thread && set->value != 0)
        check_describe(check_count(check, SNES_FOUND_UNSET_OPERAND, place, OUTCOME_WRONG, 0), NULL,
                       0, "%s was not set when the product was read: nothing had written it",
                       set == a ? "M7B" : "M7A");
}

void check_ppu_read(struct snes_check *check, const struct snes_event *event)
{
    const struct snes_bench *bench = check->bench;
    struct register_write reader = check_write(check, 0, 0);
    check->operations += check->has_new_ppu_factor;
    check->has_new_ppu_factor = false;
    check->threads[check_slot(check)].m7a_half_written = false;
    check->latch_is_used_up |= check->latch.thread == reader.thread;

    if (bench->math.ppu.drawing) {
        check_describe(check_count(check, SNES_FOUND_MODE7_READ, reader.place, OUTCOME_WRONG, 0),
                       NULL, 0,
                       "%s is read while line %u is drawn in Mode 7, so it gives one of the "
                       "renderer's products",
                       snes_register_name((uint16_t)event->address), bench->beam.v);
        return;
    }
    check_unset(check, reader.place);
    if (check->m7a.is_spoiled && check->m7a.write.thread == reader.thread)
        report_latch(check);
    if (!check_input_was_changed(check, INPUT_M7A))
        check_input_was_changed(check, INPUT_M7B);
}
