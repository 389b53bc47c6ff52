#include "stages/shape/separators/planarity.h"

#include <planarity/graph.h>

static int embed(graphP graph, uint32_t vertices, const uint32_t* first, const uint32_t* head,
                 uint32_t* around) {
  if (gp_InitGraph(graph, (int)vertices) != OK) return -1;
  const int base = gp_GetFirstVertex(graph);
  for (uint32_t v = 0; v < vertices; ++v) {
    for (uint32_t arc = first[v]; arc < first[v + 1]; ++arc) {
      if (v > head[arc]) continue;
      if (gp_AddEdge(graph, base + (int)v, 0, base + (int)head[arc], 0) != OK) return 0;
    }
  }
  const int outcome = gp_Embed(graph, EMBEDFLAGS_PLANAR);
  if (outcome == NONEMBEDDABLE) return 0;
  if (outcome != OK || gp_SortVertices(graph) != OK) return -1;
  for (uint32_t v = 0; v < vertices; ++v) {
    int arc = gp_GetFirstArc(graph, base + (int)v);
    for (uint32_t place = first[v]; place < first[v + 1]; ++place) {
      around[place] = (uint32_t)(gp_GetNeighbor(graph, arc) - base);
      arc = gp_GetNextArc(graph, arc);
    }
  }
  return 1;
}

int keyportal_embed_planar(uint32_t vertices, const uint32_t* first, const uint32_t* head,
                           uint32_t* around) {
  graphP graph = gp_New();
  if (graph == NULL) return -1;
  const int outcome = embed(graph, vertices, first, head, around);
  gp_Free(&graph);
  return outcome;
}
