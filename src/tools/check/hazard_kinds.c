/* Each hazard's name, remedy and evidence. */
#include "tools/check/hazards.h"

static const struct finding_kind kinds[HAZARD_COUNT] = {
    [HAZARD_EARLY_READ] = {"early-read",
                           "wait until bit 7 of SPRSYS is clear (bit SPRSYS / bmi) before reading",
                           .group = "math", .grade = "specified", .source = "Epyx 12.1"},
    [HAZARD_BUSY_WRITE] = {"busy-write",
                           "wait until bit 7 of SPRSYS is clear before setting up the next "
                           "operation",
                           .group = "math", .grade = "specified", .source = "Epyx 12.1.2"},
    [HAZARD_STALE_SIGN] = {"stale-sign",
                           "in signed mode write both bytes of each operand, even if the high one "
                           "is 0",
                           .group = "math", .grade = "measured",
                           .source = "lynx-tests, math 3; Epyx 12.1.1"},
    [HAZARD_SIGNED_8000] = {"signed-8000",
                            "keep signed operands within -32767 to 32767, or negate the product",
                            .group = "math", .grade = "measured",
                            .source = "lynx-tests, math 4; Epyx 12.1.4"},
    [HAZARD_WIPED_HIGH_BYTE] =
        {"wiped-high-byte", "write the low byte first: D, C, B, A; P, N; H, G, F, E; M, L, K, J",
         .group = "math", .grade = "specified", .source = "Epyx 12.1"},
    [HAZARD_REMAINDER] = {"remainder",
                          "work out dividend - quotient x divisor, and clear JKLM before a sum",
                          .group = "math", .grade = "specified", .source = "Epyx 12.1.4"},
    [HAZARD_LOST_OVERFLOW] = {"lost-overflow",
                              "read bit 6 of SPRSYS before drawing or touching $FC00-$FC2F",
                              .group = "math", .grade = "specified", .source = "Epyx 12.1.4"},
    [HAZARD_DRAWN_OVER] = {"drawn-over",
                           "copy results to RAM before drawing, and write operands again after it",
                           .group = "math", .grade = "measured", .source = "lynx-tests, memio 3"},
    [HAZARD_SPRITES_RUNNING] = {"sprites-running",
                                "let one finish before starting the other: bits 0 and 7 of SPRSYS "
                                "tell",
                                .group = "math", .grade = "specified", .source = "Epyx 12.1.2"},
    [HAZARD_INTERRUPT] = {"interrupt",
                          "put sei and cli around the main program's math, or keep math out of "
                          "the handler",
                          .group = "math", .grade = "specified", .source = "Epyx 12.1.2"},
    [HAZARD_QBERT_ROOT] = {"qbert-root", "wait until bit 7 of SPRSYS is clear before writing E",
                           .group = "math", .grade = "specified", .source = "Epyx 12.4"},
    [HAZARD_UNSET] = {"unset", "write it first: power-on leaves SPRSYS and every letter undefined",
                      .group = "math", .grade = "specified", .source = "Epyx's address appendix"},

    [HAZARD_STRAY_BRK] =
        {"stray-brk",
         "find out how the program got there; or, for a BRK that is meant, give it a handler",
         .group = "crash", .weight = FINDING_CRASH},
    [HAZARD_NO_CODE] = {"no-code",
                        "look for a pointer that was never set, a damaged return address, or code "
                        "that was not loaded",
                        .group = "crash", .weight = FINDING_CRASH},
    [HAZARD_ENDLESS_CHAIN] = {"endless-chain", "end the chain with a link whose high byte is 0",
                              .group = "crash", .grade = "specified", .source = "Epyx 6",
                              .weight = FINDING_CRASH},
    [HAZARD_UNSET_VALUE] = {"unset-value", "give it a value before it is used", .group = "memory"},
    [HAZARD_CLEARED_RAM] =
        {"cleared-ram", "clear it in the program: a flash cart's menu leaves other values there",
         .group = "memory", .weight = FINDING_NOTE},
    [HAZARD_STACK_OVERFLOW] = {"stack-overflow",
                               "nest fewer calls, and match each push with a pull",
                               .group = "memory"},
    [HAZARD_C_STACK_OVERFLOW] = {"c-stack-overflow",
                                 "use fewer or smaller locals, or leave the stack more room",
                                 .group = "memory"},
    [HAZARD_STRAY_WRITE] =
        {"stray-write",
         "check the pointer or the index; data that changes belongs in a writable segment",
         .group = "memory"},
    [HAZARD_SUZY_OVERWRITE] = {"suzy-overwrite",
                               "keep her buffers clear of the program, and give each SCB its own "
                               "byte at COLLOFF, in one structure with it",
                               .group = "memory"},
    [HAZARD_TORN_READ] = {"torn-read",
                          "put sei and cli around the reads, or read until two values agree",
                          .group = "memory"},
    [HAZARD_SPRITE_REGISTER] = {"sprite-register", "wait until bits 0 and 7 of SPRSYS are clear",
                                .group = "hardware", .grade = "specified", .source = "Epyx 3.1.1"},
    [HAZARD_DOUBLE_ACCESS] = {"double-access", "load the value, change it in the CPU, and store it",
                              .group = "hardware", .grade = "specified", .source = "Epyx 3.1.2"},
    [HAZARD_WRITE_ONLY] = {"write-only", "keep a copy in RAM, and read that", .group = "hardware",
                           .grade = "specified", .source = "Epyx 3.1.3 and the address appendix"},
    [HAZARD_PALETTE_PAGE] = {"palette-page", "move the SCB by a byte", .group = "hardware",
                             .grade = "specified", .source = "Epyx 3.1.5"},
    [HAZARD_TIMER_DONE] = {"timer-done", "write 0 to the timer's CTLB first", .group = "hardware",
                           .grade = "measured", .source = "lynx-tests, timers; Epyx 3.3.1"},
    [HAZARD_RESET_DONE] =
        {"reset-done", "set RESET_DONE with the interrupt off, then clear it; or write 0 to CTLB",
         .group = "hardware", .grade = "specified", .source = "Epyx 3.3.2", .weight = FINDING_NOTE},
    [HAZARD_LYNX_2_ONLY] = {"lynx-2-only", "use TRB, TSB or BIT, and assemble for the 65SC02",
                            .group = "hardware", .grade = "measured", .source = "lynx-tests, cpu"},
};

const struct finding_kind *hazard_kind(enum hazard hazard)
{
    return &kinds[hazard];
}

enum hazard hazard_of(const struct finding_kind *kind)
{
    return (enum hazard)(kind - kinds);
}
