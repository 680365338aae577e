#pragma once

// For a function whose work is mostly to count bits: that instruction is not part of the first x86-64.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define TSSLAB_COUNTS_BITS [[gnu::target_clones("popcnt", "default")]]
#else
#define TSSLAB_COUNTS_BITS
#endif
