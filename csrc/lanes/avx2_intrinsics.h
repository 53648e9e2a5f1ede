/* The parts of GCC's <immintrin.h> that we use. The whole header takes a second to compile, which
 * would be a fifth of the build. tools/native_build.py checks that the compiler accepts this. */
#ifndef _IMMINTRIN_H_INCLUDED
#define _IMMINTRIN_H_INCLUDED /* The parts refuse to be included without it. */

#include <smmintrin.h>

#include <avxintrin.h>

#include <avx2intrin.h>
#include <fmaintrin.h>

#endif
