// Moving AI grid maps: the lines "type octile", "height H", "width W" and "map", then one letter a
// cell. Ground (. and G), swamp (S) and a warehouse's endpoints (E) are passable; out of bounds (@
// and O), trees (T) and water (W) are not. A diagonal move needs both of the cells beside it to be
// passable.
#include "core/src/graph/raster.hpp"
#include "core/src/read/formats/formats.hpp"

namespace keyportal::read {
namespace {

struct MapSize {
  std::uint64_t height = 0;
  std::uint64_t width = 0;
};

MapSize read_map_header(Draft& draft) {
  Input& input = draft.input;
  MapSize size;
  while (true) {
    Words words(input.next_filled_line('#').value_or(""));
    const std::string key = lower(words.next());
    if (key == "map") break;
    if (key == "height") {
      size.height = input.count(words.next(), "the height", draft.max_vertices());
    } else if (key == "width") {
      size.width = input.count(words.next(), "the width", draft.max_vertices());
    } else if (key != "type") {
      input.fail("expected \"type\", \"height\", \"width\" or \"map\", not {}", shown(key));
    }
    draft.check_vertex_count(size.height * size.width);
  }
  if (size.height == 0 || size.width == 0) input.fail("the header gives no height or no width");
  return size;
}

bool is_passable(const Input& input, char cell) {
  const char letter = lower(cell);
  if (letter == '.' || letter == 'g' || letter == 's' || letter == 'e') return true;
  if (letter == '@' || letter == 'o' || letter == 't' || letter == 'w') return false;
  input.fail("the cell {} is not one of . G S E @ O T W", shown({&cell, 1}));
}

}  // namespace

void read_moving_ai(Draft& draft) {
  Input& input = draft.input;
  const MapSize size = read_map_header(draft);
  Grid grid(size.width);
  std::vector<std::uint64_t> line_of_row;
  while (const std::optional<std::string_view> cells = input.next_filled_line('\n')) {
    if (line_of_row.size() == size.height)
      input.fail("there are more rows than the {} declared", size.height);
    if (cells->size() != size.width)
      input.fail("the row has {} cells, but the width is {}", cells->size(), size.width);
    for (const char cell : *cells) grid.add_cell(is_passable(input, cell));
    line_of_row.push_back(input.line());
  }
  if (line_of_row.size() < size.height)
    input.fail_cut_short(line_of_row.size(), size.height, "rows");

  draft.parts.ids = grid.ids();
  draft.parts.coordinates.dimensions = 2;
  for (std::uint32_t vertex = 0; vertex < grid.vertex_count(); ++vertex) {
    draft.parts.coordinates.values.push_back(static_cast<double>(grid.column_of(vertex)));
    draft.parts.coordinates.values.push_back(static_cast<double>(grid.row_of(vertex)));
    input.set_line(line_of_row[grid.row_of(vertex)]);
    add_moves(grid, vertex, draft.options.four_connected, draft.edge_sink());
  }
}

}  // namespace keyportal::read
