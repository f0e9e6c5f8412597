/* Swaps on a Costas array, each evaluated and taken back, by code that can do nothing else.
   A general engine is measured against this. Build with -DORDER=19; it prints probes a second. */
#include <stdint.h>
#include <stdio.h>
#include <time.h>

enum { PROBES = 8000000, KEEP_EVERY = 128 };

static int mark[ORDER];
static int seen[ORDER][2 * ORDER]; /* by the gap between two columns, then by the difference of their marks */

static inline int *cell(int gap, int difference) { return &seen[gap][ORDER + difference]; }

/* Both return how many more differences now repeat. */
static inline int exchange(int gap, int old_difference, int new_difference) {
    int ended = --*cell(gap, old_difference) > 0;
    return ((*cell(gap, new_difference))++ > 0) - ended;
}

static inline int set_mark(int column, int value) {
    int old = mark[column], rise = 0;
    for (int other = 0; other < ORDER; other++) {
        int forwards = other < column ? 1 : -1, gap = forwards * (column - other);
        if (gap) rise += exchange(gap, forwards * (old - mark[other]), forwards * (value - mark[other]));
    }
    mark[column] = value;
    return rise;
}

static inline int swap(int one, int other) {
    int held = mark[one];
    int rise = set_mark(one, mark[other]);
    return rise + set_mark(other, held);
}

int main(void) {
    long repeats = 0, total = 0;
    for (int right = 0; right < ORDER; right++) {
        mark[right] = right;
        for (int left = 0; left < right; left++) repeats += (*cell(right - left, mark[right] - mark[left]))++ > 0;
    }

    uint64_t state = 2024;
    clock_t began = clock();
    for (int probe = 1; probe <= PROBES; probe++) {
        state ^= state << 13, state ^= state >> 7, state ^= state << 17;
        int one = (state >> 32) * ORDER >> 32, other = (state & UINT32_MAX) * ORDER >> 32;
        int rise = swap(one, other);
        total += repeats + rise;
        if (probe % KEEP_EVERY) swap(one, other);
        else repeats += rise;
    }
    double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    printf("%.0f probes a second, with %.2f repeats on average\n", PROBES / seconds, (double)total / PROBES);
    return 0;
}
