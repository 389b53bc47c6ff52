// Include this before any Highway header. Each instruction set costs a compilation of every kernel,
// and SSSE3 without SSE4 is too rare to be worth one.
#pragma once

#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS HWY_SSSE3
#endif
