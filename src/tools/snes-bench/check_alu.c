/* The rules for the 5A22's multiplier and divider. */
#include "tools/snes-bench/check_state.h"

#include "support/os/memory.h"
#include <string.h>

enum { RDDIVL_BIT = 1, RDDIVH_BIT = 2, RDMPYL_BIT = 4, RDMPYH_BIT = 8, RDMPY_BITS = 12 };

static unsigned bit_of(uint16_t address)
{
    return 1U << (address - ML_SNES_RDDIVL);
}

static unsigned steps_of(const struct alu_operation *operation)
{
    return operation->divides ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS;
}

static const char *start_role(const struct alu_operation *operation)
{
    return operation->divides ? "the divide starts" : "the multiply starts";
}

static uint8_t byte_after(const struct alu_operation *operation, uint16_t address, unsigned steps)
{
    struct snes_alu unit = operation->unit;
    snes_alu_advance(&unit, operation->cycle + 1 + steps);
    return (uint8_t)((address >= ML_SNES_RDMPYL ? unit.rdmpy : unit.rddiv) >> 8 * (address & 1));
}

/* Waits */

/* The cycles between a start and an access: those that the program can count on, and all. */
struct gap {
    uint64_t sure, actual;
};

static struct gap gap_since(const struct alu_operation *operation, bool is_own, uint64_t cycle,
                            uint64_t own_cycle)
{
    uint64_t actual = cycle - operation->cycle - 1;
    return (struct gap){is_own ? own_cycle - operation->own_cycle - 1 : actual, actual};
}

static enum finding_outcome rescuer(const struct alu_operation *operation, struct gap gap)
{
    if (gap.actual > gap.sure)
        return OUTCOME_BY_INTERRUPT;
    return operation->met_refresh ? OUTCOME_BY_REFRESH : OUTCOME_WRONG;
}

/* Ends the wait for the thread's operation. Padding before another start is not called too long,
 * since it may be there for something else, but it is known to be needed. */
static void end_wait(struct snes_check *check, struct thread_state *thread, uint64_t cycles,
                     bool by_read)
{
    uint32_t places[SNES_WAIT_INSTRUCTIONS];
    unsigned padded, steps = steps_of(&thread->own);
    size_t count = snes_wait_end(&thread->wait, places, &padded);
    if (count == 0)
        return;
    unsigned slack = cycles > steps ? (unsigned)(cycles - steps) : 0;
    for (size_t i = 0; i < count; i++) {
        struct code_site *site = check_site(check, places[i]);
        if (!site->pads || slack < site->least_slack)
            site->least_slack = slack;
        site->pads = true;
    }
    if (!by_read || slack == 0)
        return;
    struct finding_record *record = check_count(check, SNES_FOUND_LONG_WAIT, places[0],
                                                OUTCOME_WRONG, slack < padded ? slack : padded);
    if (!record)
        return;
    record->finding->cause_role = "the result is read";
    record->finding->cause.address = check->reading_place;
    record->padding.count = 0;
    memcpy(array_extend(&record->padding, count), places, count * sizeof *places);
}

/* Starts */

static void report_restart(struct snes_check *check, const struct alu_operation *operation,
                           const struct alu_operation *running, unsigned missing,
                           enum finding_outcome outcome)
{
    check_describe(check_count(check, SNES_FOUND_RESTART, operation->place, outcome, missing),
                   start_role(running), running->place,
                   "%s is written after %u of the %s's %u cycles: %u %s missing",
                   operation->divides ? "WRDIVB" : "WRMPYB", steps_of(running) - missing,
                   operation_name(running), steps_of(running), missing,
                   missing == 1 ? "cycle is" : "cycles are");
}

static void check_restart(struct snes_check *check, struct thread_state *thread,
                          struct alu_operation *operation)
{
    const struct alu_operation *running = &check->latest;
    bool is_own = running->serial == thread->own.serial;
    if (!running->serial)
        return;
    struct gap gap = gap_since(running, is_own, operation->cycle, operation->own_cycle);
    if (is_own)
        end_wait(check, thread, gap.sure, false);
    if (gap.sure >= steps_of(running))
        return;
    unsigned missing = steps_of(running) - (unsigned)gap.sure;
    if (running->clears && operation->clears)
        operation->unreported_restart = missing;
    else
        report_restart(check, operation, running, missing,
                       operation->garbled ? OUTCOME_WRONG : rescuer(running, gap));
}

