#ifndef VARIED_H
#define VARIED_H

#include <stdint.h>

#define BALLS             2
#define TWICE(n)          (2 * (n))
#define FIELD(type, name) type name##_field
#if BALLS > 1 && !defined(__C64__)
typedef long distance;
#else
typedef char distance;
#endif

typedef int16_t fixed;
enum mood { SAD = -1, CALM, GLAD = TWICE(3), MOODS };
typedef enum { NORTH, SOUTH = 300 } way;

struct ball {
    fixed x;
    signed char vx;
    enum mood mood;
    FIELD(uint8_t, tail)[TWICE(BALLS) - 1];
    struct ball *next;
};

typedef struct {
    char first;
    unsigned low : 3, high : 5;
    unsigned wide : 10;
    unsigned : 0;
    unsigned flag : 1;
    union {
        uint16_t word;
        uint8_t bytes[2];
    };
    distance last;
} packed;

extern struct ball balls[BALLS];

/* The program prints the line and the value of each of these. */
void show(int line, long value);
#define SHOW(value) show(__LINE__, (long)(value))

int other_count(void);

#endif
