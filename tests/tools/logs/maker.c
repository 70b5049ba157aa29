/* Carts made from random logs, run under every rival of every assumption. */
#include "tools/logs/maker/maker.h"
#include "core/lynx/observer.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "support/os/memory.h"
#include "tools/logs/outcome.h"

#include <mathland/suzy_math.h>
#include <stdlib.h>
#include <string.h>

/* Logs */

struct writer {
    FILE *log;
    ml_suzy_math *math;
    uint64_t now, seed;
    uint8_t sprsys;
};

static const struct place {
    const char *name;
    uint16_t address, bytes;
} places[] = {
    {"AB", ML_MATHB, 2},      {"AB", ML_MATHB, 2},      {"CD", ML_MATHD, 2},
    {"NP", ML_MATHP, 2},      {"EFGH", ML_MATHH, 4},    {"EFGH", ML_MATHH, 4},
    {"LM", ML_MATHM, 2},      {"ABCD", ML_MATHD, 4},    {"JKLM", ML_MATHM, 4},
    {"A", ML_MATHA, 1},       {"C", ML_MATHC, 1},       {"D", ML_MATHD, 1},
    {"E", ML_MATHE, 1},       {"P", ML_MATHP, 1},       {"FC04", 0xFC04, 1},
    {"FC15", 0xFC15, 1},      {"SPRSYS", ML_SPRSYS, 1}, {"SPRSYS", ML_SPRSYS, 1},
    {"SPRSYS", ML_SPRSYS, 1},
};

static void write_access(struct writer *writer, bool reads)
{
    enum { READS_BACK = 0x1A };
    const struct place *place = &places[test_random(&writer->seed) % COUNT_OF(places)];
    uint64_t value = 0;
    for (uint16_t i = 0; i < place->bytes; i++) {
        uint8_t byte =
            (uint8_t)(test_random(&writer->seed) % 4 ? test_random(&writer->seed) : 0xFF);
        if (reads)
            byte = ml_suzy_math_read(writer->math, place->address + i, writer->now);
        else
            ml_suzy_math_write(writer->math, place->address + i, byte, writer->now);
        if (place->address == ML_SPRSYS)
            byte = reads ? byte | (writer->sprsys & READS_BACK) : (writer->sprsys = byte);
        value |= (uint64_t)byte << 8 * i;
    }
    fprintf(writer->log, "%s %s %0*X\n", reads ? "read" : "write", place->name, 2 * place->bytes,
            (unsigned)value);
}

static void write_step(struct writer *writer)
{
    static const unsigned limits[] = {30, 60, 60, 420, 420, 9000};
    unsigned kind = test_random(&writer->seed) % 32;
    if (kind < 22) {
        write_access(writer, kind < 10);
    } else if (kind < 29) {
        uint64_t limit = limits[test_random(&writer->seed) % COUNT_OF(limits)];
        unsigned wait = (unsigned)(test_random(&writer->seed) % limit);
        writer->now += wait;
        fprintf(writer->log, "wait %u\n", wait);
    } else if (kind < 31) {
        if (writer->now < ml_suzy_math_done_at(writer->math))
            writer->now = ml_suzy_math_done_at(writer->math);
        fputs("wait done\n", writer->log);
    } else {
        ml_suzy_math_sprites_drawn(writer->math, writer->now);
        writer->sprsys &= (uint8_t)~0x02; /* a request to stop is forgotten */
        fputs("write SPRGO 01\n", writer->log);
    }
}

/* What a block under this setting would give. The first case is longer than a chunk. */
static char *random_log(const char *setting, uint64_t seed)
{
    enum { CASES = 12, STEPS = 16, LONG_STEPS = 250 };
    struct memory_stream stream;
    struct writer writer = {memory_stream_open(&stream), ml_suzy_math_new(), .seed = seed};
    ck_assert(ml_suzy_math_assume(writer.math, setting, NULL, 0));
    fputs("chip suzy\n", writer.log);
    for (unsigned i = 0; i < CASES; i++) {
        ml_suzy_math_reset(writer.math);
        writer.now = writer.sprsys = 0;
        fprintf(writer.log, "case [code] %u \xC3\xA9\n", i);
        for (unsigned step = 0; step < (i ? STEPS : LONG_STEPS); step++)
            write_step(&writer);
    }
    ml_suzy_math_free(writer.math);
    return memory_stream_close(&stream);
}

/* Consoles */

enum { MOST_ACCESSES = 4096 };

struct run {
    struct memory_stream printed;
    uint64_t ticks[MOST_ACCESSES]; /* of the accesses to Suzy that the log's own code made */
    size_t access_count;
    uint8_t watched[ML_RAM_SIZE];
};

static void hear(void *context, uint8_t byte)
{
    putc(byte, ((struct run *)context)->printed.file);
}

