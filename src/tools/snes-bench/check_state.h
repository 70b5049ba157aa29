/* What the files of the check share. */
#ifndef SNES_BENCH_CHECK_STATE_H
#define SNES_BENCH_CHECK_STATE_H

#include "core/base/compiler.h"
#include "tools/snes-bench/check.h"
#include "tools/snes-bench/padding.h"

enum snes_finding_kind {
    SNES_FOUND_EARLY_READ,
    SNES_FOUND_RESTART,
    SNES_FOUND_UNSET_OPERAND,
    SNES_FOUND_OVERWRITTEN,
    SNES_FOUND_INTERRUPTED,
    SNES_FOUND_SPOILED_LATCH,
    SNES_FOUND_MODE7_READ,
    SNES_FOUND_LONG_WAIT,
};

enum math_input { INPUT_WRMPYA, INPUT_WRDIVL, INPUT_WRDIVH, INPUT_M7A, INPUT_M7B, MATH_INPUTS };
#define ALU_INPUTS INPUT_M7A

struct register_write {
    uint64_t thread; /* 0 if there has been none */
    uint32_t place;
    uint16_t address, value;
    bool is_late;      /* it came between an operation's start and its read */
    uint32_t late_for; /* the place of that start */
};

/* Why an operand may be written during a wait, the weaker reason first. An operation that had an
 * operand written just for it needs the first; one that used an earlier one's needs the second; and
 * for one that had only start-up's zero, none will do. */
enum excuse { NO_EXCUSE, FEEDS_NEXT_ROUND, FEEDS_OTHER_CODE, NONE_WILL_DO };

/* A multiply or divide of the 5A22's, as the program meant it. */
struct alu_operation {
    uint64_t serial; /* 0 for none */
    bool divides;
    bool clears;  /* it is only start-up code, which writes zero to every register */
    bool garbled; /* by being started while the unit was busy */
    bool met_refresh;
    uint16_t stack;
    uint16_t left;
    uint8_t right;
    uint32_t place;
    unsigned slot;             /* of the thread that started it */
    uint64_t cycle, own_cycle; /* the bench's, and that thread's */
    struct snes_alu unit;      /* just after the start */
    unsigned read, saved;      /* a bit for each result byte: by that thread, and by others */
    uint32_t rdmpy_read_at;
    uint64_t rdmpy_read_cycle;
    unsigned unreported_restart; /* the cycles missing, if one clearing write came upon another */
    uint16_t unset;              /* an operand's register that had never been written, or 0 */
    struct register_write late;  /* the first that would have changed an operand */
    enum excuse needs[ALU_INPUTS], late_needs;
};

static inline const char *operation_name(const struct alu_operation *operation)
{
    return operation->divides ? "divide" : "multiply";
}

/* HDMA counts as one more thread. */
enum { HDMA_SLOT = SNES_THREADS };
#define HDMA_THREAD UINT64_MAX

struct thread_state {
    struct alu_operation own, previous, last_divide;
    struct alu_operation callers; /* unread when a routine that it called started another */
    struct register_write inputs[MATH_INPUTS];
    enum excuse needs[ALU_INPUTS]; /* for its next operation; NO_EXCUSE until it sets one */
    uint16_t remainder_stack;      /* S in the routine that has yet to read a remainder; or 0 */
    bool m7a_half_written;
    uint8_t m7a_byte; /* the last that it wrote */
    struct snes_wait wait;
};

/* What is known of one instruction. */
struct code_site {
    bool may_drop; /* its operation is at times read, or a branch comes before any read */
    enum excuse excuse, needs; /* of an operand that it writes during a wait */
    bool pads;
    unsigned least_slack; /* of the waits that it pads */
};

/* What the check keeps beside a finding. */
struct finding_record {
    struct finding *finding; /* good until the next check_count */
    uint64_t instruction;    /* the last that was counted */
    enum finding_outcome worst;
    bool is_doubtful;        /* the end of the run decides, by what is then known of its `cause` */
    ARRAY(uint32_t) padding; /* of a long wait */
};

struct result_read {
    uint16_t address;
    uint8_t value;
    uint64_t cycle, own_cycle;
};

struct snes_check {
    const struct snes_bench *bench;
    struct snes_observer observer;
    bool trusts_small_factors, result_was_read;
    uint64_t instructions, operations;
    struct thread_state threads[SNES_THREADS + 1];
    struct register_write inputs[MATH_INPUTS];

    struct alu_operation latest, before_latest;
    struct result_read reads[2]; /* of the instruction that is running */
    unsigned read_count, reading_slot;
    uint32_t reading_place;
    uint16_t reading_stack;

    struct register_write latch; /* the last write through it */
    bool latch_is_used_up;       /* its thread has read a product since */
    struct {
        bool is_spoiled, was_interposed, is_lucky;
        struct register_write write, latch;
    } m7a;
    bool has_new_ppu_factor;

    struct findings *findings;
    ARRAY(struct finding_record) records;                    /* one for each of those */
    struct code_site *sites[(CPU816_ADDRESS_MASK >> 8) + 1]; /* by page */
};

/* check.c */

struct code_site *check_site(struct snes_check *check, uint32_t place);
unsigned check_slot(const struct snes_check *check);
/* The write that is being made. */
struct register_write check_write(const struct snes_check *check, uint16_t address, unsigned value);
/* Counts a case. Returns its record if it is the worst so far, and should be described. */
struct finding_record *check_count(struct snes_check *check, enum snes_finding_kind kind,
                                   uint32_t place, enum finding_outcome outcome, unsigned cycles);
/* Does nothing if `record` is NULL. */
void check_describe(struct finding_record *record, const char *cause_role, uint32_t cause,
                    const char *format, ...) PRINTF_LIKE(4, 5);
void check_set_input(struct snes_check *check, enum math_input input, uint16_t address,
                     unsigned value);
/* Reports it, and returns true, if another thread has changed what this one wrote. */
bool check_input_was_changed(struct snes_check *check, enum math_input input);
/* Where a write came from, for a finding's cause. */
const char *check_writer_role(const struct register_write *write);

/* check_alu.c */

void check_alu_write(struct snes_check *check, const struct snes_event *event);
void check_alu_read(struct snes_check *check, const struct snes_event *event);
/* Notes what the instruction that is about to run shows of the thread's intent. */
void check_alu_follow(struct snes_check *check, struct thread_state *thread);
/* Judges the reads of an instruction that has ended. */
void check_alu_settle(struct snes_check *check);
/* The thread will read no more of its latest operation. */
void check_alu_close(struct snes_check *check, struct thread_state *thread);

/* check_operands.c */

void check_operands_start(struct snes_check *check, struct alu_operation *operation);
void check_operands_write(struct snes_check *check, uint16_t address, uint8_t value);
/* The thread reads its operation's result for the first time. */
void check_operands_read(struct snes_check *check, struct thread_state *thread);

/* check_ppu.c */

void check_ppu_write(struct snes_check *check, const struct snes_event *event);
void check_ppu_read(struct snes_check *check, const struct snes_event *event);

#endif