/* Both operations leave a result in RDMPY, so a read of it does not say which one is wanted. It is
 * taken to be the earlier if none of that was read; or if only a product's low byte was, and the
 * high byte is then read alone, which of a remainder is zero. */
void check_alu_close(struct snes_check *check, struct thread_state *thread)
{
    const struct alu_operation *own = &thread->own, *lost = &thread->previous;
    unsigned read = own->read & RDMPY_BITS;
    if (!read || own->garbled || !lost->serial || lost->clears || lost->divides == own->divides)
        return;
    bool is_half_read = own->divides && read == RDMPYH_BIT && lost->read == RDMPYL_BIT;
    if (lost->read && !is_half_read)
        return;
    struct finding_record *record =
        check_count(check, SNES_FOUND_OVERWRITTEN, own->rdmpy_read_at, OUTCOME_WRONG, 0);
    if (!record)
        return;
    record->is_doubtful = !is_half_read;
    record->finding->time = own->rdmpy_read_cycle;
    check_describe(record, start_role(lost), lost->place,
                   "RDMPY holds a %s: a %s has overwritten the %s before it was read",
                   own->divides ? "remainder" : "product", operation_name(own),
                   own->divides ? "product" : "remainder");
}

/* The stack shows that a subroutine, or the handler of a BRK or COP, has started the operation. */
static void follow_calls(struct thread_state *thread, const struct alu_operation *operation)
{
    const struct alu_operation *own = &thread->own;
    if (operation->stack >= thread->callers.stack)
        thread->callers.serial = 0;
    if (!thread->callers.serial && !own->read && !own->clears && operation->stack < own->stack)
        thread->callers = *own;
}

static void start(struct snes_check *check, const struct snes_event *event)
{
    const struct snes_bench *bench = check->bench;
    struct thread_state *thread = &check->threads[check_slot(check)];
    bool divides = event->address == ML_SNES_WRDIVB;
    uint16_t left = divides ? bench->math.alu.wrdiv : bench->math.alu.wrmpya;
    struct alu_operation operation = {
        .serial = ++check->operations,
        .divides = divides,
        .clears = event->value == 0 &&
                  (left == 0 || !check->inputs[divides ? INPUT_WRDIVL : INPUT_WRMPYA].thread),
        .garbled = event->was_busy,
        .place = bench->place,
        .stack = bench->cpu.s,
        .left = left,
        .right = event->value,
        .slot = check_slot(check),
        .cycle = bench->cycle,
        .own_cycle = bench->thread->cycles,
        .unit = bench->math.alu,
    };
    check_operands_start(check, &operation);
    check_restart(check, thread, &operation);
    check_alu_close(check, thread);
    follow_calls(thread, &operation);
    if (thread->own.divides && !thread->own.clears)
        thread->last_divide = thread->own;
    if (divides)
        thread->remainder_stack = operation.clears ? 0 : operation.stack;
    thread->previous = thread->own;
    check->before_latest = check->latest;
    thread->own = check->latest = operation;
    snes_wait_begin(&thread->wait);
}

void check_alu_write(struct snes_check *check, const struct snes_event *event)
{
    uint16_t address = (uint16_t)event->address;
    check_alu_settle(check);
    if (snes_starts_operation(address))
        start(check, event);
    else
        check_operands_write(check, address, event->value);
}

/* A conditional branch, unless it goes back as a wait's does, may decide against a result. */
void check_alu_follow(struct snes_check *check, struct thread_state *thread)
{
    enum { BRANCH_MASK = 0x1F, BACKWARDS = 0x80 };
    const struct snes_bench *bench = check->bench;
    const struct snes_wait *wait = &thread->wait;
    if (bench->cpu.s > thread->remainder_stack)
        thread->remainder_stack = 0;
    if (!wait->is_open)
        return;
    const struct snes_waited *next = &wait->instructions[wait->count - 1];
    if ((next->opcode & BRANCH_MASK) == OP816_bpl_RELATIVE && !(next->operand & BACKWARDS))
        check_site(check, thread->own.place)->may_drop = true;
}

