// METIS graphs: a header "vertices edges [flags [weights a vertex]]", then one line of neighbours
// for each vertex, from 1. A blank line is a vertex with none. The three digits of the flags say
// whether a line begins with the vertex's size and its weights, and whether a length follows each
// neighbour.
#include "core/src/read/formats/formats.hpp"

namespace keyportal::read {
namespace {

struct MetisHeader {
  std::uint32_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t values_before_neighbours = 0;
  bool has_lengths = false;
};

MetisHeader read_metis_header(Draft& draft) {
  Input& input = draft.input;
  Words words(input.next_filled_line('%').value_or(""));
  MetisHeader header;
  header.vertices = draft.vertex_count(words.next());
  header.edges = draft.edge_count(words.next());
  const std::string_view flags = words.next();
  if (flags.size() > 3 || flags.find_first_not_of("01") != std::string_view::npos) {
    input.fail("the METIS flags {} are not up to three digits 0 or 1", shown(flags));
  }
  const auto flag = [&](std::size_t from_end) {
    return from_end < flags.size() && flags.rbegin()[from_end] == '1';
  };
  const std::string_view weights = words.next();
  const std::uint64_t weight_count =
      weights.empty() ? 0 : input.count(weights, "the number of vertex weights", UINT32_MAX);
  if (weight_count > 1 && !flag(1))
    input.fail("the header counts vertex weights, but its flags say there are none");
  header.has_lengths = flag(0);
  header.values_before_neighbours =
      (flag(1) ? std::max<std::uint64_t>(weight_count, 1) : 0) + (flag(2) ? 1 : 0);
  return header;
}

std::optional<std::string_view> next_vertex_line(Input& input) {
  std::optional<std::string_view> line = input.next_line();
  while (line && trim(*line).starts_with('%')) line = input.next_line();
  return line;
}

void read_neighbours(Draft& draft, const MetisHeader& header, std::uint32_t vertex, Words words) {
  Input& input = draft.input;
  for (std::uint64_t value = 0; value < header.values_before_neighbours; ++value) {
    input.real(words.next(), "the vertex's size or weight");
  }
  while (!words.done()) {
    const std::uint32_t neighbour =
        draft.index_in_range(input.integer(words, "the neighbour"), 1, header.vertices);
    draft.add_edge(vertex, neighbour, header.has_lengths ? input.length(words) : 1);
  }
}

}  // namespace

void read_metis(Draft& draft) {
  Input& input = draft.input;
  const MetisHeader header = read_metis_header(draft);
  for (std::uint32_t vertex = 0; vertex < header.vertices; ++vertex) {
    const std::optional<std::string_view> line = next_vertex_line(input);
    if (!line) input.fail_cut_short(vertex, header.vertices, "vertices");
    read_neighbours(draft, header, vertex, Words(*line));
  }
  if (input.next_filled_line('%')) {
    input.fail(
        "there are more lines than the {} vertices declared; in METIS a blank line is a vertex",
        header.vertices);
  }
  const std::uint64_t found = draft.edges.size();
  if (found < 2 * header.edges)
    input.fail_cut_short(found, 2 * header.edges, "neighbours (two an edge)");
  if (found > 2 * header.edges)
    input.fail("the file declares {} edges but lists {} neighbours, not two an edge", header.edges,
               found);
  draft.lengths_assumed = !header.has_lengths;
  draft.parts.ids = VertexIds::range(header.vertices, 1);
  draft.parts.directed = true;
}

}  // namespace keyportal::read
