// Tables with one edge a row, among them .cedge files and the edge lists of NetworkX.
#include <cmath>

#include "core/src/graph/merge_edges.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/address_columns.hpp"
#include "core/src/read/table/row_directions.hpp"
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

std::optional<std::string_view> written_length(const Input& input, const Table& table) {
  if (table.column_count() < 3 || table.field(2) == "{}") return std::nullopt;
  return table.field(2).starts_with('{') ? length_among_attributes(input, table.field(2))
                                         : table.field(2);
}

/// The places of the columns that say more than a row's ends and its length.
struct FurtherColumns {
  std::vector<std::pair<std::size_t, DirectionColumn>> directions;
  std::vector<std::pair<std::size_t, AddressColumn>> addresses;
  /// Empty, or it starts with that place.
  std::vector<std::size_t> geometry;

  FurtherColumns(const Table& table, const Draft& draft, RowDirections& known) {
    const std::vector<std::string>& header = table.header();
    // Where points land does not matter without the positions of the vertices.
    const bool placed = !draft.options.coordinates.empty();
    if (placed) geometry = best_fits(header, Column::geometry);
    for (std::size_t place = 0; place < header.size(); ++place) {
      if (std::ranges::count(table.places(), place) > 0) continue;
      const DirectionColumn column =
          known.column_named(header[place], table.column_count() == 3 ? table.heading(2) : "");
      if (column != DirectionColumn::none) directions.emplace_back(place, column);
      if (placed && address_column(header[place]) != AddressColumn::none)
        addresses.emplace_back(place, address_column(header[place]));
    }
  }
};

void add_row(Draft& draft, const Table& table, const FurtherColumns& further,
             RowDirections& directions) {
  const std::uint32_t u = draft.named.add_field(table.id(0));
  const std::uint32_t v = draft.named.add_field(table.id(1));
  draft.check_vertex_count(draft.named.size());
  const std::optional<std::string_view> written = written_length(draft.input, table);
  DirectedRow row;
  for (const auto& [place, column] : further.directions)
    directions.take(column, table.field_at(place), row);
  if (row.twin != DirectionColumn::none)
    return directions.add_row(u, v, directions.twin_lengths(written.value_or(""), row), row.flags);
  const double length =
      draft.takes_length(written.has_value()) ? draft.input.length(written.value_or("")) : 1;
  if (further.directions.empty()) return draft.add_edge(u, v, length);
  directions.add_row(u, v, {length, length}, row.flags);
}

void read_rows(Draft& draft, Table& table, const FurtherColumns& further,
               RowDirections& directions) {
  const auto read_piece = [&](Draft& piece) -> Draft::TakeOver {
    Table rows(piece.input, table);
    const auto own = std::make_shared<RowDirections>(piece, directions);
    read_rows(piece, rows, further, *own);
    return [&, own] {
      directions.append(*own);
      return true;
    };
  };
  while (table.next()) {
    add_row(draft, table, further, directions);
    if (!further.geometry.empty()) draft.add_curve(table.field_at(further.geometry[0]), 1);
    for (const auto& [place, column] : further.addresses) {
      if (rules_out_address(column, table.field_at(place)))
        draft.mark_last(1, EdgeKind::no_address);
    }
    draft.read_in_pieces(read_piece);
  }
}

/// A table does not say whether its rows are arcs. One that never gives a way back cannot mean to.
bool has_opposite_rows(const Draft& draft) {
  Buffer<Edge> rows(draft.edges.size());
  copy_all(draft.loops, draft.edges, rows.data());
  const MergedEdges merged = merge_edges(std::move(rows), true, draft.loops);
  return merged.report.one_way_arcs < merged.edges.size();
}

/// A spreadsheet or a data frame can turn one column's ids into decimals, which cuts the graph up.
void note_ids_that_look_alike(Draft& draft) {
  const VertexIds& ids = draft.parts.ids;
  for (std::uint32_t vertex = 0; vertex < ids.size() && ids.kind() == VertexIds::Kind::text;
       ++vertex) {
    const std::string id = ids.name({vertex});
    const double value = parse_plain<double>(id).value_or(0.5);
    if (canonical_integer(id) || value != std::floor(value) || std::abs(value) > 0x1p53) continue;
    const auto number = static_cast<std::int64_t>(value);
    if (ids.find(number))
      return draft.note("Ids match as written, so {} and \"{}\" are two vertices.", shown(id),
                        number);
  }
}

/// A TNTP file's first vertices are zones, which trips may start and end in, but not pass through.
std::int64_t closed_zones(std::string_view head) {
  constexpr std::string_view key = "<FIRST THRU NODE>";
  const std::size_t at = head.find(key);
  if (at == std::string_view::npos) return 0;
  return std::max<std::int64_t>(
             parse_plain<std::int64_t>(Words(head.substr(at + key.size())).next()).value_or(1), 1) -
         1;
}

}  // namespace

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
  // NumPy 2 shows its numbers as np.float64(2.5).
  if (!found.starts_with("np.") || !found.ends_with(')')) return found;
  found.remove_suffix(1);
  return found.substr(found.find('(') + 1);
}

void read_edge_list(Draft& draft) {
  if (read_adjacency_list(draft)) return;
  Input& input = draft.input;
  const std::int64_t zones = closed_zones(input.peek(head_bytes));
  Table table(input, edge_schema(draft));
  RowDirections directions(draft, Heading::forward);
  read_rows(draft, table, FurtherColumns(table, draft, directions), directions);
  draft.take_ids();
  draft.parts.notes = table.notes();
  if (directions.has_columns()) directions.settle();
  note_ids_that_look_alike(draft);
  if (zones > 0)
    draft.note("Zones that may not be passed through, which is not obeyed: {}.", zones);
  draft.parts.directed = draft.parts.directed || draft.options.directed ||
                         draft.options.directions == TableDirections::arcs;
  if (draft.parts.directed || !has_opposite_rows(draft)) return;
  draft.parts.directed = true;
  draft.note("Some pairs stand in both directions, so the rows were counted as arcs.");
}

}  // namespace keyportal::read
