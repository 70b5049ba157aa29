/* random_program COUNT SOURCE EXPECTED
 *
 * Writes an SH Linux program of random instructions, and the bytes that it should print according
 * to our unit. It keeps to what qemu-sh4 7.2 gets right: S = 0, and two pointers for a MAC, on
 * multiples of 4 even for MAC.W. The program has our disassembly, not our opcodes, so the assembler
 * checks those. */
#include "harness/suite.h"
#include "tools/logs/sh3_bench.h"
#include "tools/logs/sh3_syntax.h"
#include <stdio.h>
#include <stdlib.h>

/* R14 reads the inputs and R15 writes the results. The script links .data at MEMORY. */
enum { FREE_REGISTERS = 14, MEMORY = 0x10000000, MEMORY_LONGS = 256, RESULT_LONGS = 4 };

static struct sh3_bench bench;
static uint64_t seed = 1;

static uint32_t random_value(void)
{
    static const uint32_t edges[] = {0,      1,      UINT32_MAX, INT32_MAX,  0x80000000,
                                     0x7FFF, 0x8000, 0xFFFF,     0xFFFF8000, 0x80008000};
    uint64_t bits = test_random(&seed);
    return bits % 3 ? (uint32_t)(bits >> 32) : edges[(bits >> 32) % (sizeof edges / sizeof *edges)];
}

static unsigned random_below(unsigned limit)
{
    return (unsigned)(test_random(&seed) % limit);
}

static uint32_t random_operand(enum sh3_operation operation)
{
    if (operation == SH3_MAC_L || operation == SH3_MAC_W || operation == SH3_LDS_L ||
        operation == SH3_STS_L)
        return MEMORY + 4 * (1 + random_below(MEMORY_LONGS - 1));
    return random_value();
}

static void put_long(FILE *stream, uint32_t value)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        putc((uint8_t)(value >> shift), stream);
}

static void write_case(FILE *source, FILE *expected)
{
    const struct sh3_instruction *instruction;
    unsigned n, m;
    do {
        instruction = &sh3_instructions[random_below(SH3_INSTRUCTION_COUNT)];
        n = random_below(FREE_REGISTERS);
        m = random_below(FREE_REGISTERS);
    } while (
        instruction->operation == SH3_SETS ||
        (n == m && (instruction->operation == SH3_MAC_L || instruction->operation == SH3_MAC_W)));
    uint16_t opcode = (uint16_t)(instruction->opcode |
                                 ((n << SH3_N_SHIFT | m << SH3_M_SHIFT) & ~instruction->mask));

    struct sh3_registers *state = &bench.registers;
    state->mach = random_value();
    state->macl = random_value();
    state->r[n] = random_operand(instruction->operation);
    state->r[m] = random_operand(instruction->operation);
    char text[SH3_TEXT_SIZE];
    fprintf(source,
            ".section .rodata; .long %u, %u, %u, %u; .text\n"
            "lds.l @r14+,mach; lds.l @r14+,macl; mov.l @r14+,r%u; mov.l @r14+,r%u\n%s\n"
            "add #16,r15; sts.l macl,@-r15; sts.l mach,@-r15; mov.l r%u,@-r15; mov.l r%u,@-r15\n"
            "add #16,r15\n",
            state->mach, state->macl, state->r[n], state->r[m], n, m, sh3_disassemble(opcode, text),
            m, n);
    if (!sh3_bench_execute(&bench, opcode, NULL))
        abort();
    const uint32_t results[RESULT_LONGS] = {state->r[n], state->r[m], state->mach, state->macl};
    for (size_t i = 0; i < RESULT_LONGS; i++)
        put_long(expected, results[i]);
}

static void write_program(FILE *source, FILE *expected, unsigned long count)
{
    fputs(".data\nmemory:\n", source);
    for (uint32_t i = 0; i < MEMORY_LONGS; i++) {
        uint32_t value = random_value();
        sh3_bench_store(&bench, MEMORY + 4 * i, 4, value, NULL);
        fprintf(source, ".long %u\n", value);
    }
    fprintf(source,
            "results: .space %lu\nend:\n"
            ".section .rodata; .balign 4\ninputs:\n"
            ".text; .global _start\n_start: mov.l 1f,r14; mov.l 2f,r15; bra 3f; nop\n"
            ".balign 4\n1: .long inputs\n2: .long results\n3:\n",
            count * RESULT_LONGS * 4);
    while (count--)
        write_case(source, expected);
    for (uint32_t i = 0; i < MEMORY_LONGS; i++)
        put_long(expected, sh3_bench_load(&bench, MEMORY + 4 * i, 4));
    /* write(1, results), write(1, memory), exit(0) */
    fputs("mov #4,r3; mov #1,r4; mov.l 1f,r5; mov.l 2f,r6; trapa #0x13\n"
          "mov #4,r3; mov #1,r4; mov.l 3f,r5; mov.l 4f,r6; trapa #0x13\n"
          "mov #1,r3; mov #0,r4; trapa #0x11\n"
          ".balign 4\n1: .long results\n2: .long end-results\n3: .long memory\n"
          "4: .long results-memory\n",
          source);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return EXIT_FAILURE;
    FILE *source = fopen(argv[2], "w"), *expected = fopen(argv[3], "wb");
    if (source && expected)
        write_program(source, expected, strtoul(argv[1], NULL, 10));
    bool ok = source && fclose(source) == 0;
    return expected && fclose(expected) == 0 && ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
