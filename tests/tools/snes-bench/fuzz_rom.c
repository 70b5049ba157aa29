/* Runs the input on the bench, under the check. If its first byte is odd it is bare code; otherwise
 * it is repeated to fill an image, whose header is then its end. */
#include "tools/snes-bench/check.h"
#include "tools/snes-bench/disassemble.h"
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void disassemble(void *context, const struct snes_bench *bench,
                        const struct snes_event *event)
{
    uint8_t bytes[CPU816_LONGEST_INSTRUCTION] = {0};
    char text[32];
    (void)context;
    (void)event;
    snes_bench_peek(bench, bench->place, bytes);
    cpu816_disassemble(bytes, &bench->cpu, NULL, NULL, text, sizeof text);
}

static void run(const struct snes_rom *rom)
{
    struct snes_bench *bench = snes_bench_new(rom);
    struct snes_observer observer = {.kinds = 1U << SNES_INSTRUCTION, .notify = disassemble};
    snes_bench_observe(bench, &observer);
    struct findings findings = {0};
    struct snes_check *check = snes_check_new(bench, &findings, false);
    if (snes_bench_run(bench, SNES_FRAME_CLOCKS, NULL) == SNES_RUNNING)
        snes_bench_give_up(bench);
    snes_check_finish(check);
    findings_free(&findings);
    free(snes_video_text(&bench->video));
    snes_bench_free(bench);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t image[0x18000];
    struct snes_rom rom;
    if (size > 0 && data[0] % 2 == 0) {
        for (size_t i = 0; i < sizeof image; i++)
            image[i] = data[i % 0x8000 < 0x4000 ? i % 0x8000 % size
                                                : size - 1 - (0x7FFF - i % 0x8000) % size];
        data = image;
        size = sizeof image;
    }
    if (snes_rom_recognise(data, size, &rom, NULL))
        run(&rom);
    return 0;
}
