// Comes before the generated code. Verilator 5.052 counts the toggles of a signal of more than 64
// bits with a loop that runs past each word, so that low bits pass for high ones.
#pragma once

#include <verilated.h>
#include <verilated_cov.h>

// Each bit has two counters: for its falls, and for its rises.
template <typename Now, typename Before>
void count_wide_toggles(int width, uint32_t *counters, const Now &now, const Before &before)
{
    for (int word = 0; word < VL_WORDS_I(width); word++) {
        for (EData moved = now[word] ^ before[word]; moved; moved &= moved - 1) {
            const int bit = __builtin_ctz(moved), place = word * VL_EDATASIZE + bit;
            if (place < width)
                counters[2 * place + (now[word] >> bit & 1 ? 1 : 0)]++;
        }
    }
}

#define VL_COV_TOGGLE_CHG_ST_W count_wide_toggles
