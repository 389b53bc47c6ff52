// Include this before any Highway header. Each instruction set costs a compilation of every kernel,
// and SSSE3 without SSE4 is too rare to be worth one. The kernels keep vectors in members and
// arrays, which those of SVE and RISC-V cannot be, since their size is not known. So Arm processors
// run NEON.
#pragma once

#if defined(__aarch64__) || defined(__riscv)
#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#elif !defined(HWY_DISABLED_TARGETS)
#define HWY_DISABLED_TARGETS HWY_SSSE3
#endif

// The fallback is then plain scalar code with any compiler. Highway's emulated vectors take the
// least of infinite lanes to be the largest finite number, and infinity means that there is no
// path.
#define HWY_BROKEN_EMU128 1
