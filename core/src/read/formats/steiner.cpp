// The sections of SteinLib's STP format, which PACE 2018 and the 11th DIMACS Challenge use.
//
//   SECTION Graph
//   Nodes 3
//   Edges 2       or Arcs
//   E 1 2 5       or A
//   END
//
// Other sections, such as the terminals, are passed over.
#include "core/src/read/formats/formats.hpp"

namespace keyportal::read {

bool is_steiner(std::string_view head) {
  const std::string text = lower(head);
  Words words(text);
  const std::string_view first = words.next();
  return first == "33d32945" ||
         (first == "section" && is_one_of(words.next(), {"graph", "comment"}));
}

void read_steiner(Draft& draft) {
  Input& input = draft.input;
  std::uint32_t vertices = 0;
  std::uint64_t declared = 0;
  bool in_graph = false;
  while (const std::optional<std::string_view> line = input.next_filled_line('#')) {
    Words words(*line);
    const std::string key = lower(words.next());
    if (key == "section" || key == "end") {
      in_graph = lower(words.next()) == "graph";
    } else if (!in_graph) {
      continue;
    } else if (key == "nodes" && vertices == 0) {
      vertices = draft.vertex_count(words.next());
    } else if (key == "edges" || key == "arcs") {
      declared = draft.edge_count(words.next());
    } else if (key == "e" || key == "a") {
      if (draft.edges.empty()) draft.parts.directed = key == "a";
      if (draft.parts.directed != (key == "a")) input.fail("the file mixes arcs with edges");
      const std::uint32_t u = draft.index_in_range(input.integer(words, "the vertex"), 1, vertices);
      const std::uint32_t v = draft.index_in_range(input.integer(words, "the vertex"), 1, vertices);
      draft.add_edge(u, v, draft.takes_length(!words.done()) ? input.length(words) : 1);
    } else {
      input.fail("expected one \"Nodes\", \"Edges\", \"E u v length\" or \"END\", not {}",
                 shown(*line));
    }
  }
  if (draft.edges.size() < declared) input.fail_cut_short(draft.edges.size(), declared, "edges");
  draft.parts.ids = VertexIds::range(vertices, 1);
}

}  // namespace keyportal::read
