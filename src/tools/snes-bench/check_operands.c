/* The rules for an operand of the 5A22's that was not ready when its operation began.
 *
 * Good code also writes an operand during a wait, for the next operation. Such a write is told from
 * a late one by what the operation had instead, and by which operation goes on to use it. */
#include "tools/snes-bench/check_state.h"

static const uint16_t addresses[ALU_INPUTS] = {ML_SNES_WRMPYA, ML_SNES_WRDIVL, ML_SNES_WRDIVH};

static bool takes(const struct alu_operation *operation, enum math_input input)
{
    return operation->divides != (input == INPUT_WRMPYA);
}

void check_operands_start(struct snes_check *check, struct alu_operation *operation)
{
    struct thread_state *thread = &check->threads[check_slot(check)];
    bool was_changed = false;
    for (enum math_input input = 0; input < ALU_INPUTS; input++) {
        const struct register_write *write = &check->inputs[input];
        if (!takes(operation, input))
            continue;
        was_changed = was_changed || check_input_was_changed(check, input);
        if (!write->thread && !operation->unset && operation->right != 0)
            operation->unset = addresses[input];
        if (write->is_late) {
            struct code_site *site = check_site(check, write->place);
            enum excuse excuse =
                write->late_for == operation->place ? FEEDS_NEXT_ROUND : FEEDS_OTHER_CODE;
            site->excuse = excuse > site->excuse ? excuse : site->excuse;
        }
        operation->needs[input] = thread->needs[input];
        thread->needs[input] = operation->clears ? NO_EXCUSE : FEEDS_OTHER_CODE;
    }
}

void check_operands_write(struct snes_check *check, uint16_t address, uint8_t value)
{
    struct thread_state *thread = &check->threads[check_slot(check)];
    struct alu_operation *own = &thread->own;
    enum math_input input = 0;
    while (input < INPUT_WRDIVH && addresses[input] != address)
        input++;
    uint8_t used = (uint8_t)(own->left >> (input == INPUT_WRDIVH ? 8 : 0));
    check_set_input(check, input, address, value);
    thread->needs[input] = FEEDS_NEXT_ROUND;
    if (!own->serial || own->read || own->clears || !takes(own, input))
        return;
    check->inputs[input].is_late = true;
    check->inputs[input].late_for = own->place;
    if (value != used && !own->late.thread) {
        own->late = check->inputs[input];
        own->late_needs = own->needs[input] == NO_EXCUSE ? NONE_WILL_DO : own->needs[input];
    }
}

void check_operands_read(struct snes_check *check, struct thread_state *thread)
{
    const struct alu_operation *own = &thread->own;
    for (enum math_input input = 0; input < ALU_INPUTS; input++)
        if (takes(own, input) && thread->needs[input] == NO_EXCUSE)
            thread->needs[input] = FEEDS_OTHER_CODE; /* those zeros were meant */
    if (own->unset) {
        check_describe(check_count(check, SNES_FOUND_UNSET_OPERAND, own->place, OUTCOME_WRONG, 0),
                       "the result is read", check->reading_place,
                       "%s was not set when the %s began: nothing had written it",
                       snes_register_name(own->unset), operation_name(own));
    } else if (own->late.thread) {
        struct code_site *site = check_site(check, own->late.place);
        site->needs = own->late_needs > site->needs ? own->late_needs : site->needs;
        struct finding_record *record =
            check_count(check, SNES_FOUND_UNSET_OPERAND, own->place, OUTCOME_WRONG, 0);
        if (record)
            record->is_doubtful = true;
        check_describe(record, "it is written", own->late.place,
                       "%s was not set when the %s began: it is written afterwards",
                       snes_register_name(own->late.address), operation_name(own));
    }
}
