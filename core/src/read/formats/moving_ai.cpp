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

struct MapRows {
  /// Whether each is passable.
  Buffer<std::uint8_t> cells{};
  std::vector<std::uint64_t> lines{};
};

MapRows read_map_rows(Input& input, const MapSize& size, Loops& loops) {
  MapRows rows;
  const auto accept = [&](const MapRows& piece, std::uint64_t shift) {
    if (rows.lines.size() + piece.lines.size() > size.height) return false;
    for (const std::uint64_t line : piece.lines) rows.lines.push_back(line + shift);
    return true;
  };
  input.read_in_pieces(
      loops, [&](Input& piece) { return read_map_rows(piece, size, serial_loops()); }, accept,
      [&](std::vector<MapRows>& pieces) {
        append_runs(loops, rows.cells, pieces, &MapRows::cells);
      });
  while (const std::optional<std::string_view> cells = input.next_filled_line('\n')) {
    if (rows.lines.size() == size.height)
      input.fail("there are more rows than the {} declared", size.height);
    if (cells->size() != size.width)
      input.fail("the row has {} cells, but the width is {}", cells->size(), size.width);
    for (const char cell : *cells) rows.cells.push_back(is_passable(input, cell) ? 1 : 0);
    rows.lines.push_back(input.line());
  }
  return rows;
}

}  // namespace

void read_moving_ai(Draft& draft) {
  const MapSize size = read_map_header(draft);
  const MapRows rows = read_map_rows(draft.input, size, draft.loops);
  if (rows.lines.size() < size.height)
    draft.input.fail_cut_short(rows.lines.size(), size.height, "rows");

  const Grid grid(
      size.width, rows.cells.size(), [&](std::size_t cell) { return rows.cells[cell] != 0; },
      draft.loops);
  draft.parts.ids = grid.ids(draft.loops);
  const auto point = [&](std::uint32_t v) { return std::array{grid.column_of(v), grid.row_of(v)}; };
  draft.parts.coordinates = {2, grid.coordinates(2, point, draft.loops)};
  draft.take_raster_edges(moves_on(grid, draft.options.four_connected, draft.loops),
                          [&](std::uint32_t v) { return rows.lines[grid.row_of(v)]; });
}

}  // namespace keyportal::read
