#include "probe.h"

static const struct {
    const char *name;
    uint16_t address;
    uint8_t size;
} places[] = {
    {"AB", 0xFC54, 2},     {"CD", 0xFC52, 2},   {"NP", 0xFC56, 2},   {"ABCD", 0xFC52, 4},
    {"EFGH", 0xFC60, 4},   {"JKLM", 0xFC6C, 4}, {"LM", 0xFC6C, 2},   {"E", 0xFC63, 1},
    {"SPRSYS", 0xFC92, 1}, {"FC04", 0xFC04, 1}, {"FC91", 0xFC91, 1},
};

/* A third of a second or so, in which an uploader can turn from sending to listening. */
static void pause(void)
{
    static uint16_t count;
    do
        ++count;
    while (count != 0);
}

void probe_begin(const char *name, uint16_t case_count)
{
    suzy_init();
    print_to = TO_SCREEN;
    print(name);
    print("\n\nSending over ComLynx...");
    pause();
    print_to = TO_SERIAL;
    print("\nchip suzy\nsource ");
    print(name);
    print(", on a machine that the log's owner should name here\n");
    log_begin(case_count);
}

void probe_end(void)
{
    log_end();
    print_to = TO_SCREEN;
    print(" done.\n");
}

/* cc65 2.19 miscompiles an index into a cast address, so the pointer is a variable. */
uint8_t byte_of(uint32_t value, uint8_t index)
{
    const uint8_t *bytes = (const uint8_t *)&value;
    return bytes[index];
}

/* Acting */

static void put_bytes(enum place place, uint32_t value, uint8_t count)
{
    uint8_t i;
    for (i = 0; i < count; ++i)
        REGISTER8(places[place].address + i) = byte_of(value, i);
}

void put(enum place place, uint32_t value)
{
    put_bytes(place, value, places[place].size);
}

uint32_t get(enum place place)
{
    uint32_t value = 0;
    uint8_t *bytes = (uint8_t *)&value;
    uint8_t i;
    for (i = 0; i < places[place].size; ++i)
        bytes[i] = REGISTER8(places[place].address + i);
    return value;
}

/* Gives up in the end: nobody knows that a misused block ever finishes. */
void wait_done(void)
{
    uint8_t polls = 0;
    while (REGISTER8(places[SPRSYS].address) & BUSY && ++polls != 0)
        ;
}

uint8_t prepare(const struct operation *operation)
{
    enum place left = operation->divides ? EFGH : AB;
    uint8_t last = places[left].size - 1;
    put(SPRSYS, operation->mode);
    put(JKLM, operation->jklm);
    put(operation->divides ? NP : CD, operation->right);
    put_bytes(left, operation->left, last);
    return byte_of(operation->left, last);
}

/* Printing */

void log_decimal(uint16_t value)
{
    static const uint16_t powers[] = {10000, 1000, 100, 10, 1};
    uint8_t i = 0, digit;
    while (powers[i] > value && powers[i] != 1)
        ++i;
    for (; i < sizeof powers / sizeof powers[0]; ++i) {
        for (digit = '0'; value >= powers[i]; value -= powers[i])
            ++digit;
        log_char(digit);
    }
}

static void print_value(enum place place, uint32_t value)
{
    uint8_t i = places[place].size;
    while (i != 0)
        log_hex8(byte_of(value, --i));
}

static void print_access(const char *verb, enum place place, uint32_t value)
{
    log_text(verb);
    log_text(places[place].name);
    log_char(' ');
    print_value(place, value);
}

void print_case(const char *name)
{
    log_case();
    log_text(name);
    log_char('\n');
}

void print_write(enum place place, uint32_t value)
{
    print_access("write ", place, value);
    log_char('\n');
}

void print_read(enum place place, uint32_t value)
{
    print_access("read ", place, value);
    log_char('\n');
}

void print_flags(uint8_t flags, uint8_t mask)
{
    print_access("read ", SPRSYS, flags);
    log_char('/');
    log_hex8(mask);
    log_char('\n');
}

void print_wait(uint16_t ticks)
{
    log_text("wait ");
    log_decimal(ticks);
    log_char('\n');
}

void print_operands(const struct operation *operation)
{
    static const char *const names[] = {"mul ", "mac ", "smul ", "smac ", "div "};
    log_text(names[operation->divides ? 4 : operation->mode >> 6]);
    print_value(operation->divides ? EFGH : AB, operation->left);
    log_char(' ');
    print_value(NP, operation->right);
}

void print_start(const struct operation *operation)
{
    print_write(SPRSYS, operation->mode);
    print_write(JKLM, operation->jklm);
    print_write(operation->divides ? NP : CD, operation->right);
    print_write(operation->divides ? EFGH : AB, operation->left);
}

/* Both */

void log_write(enum place place, uint32_t value)
{
    put(place, value);
    print_write(place, value);
}

uint32_t log_read(enum place place)
{
    uint32_t value = get(place);
    print_read(place, value);
    return value;
}

uint8_t log_flags(uint8_t mask)
{
    uint8_t flags = get(SPRSYS) & mask;
    print_flags(flags, mask);
    return flags;
}

void log_wait_done(void)
{
    wait_done();
    log_text("wait done\n");
}

void log_operation(const struct operation *operation)
{
    uint8_t last = prepare(operation);
    REGISTER8(operation->divides ? places[E].address : places[AB].address + 1) = last;
    print_start(operation);
    log_wait_done();
}
