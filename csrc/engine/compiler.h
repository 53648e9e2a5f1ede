/* Hints that matter for speed or for warnings, and that a plain C11 compiler does without. */
#ifndef CEC_COMPILER_H
#define CEC_COMPILER_H

#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#define OUT_OF_LINE static __attribute__((noinline, unused))
#define RARELY_CALLED static __attribute__((noinline, unused, cold))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define ASSUME(condition) ((condition) ? (void)0 : __builtin_unreachable())
#define UNROLLED _Pragma("GCC unroll 40")
#define IN_FOURS _Pragma("GCC unroll 4")
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, format_index + 1)))
#else
#define INLINE static inline
#define OUT_OF_LINE static inline
#define RARELY_CALLED static inline
#define LIKELY(condition) (condition)
#define ASSUME(condition) ((void)0)
#define UNROLLED
#define IN_FOURS
#define PRINTF_LIKE(format_index)
#endif

/* GCC would otherwise drop the unused arguments, and its callers then could not jump to it. */
#if defined __GNUC__ && __GNUC__ >= 8 && !defined __clang__
#define KEPT_APART static __attribute__((noipa))
#else
#define KEPT_APART OUT_OF_LINE
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PASTE_(a, b) a##b
#define PASTE(a, b) PASTE_(a, b)

#endif
