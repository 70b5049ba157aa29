/* Hints for the compiler. None changes what the code means. */
#ifndef BASE_COMPILER_H
#define BASE_COMPILER_H

#ifndef __has_feature
#define __has_feature(feature) 0 /* NOLINT(bugprone-reserved-identifier): Clang's, for GCC */
#endif

/* Forced inlining of the CPU takes minutes to compile with a sanitizer's checks in it. */
#if defined __OPTIMIZE__ && !defined __SANITIZE_ADDRESS__ && !__has_feature(address_sanitizer)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif

#define NOINLINE            __attribute__((noinline))
#define LIKELY(condition)   __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#if defined __MINGW32__ && !defined __clang__ /* where plain `printf` means Microsoft's formats */
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#else
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