static void watch(void *context, const struct bus_access *access)
{
    enum { FIRST_CHUNK_ADDRESS = 0xC000 };
    struct run *run = context;
    if (access->instruction >= FIRST_CHUNK_ADDRESS && access->instruction < 0xFC00 &&
        run->access_count < MOST_ACCESSES)
        run->ticks[run->access_count++] = access->tick;
}

static void run_cart(const struct made_cart *made, ml_model model, const char *setting,
                     struct run *run)
{
    enum { MOST_SLICES = 100, SLICE_TICKS = ML_TICKS_PER_SECOND / 10 };
    ml_cart *cart = ml_cart_new(made->file.data, made->file.size, NULL);
    ml_lynx *lynx = ml_lynx_new(cart, model, NULL);
    ck_assert(lynx && ml_lynx_assume(lynx, setting, NULL));
    ml_lynx_reset(lynx);
    memory_stream_open(&run->printed);
    ml_lynx_on_serial(lynx, hear, run);
    memset(run->watched + 0xFC00, CPU_CYCLE_READ | CPU_CYCLE_WRITE, ML_SPRSYS + 1 - 0xFC00);
    struct observer observer = {.context = run, .watched = run->watched, .access = watch};
    observer_add(lynx, &observer);
    for (unsigned i = 0;
         i < MOST_SLICES && !strstr(memory_stream_text(&run->printed), LOG_END_MARK "\n"); i++)
        test_run_for(lynx, SLICE_TICKS);
    observer_remove(lynx, &observer);
    ml_lynx_free(lynx);
    ml_cart_free(cart);
}

/* Each wait that stands between two accesses is the time between them, to the tick. */
static void expect_true_waits(const struct run *run, const char *log)
{
    size_t access = 0, waits = 0;
    bool follows_access = false;
    for (const char *line = log; *line; line += strcspn(line, "\n") + 1) {
        char word[8] = "", name[16] = "", value[16] = "";
        sscanf(line, "%7[a-z]%*[ ]%15s%*[ ]%15[0-9A-F]", word, name, value);
        bool is_access =
            (strcmp(word, "read") == 0 || strcmp(word, "write") == 0) && strcmp(name, "SPRGO") != 0;
        uint64_t wait = strcmp(word, "wait") == 0 ? strtoull(name, NULL, 10) : 0;
        if (wait && follows_access) {
            uint64_t real = run->ticks[access] - run->ticks[access - 1];
            bool stopped_to_print = real > wait + ML_TICKS_PER_SECOND / 1000;
            ck_assert_msg(real == wait || stopped_to_print, "wait %u took %u", (unsigned)wait,
                          (unsigned)real);
            waits += !stopped_to_print;
        }
        access += is_access ? strlen(value) / 2 : 0;
        follows_access = is_access;
    }
    ck_assert(access == run->access_count && waits > 0);
}

static void expect_replays_clean(const char *setting, uint64_t seed)
{
    char *log = random_log(setting, seed);
    struct line_reader *lines = lines_from_memory("log", log, strlen(log), LOG_LONGEST_LINE);
    struct maker_options options = {.format = seed % 3 ? IMAGE_BLL : IMAGE_LNX};
    struct made_cart made;
    ck_assert(make_cart(lines, "log", &options, &(struct log_listener){0}, &made));
    struct run *run = allocate(1, sizeof *run);
    run_cart(&made, seed % 2 ? ML_LYNX_1 : ML_LYNX_2, setting, run);

    char *printed = memory_stream_close(&run->printed);
    expect_true_waits(run, printed);
    struct outcome outcome =
        outcome_of(printed, strlen(printed), &(struct replay_options){.settings = {&setting, 1}});
    ck_assert_msg(outcome.result == LOG_AGREES, "%s: line %lu; %s%s", setting,
                  outcome.first_mismatch, outcome.damage.error.message,
                  outcome.fault.error.message);
    ck_assert(outcome.tally.cases == made.counts.cases && outcome.tally.reads >= made.counts.reads);
    ck_assert_msg(strstr(printed, "\n# 0 of "), "%s: the cart finds a difference", setting);
    free(printed);
    free(run);
    free(made.file.data);
    lines_close(lines);
    free(log);
}

START_TEST(its_log_replays_clean_under_the_consoles_rival)
{
    const ml_assumption *assumption = ml_suzy_math_assumption((unsigned)_i);
    for (unsigned i = _i != 0; assumption->values[i]; i++) {
        char setting[64];
        snprintf(setting, sizeof setting, "%s=%s", assumption->name, assumption->values[i]);
        expect_replays_clean(setting, (unsigned)_i * CHIP_MAX_RIVALS + i);
    }
}
END_TEST

Suite *test_suite(void)
{
    int assumptions = 0;
    while (ml_suzy_math_assumption((unsigned)assumptions))
        assumptions++;
    Suite *suite = suite_create("maker");
    TCase *tests = tcase_create("random logs");
    tcase_add_loop_test(tests, its_log_replays_clean_under_the_consoles_rival, 0, assumptions);
    suite_add_tcase(suite, tests);
    return suite;
}
