/* The three primitives that C has no standard name for.

   gcc and clang have builtins for them. Any other compiler gets plain C, and so does a build that defines
   FZNCC_PORTABLE. */

#ifndef FZNCC_PORTABLE_H
#define FZNCC_PORTABLE_H

#include <stdint.h>

#if (defined(__GNUC__) || defined(__clang__)) && !defined(FZNCC_PORTABLE)

#define fzncc_lowest_bit __builtin_ctzll
#define fzncc_product_overflows __builtin_mul_overflow
#define fzncc_prefetch __builtin_prefetch

#else

/* The position of the lowest bit that is set, by binary search. The word must not be zero. */
static inline int fzncc_lowest_bit(uint64_t word) {
    int position = 0;
    for (int width = 32; width > 0; width /= 2) {
        if ((word & ((UINT64_C(1) << width) - 1)) == 0) {
            word >>= width;
            position += width;
        }
    }
    return position;
}

/* Whether x * y leaves 64 bits. If it does not, it is stored in `product`. */
static inline int fzncc_product_overflows(int64_t x, int64_t y, int64_t *product) {
    uint64_t x_magnitude = x < 0 ? 0 - (uint64_t)x : (uint64_t)x;
    uint64_t y_magnitude = y < 0 ? 0 - (uint64_t)y : (uint64_t)y;
    uint64_t largest = (uint64_t)INT64_MAX + ((x < 0) != (y < 0)); /* there is one more negative number */
    int both_are_small = ((x_magnitude | y_magnitude) >> 31) == 0; /* which saves the division */
    if (!both_are_small && x_magnitude != 0 && y_magnitude > largest / x_magnitude) {
        return 1;
    }
    *product = x * y;
    return 0;
}

/* Only a hint to the cache, so it may do nothing. */
static inline void fzncc_prefetch(const void *address) { (void)address; }

#endif
#endif
