/* The one call that we make to libplanarity, whose headers are not valid C++. */
#pragma once

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The graph is simple, with the neighbours of v in head[first[v]] up to head[first[v + 1]].
 * Returns 1 and writes them to `around` in rotation order if it is planar, 0 if it is not, and -1
 * when memory runs out. */
int keyportal_embed_planar(uint32_t vertices, const uint32_t* first, const uint32_t* head,
                           uint32_t* around);

#ifdef __cplusplus
}
#endif