/* Reads. Both bytes of a 16-bit read are judged together, once the instruction has ended. */

void check_alu_read(struct snes_check *check, const struct snes_event *event)
{
    const struct snes_bench *bench = check->bench;
    if (check->read_count == COUNT_OF(check->reads))
        check_alu_settle(check);
    check->reading_slot = check_slot(check);
    check->reading_place = bench->place;
    check->reading_stack = bench->cpu.s;
    check->reads[check->read_count++] = (struct result_read){(uint16_t)event->address, event->value,
                                                             bench->cycle, bench->thread->cycles};
}

static enum finding_outcome outcome_of(const struct alu_operation *operation,
                                       const struct result_read *read, struct gap gap)
{
    uint8_t result = byte_after(operation, read->address, steps_of(operation));
    if (operation->garbled || read->value != result)
        return OUTCOME_WRONG;
    if (byte_after(operation, read->address, (unsigned)gap.sure) != result)
        return rescuer(operation, gap);
    bool is_product = !operation->divides && read->address >= ML_SNES_RDMPYL;
    return is_product && operation->left >> gap.sure == 0 ? OUTCOME_BY_SMALL_FACTOR
                                                          : OUTCOME_BY_OPERANDS;
}

static void check_timing(struct snes_check *check, const struct alu_operation *operation,
                         bool is_own)
{
    const struct result_read *first = check->reads;
    unsigned steps = steps_of(operation);
    uint64_t waited = gap_since(operation, is_own, first->cycle, first->own_cycle).sure;
    if (is_own)
        end_wait(check, &check->threads[check->reading_slot], waited, true);
    if (waited >= steps)
        return;

    enum finding_outcome worst = OUTCOME_BY_SMALL_FACTOR;
    for (const struct result_read *read = first; read < first + check->read_count; read++) {
        struct gap gap = gap_since(operation, is_own, read->cycle, read->own_cycle);
        enum finding_outcome outcome = gap.sure < steps ? outcome_of(operation, read, gap) : worst;
        worst = outcome > worst ? outcome : worst;
    }
    unsigned missing = steps - (unsigned)waited;
    struct finding_record *record =
        check_count(check, SNES_FOUND_EARLY_READ, check->reading_place, worst, missing);
    if (!record)
        return;
    record->finding->factor_limit =
        !operation->divides && first->address >= ML_SNES_RDMPYL ? 1U << waited : 0;
    check_describe(record, start_role(operation), operation->place,
                   "%s is read after %u of the %s's %u cycles: %u %s missing",
                   snes_register_name(first->address), (unsigned)waited, operation_name(operation),
                   steps, missing, missing == 1 ? "cycle is" : "cycles are");
}

/* A handler may put a result back: by saving it first, or by running the same operation again. */
static void check_intrusion(struct snes_check *check, const struct alu_operation *own)
{
    const struct alu_operation *latest = &check->latest;
    bool is_repeated =
        latest->divides == own->divides && latest->left == own->left && latest->right == own->right;
    bool is_right = true, is_saved = true;
    for (const struct result_read *read = check->reads; read < check->reads + check->read_count;
         read++) {
        is_right &= read->value == byte_after(own, read->address, steps_of(own));
        is_saved &= (own->saved & bit_of(read->address)) != 0;
    }
    if (is_right && (is_saved || is_repeated))
        return;
    check_describe(check_count(check, SNES_FOUND_INTERRUPTED, check->reading_place,
                               is_right ? OUTCOME_BY_OPERANDS : OUTCOME_WRONG, 0),
                   latest->divides ? "its divide starts" : "its multiply starts", latest->place,
                   "an interrupt handler has overwritten %s since the %s started",
                   snes_register_name(check->reads[0].address), operation_name(own));
}

