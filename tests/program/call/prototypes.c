/* Prototypes: the places that they give, and the faults that they point at. */
#include "harness/suite.h"
#include "program/call/prototype.h"
#include "program/symbols/symbols.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

static const char labels[] = "al 000080 .sp\nal 000082 .sreg\nal 000300 ._f\nal 000400 .f\n"
                             "al 001000 .lo\nal 002000 .hi\n";

static bool parse_with(const char *file, const char *text, struct prototype *prototype, size_t *at,
                       ml_error *error)
{
    struct symbols *symbols = symbols_parse(NULL, file, strlen(file), "labels", error);
    ck_assert_ptr_nonnull(symbols);
    struct c_program *program = c_program_read(&(struct c_sources){.symbols = symbols});
    bool parsed = prototype_parse(text, program, prototype, at, error);
    c_program_free(program);
    symbols_free(symbols);
    return parsed;
}

static bool parse(const char *text, struct prototype *prototype, size_t *at, ml_error *error)
{
    return parse_with(labels, text, prototype, at, error);
}

/* "-" if it is signed, then each byte's place, lowest first. */
static void describe(FILE *stream, const struct routine_value *value)
{
    fputs(value->type.is_signed ? " -" : " ", stream);
    for (unsigned i = 0; i < value->type.size; i++) {
        struct byte_place place = value->places[i];
        fputs(i ? "," : "", stream);
        if (place.kind == BYTE_IN_MEMORY)
            fprintf(stream, "%X", place.address);
        else if (place.kind == BYTE_ON_C_STACK)
            fprintf(stream, "s%u", place.address);
        else
            fputc("AXYC"[place.kind], stream);
    }
}

/* In C, cc65 pushes from left to right and has the last argument in sreg:X:A. */
static const struct {
    const char *text, *places;
} good[] = {
    {"int f(int a, int b)", "300 -A,X -s0,s1 -A,X"},
    {"extern unsigned long __fastcall__ f (char, const long signed int, short);",
     "300 A,X,82,83 s4 -s0,s1,s2,s3 -A,X"},
    {"int8_t __cdecl__ f(uint16_t a, signed char b)", "300 -A s1,s2 -s0"},
    {"void f(void)", "300 "},
    {"char *f(const struct point *p, int list[3], s32 n)", "300 A,X s2,s3 s0,s1 -A,X,82,83"},
    {"u16 f(u8 a @A, u8 b @lo) @X:A", "400 A,X A 1000"},
    {"s32 f(u24 a @ y : lo, s16 b @$FC52) @hi:lo+2",
     "400 -1002,1003,2000,2001 1000,1001,Y -FC52,FC53"},
    {"u32 $0234(u16 a @16:0x20, bool b @C) @sreg:X:A", "234 A,X,82,83 20,10 C"},
    {"u16 f() @C:A", "400 A,C"},
    {"s64 f(u8 near @A, u8 far @X) @hi:lo", "400 -1000,1001,1002,1003,2000,2001,2002,2003 A X"},
    {"void f(int (*each)(int), thing *p)", "300  s0,s1 A,X"},
    {"int f(int a) @lo", "300 -1000,1001 -A,X"},
};

START_TEST(gives_each_byte_its_place)
{
    struct prototype prototype;
    struct memory_stream places;
    ml_error error;
    ck_assert_msg(parse(good[_i].text, &prototype, NULL, &error), "%s", error.message);
    fprintf(memory_stream_open(&places), "%X", prototype.address);
    describe(places.file, &prototype.result);
    for (unsigned i = 0; i < prototype.parameter_count; i++)
        describe(places.file, &prototype.parameters[i]);
    ck_assert_str_eq(memory_stream_text(&places), good[_i].places);
    free(memory_stream_close(&places));
}
END_TEST

/* The fault is where `rest` begins. */
static const struct {
    const char *start, *rest, *message;
} bad[] = {
    {"", "", "expected a type"},
    {"", "f(int a)", "result's type"},
    {"int f(", "float a)", "not a known integer type"},
    {"int f(", "long long a)", "no such type"},
    {"int f(int a ", "int b)", "',' or ')'"},
    {"int f(int a", "", "the text ends"},
    {"int f(int a, int ", "a)", "two parameters"},
    {"int f(int a, ", "...)", "variable list"},
    {"int f(", "u24 a)", "no 24-bit type"},
    {"", "u64 f(void)", "no 64-bit type"},
    {"int f(", "void v)", "cannot be void"},
    {"int f(", "fix a)", "not a known"},
    {"int ", "g(int a)", "no label 'g'"},
    {"int f(int a) ", "{", "the end of the prototype"},
    {"u8 f(u8 a @A, ", "u8 b) @A", "'b' has no place"},
    {"u8 f(u8 a @A)", "", "result has no place"},
    {"u8 f(u8 a @A, ", "u8 b @a) @A", "same place"},
    {"u8 f(u16 a @lo, ", "u8 b @lo+1) @A", "same place"},
    {"u16 f() @", "A", "has 2 bytes"},
    {"u24 f() @", "hi:lo", "has 3 bytes"},
    {"u8 f() @X:", "A", "one place too many"},
    {"u16 f() @", "AX", "as X:A"},
    {"u8 f() @", "FC60", "$FC60"},
    {"u8 f() @", "0200", "leading zero"},
    {"u8 f() @", "65536", "past the last address"},
    {"u16 f() @", "$FFFF", "past the last address"},
    {"u8 f(", "u8 a @C) @A", "must be bool"},
};

START_TEST(points_at_a_fault)
{
    char text[100];
    struct prototype prototype;
    size_t at;
    ml_error error;
    snprintf(text, sizeof text, "%s%s", bad[_i].start, bad[_i].rest);
    ck_assert_msg(!parse(text, &prototype, &at, &error), "%s", text);
    ck_assert_msg(strstr(error.message, bad[_i].message), "%s: %s", text, error.message);
    ck_assert_uint_eq(at, strlen(bad[_i].start));
}
END_TEST

START_TEST(says_which_symbols_c_needs)
{
    struct prototype prototype;
    ml_error error;
    ck_assert(prototype_parse("int $300(int a)", NULL, &prototype, NULL, &error));
    ck_assert(!prototype_parse("int $300(int a, int b)", NULL, &prototype, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "c_sp"));
    ck_assert(!prototype_parse("long $300(int a)", NULL, &prototype, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "sreg"));
}
END_TEST

START_TEST(keeps_the_convention_of_cc65_to_its_programs)
{
    static const char llvm_mos[] = "00000002 A __rc2\n00000212 T first\n";
    struct prototype prototype;
    ml_error error;
    ck_assert(!parse_with(llvm_mos, "u8 first(const u8 *p)", &prototype, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "u8 f(const u8 *p @__rc2) @A"));
    ck_assert(parse_with(llvm_mos, "u8 first(const u8 *p @__rc2) @A", &prototype, NULL, &error));
    ck_assert(parse_with(llvm_mos, "void first(void)", &prototype, NULL, &error));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("prototypes");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, gives_each_byte_its_place, 0, (int)COUNT_OF(good));
    tcase_add_loop_test(cases, points_at_a_fault, 0, (int)COUNT_OF(bad));
    tcase_add_test(cases, says_which_symbols_c_needs);
    tcase_add_test(cases, keeps_the_convention_of_cc65_to_its_programs);
    suite_add_tcase(suite, cases);
    return suite;
}
