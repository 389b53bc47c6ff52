// Tables with one edge a row, among them .cedge files and the edge lists of NetworkX.
#include "core/src/graph/merge_edges.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal::read {
namespace {

Schema edge_schema(const Draft& draft) {
  Schema schema{.columns = {Column::source, Column::target, Column::length},
                .required = 2,
                .chosen = draft.options.columns};
  if (schema.chosen.empty() && extension_of(draft.path) == "cedge") schema.chosen = {"2", "3", "4"};
  return schema;
}

/// Out of an attribute dictionary such as {'weight': 2.5, 'name': 'A1'}. Empty where there is none.
std::string_view length_among_attributes(const Input& input, std::string_view dictionary) {
  std::string_view found;
  for (const std::string_view key : {"'weight':", "'length':", "'cost':", "'distance':"}) {
    const std::size_t at = dictionary.find(key);
    if (at == std::string_view::npos) continue;
    if (!found.empty())
      input.fail("more than one of the attributes {} could be the length", shown(dictionary));
    const std::string_view value = dictionary.substr(at + key.size());
    found = trim(value.substr(0, value.find_first_of(",}")));
  }
  return found;
}

/// A table does not say whether its rows are arcs. One that never gives a way back cannot mean to.
bool has_opposite_rows(const std::vector<Edge>& rows) {
  const MergedEdges merged = merge_edges(rows, true);
  return merged.report.one_way_arcs < merged.edges.size();
}

}  // namespace

void read_edge_list(Draft& draft) {
  Input& input = draft.input;
  Table table(input, edge_schema(draft));
  IdCollector ids;
  while (table.next()) {
    const std::uint32_t u = ids.add(table.id(0));
    const std::uint32_t v = ids.add(table.id(1));
    draft.check_vertex_count(ids.size());
    const std::string_view length = table.column_count() > 2 ? table.field(2) : "{}";
    if (draft.parts.edges.empty()) draft.lengths_assumed = length == "{}";
    if (draft.lengths_assumed && length != "{}")
      input.fail("this edge has a length, but it is missing on the lines above");
    draft.add_edge(u, v,
                   draft.lengths_assumed ? 1
                                         : input.length(length.starts_with('{')
                                                            ? length_among_attributes(input, length)
                                                            : length));
  }
  draft.take_ids(std::move(ids));
  draft.parts.notes = table.notes();
  draft.parts.directed = has_opposite_rows(draft.parts.edges);
  if (draft.parts.directed)
    draft.note("Some pairs stand in both directions, so the rows were counted as arcs.");
}

}  // namespace keyportal::read