/* A multiply leaves WRMPYB in RDDIV. A 16-bit read at RDDIVH wants just that: a product's low byte,
 * over a zero. */
static void check_quotient(struct snes_check *check, struct thread_state *thread, unsigned bits)
{
    struct alu_operation *divide = &thread->last_divide;
    bool is_previous = divide->serial == thread->previous.serial;
    if (thread->own.divides || thread->own.garbled || !divide->serial || bits & RDMPY_BITS ||
        !(is_previous || bits & ~divide->read))
        return;
    if (is_previous)
        thread->previous.read |= bits;
    check_describe(
        check_count(check, SNES_FOUND_OVERWRITTEN, check->reading_place, OUTCOME_WRONG, 0),
        start_role(&thread->own), thread->own.place,
        "%s holds no quotient: a multiply has overwritten it",
        snes_register_name(check->reads[0].address));
}

/* A routine that divided, and has not had its remainder, reads a product that was read already. */
static void check_remainder(struct snes_check *check, struct thread_state *thread, unsigned bits)
{
    const struct alu_operation *own = &thread->own;
    if (own->divides) {
        bool is_taken = own->clears || (own->read | bits) & RDMPY_BITS;
        thread->remainder_stack = is_taken ? 0 : check->reading_stack;
    } else if (!own->garbled && check->reading_stack == thread->remainder_stack &&
               bits & own->read & RDMPYL_BIT && own->rdmpy_read_at != check->reading_place) {
        thread->previous.read |= bits; /* so that no other rule reports it again */
        check_describe(
            check_count(check, SNES_FOUND_OVERWRITTEN, check->reading_place, OUTCOME_WRONG, 0),
            start_role(own), own->place,
            "RDMPYL holds no remainder: a multiply has overwritten it");
    }
}

static void check_caller(struct snes_check *check, struct thread_state *thread)
{
    struct alu_operation *lost = &thread->callers;
    if (!lost->serial || check->reading_stack < lost->stack || thread->own.garbled)
        return;
    struct finding_record *record =
        check_count(check, SNES_FOUND_OVERWRITTEN, check->reading_place, OUTCOME_WRONG, 0);
    if (record)
        record->is_doubtful = !thread->own.read;
    check_describe(
        record, start_role(lost), lost->place,
        "a subroutine, or a BRK or COP handler, has overwritten the %s's result before it was read",
        operation_name(lost));
    thread->own.garbled = true; /* so that no other rule reports it again */
}

static void judge_reads(struct snes_check *check)
{
    struct thread_state *thread = &check->threads[check->reading_slot];
    struct alu_operation *own = &thread->own, *latest = &check->latest;
    struct alu_operation *starters = &check->threads[latest->slot].own;
    unsigned bits =
        bit_of(check->reads[0].address) | bit_of(check->reads[check->read_count - 1].address);
    if (latest->unreported_restart)
        report_restart(check, latest, &check->before_latest, latest->unreported_restart,
                       latest->garbled ? OUTCOME_WRONG : OUTCOME_BY_REFRESH);
    latest->unreported_restart = 0;

    if (own->serial != latest->serial && (!own->serial || own->clears)) {
        if (starters->serial == latest->serial)
            starters->saved |= bits;
        check_timing(check, latest, false);
        return;
    }
    if (own->serial == latest->serial) {
        check_timing(check, own, true);
        check_caller(check, thread);
        check_quotient(check, thread, bits);
        check_remainder(check, thread, bits);
    } else {
        check_intrusion(check, own);
    }
    if (bits & RDMPY_BITS && !(own->read & RDMPY_BITS)) {
        own->rdmpy_read_at = check->reading_place;
        own->rdmpy_read_cycle = check->reads[0].cycle;
    }
    unsigned results = own->divides ? ~0U : RDMPY_BITS;
    if (bits & results && !(own->read & results))
        check_operands_read(check, thread);
    own->read |= bits;
    check_site(check, own->place)->may_drop = true;
}

void check_alu_settle(struct snes_check *check)
{
    if (check->read_count > 0 && check->latest.serial)
        judge_reads(check);
    check->read_count = 0;
}
