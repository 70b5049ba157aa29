/* Fixed-point arithmetic on Suzy, for cc65. Add fixed.s to the program.
 *
 * An 8.8 number has 8 bits of fraction, so 256 means 1.0. Each routine gives the result stated for
 * every input, and relies neither on a remainder nor on anything that earlier code left in Suzy.
 * None may be called while sprites are being drawn, or from an interrupt handler. */
#ifndef FIXED_H
#define FIXED_H

/* SPRSYS cannot be read back, and also holds the sprite engine's settings. The routines write this
 * value to it, with both math modes off. It starts as 0. */
extern unsigned char fixed_sprsys;

/* a x b in 8.8, rounded down. A product that does not fit wraps round. */
int __fastcall__ fixed_mul(int a, int b);
/* a / b in 8.8, rounded towards zero and kept within -32767 to 32767. Dividing by zero gives the
 * limit that has the sign of a. */
int __fastcall__ fixed_div(int a, int b);
/* a % b, or a if b is zero. */
unsigned __fastcall__ fixed_mod(unsigned a, unsigned b);
/* The square root of an unsigned 8.8 number, in 8.8, rounded down. */
unsigned __fastcall__ fixed_sqrt(unsigned x);
/* The dot product of two vectors in 8.8, rounded down. A sum that does not fit wraps round. */
int __fastcall__ fixed_dot(const int a[3], const int b[3]);
/* A matrix, given row by row, times a vector: each part of out is a fixed_dot. out may be v. */
void __fastcall__ fixed_transform(const int m[9], const int v[3], int out[3]);

#endif
