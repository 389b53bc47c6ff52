#include "core/src/read/coordinates.hpp"

#include <map>

#include "core/src/graph/geometry.hpp"
#include "core/src/parallel/sort.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal::read {
namespace {

namespace fs = std::filesystem;

struct Extent {
  std::array<double, 2> low{HUGE_VAL, HUGE_VAL};
  std::array<double, 2> high{-HUGE_VAL, -HUGE_VAL};
  bool whole_numbers = true;
  double least_abs_x = HUGE_VAL;

  static Extent of(const Coordinates& points, Loops& loops) {
    const std::size_t count = points.values.size() / std::max(points.dimensions, 1U);
    Extent whole;
    for (const Extent& part : map_ranges(loops, count, 2 * pass_grain, [&](auto begin, auto end) {
           Extent range;
           for (std::size_t v = begin; v < end; ++v) {
             const double x = points.values[v * points.dimensions];
             const double y = points.values[v * points.dimensions + 1];
             range.add({{x, y}, {x, y}, x == std::floor(x) && y == std::floor(y), std::abs(x)});
           }
           return range;
         })) {
      whole.add(part);
    }
    return whole;
  }

  void add(const Extent& other) {
    for (const std::size_t axis : {0, 1}) {
      low[axis] = std::min(low[axis], other.low[axis]);
      high[axis] = std::max(high[axis], other.high[axis]);
    }
    whole_numbers = whole_numbers && other.whole_numbers;
    least_abs_x = std::min(least_abs_x, other.least_abs_x);
  }

  [[nodiscard]] bool looks_geographic() const { return !whole_numbers && is_region_of_globe(1); }

  [[nodiscard]] double reach(std::size_t axis) const { return std::max(-low[axis], high[axis]); }

  [[nodiscard]] bool is_region_of_globe(double units_per_degree) const {
    const double size = std::max(high[0] - low[0], high[1] - low[1]);
    const double gap = std::max({low[0], -high[0], low[1], -high[1]});
    const bool at_antimeridian = least_abs_x > 160 * units_per_degree && low[0] * high[0] < 0;
    return reach(0) <= 180 * units_per_degree && reach(1) <= 90 * units_per_degree &&
           (at_antimeridian || gap > std::max(size / 2, 10 * units_per_degree));
  }
};

/// Memory follows the lines of this file, not the vertex count that the graph's file claims.
class Positions {
 public:
  Positions(Input& text, const VertexIds& vertices, Loops& loops)
      : input(text), ids(vertices), loops_(loops) {}

  /// The row has `values` of them, each value(axis).
  template <class Value>
  void add(std::optional<Vertex> vertex, std::size_t values, const Value& value) {
    if (dimensions_ == 0) dimensions_ = values > 2 ? 3 : 2;
    Row row{vertex.value_or(no_vertex).index, input.line(), {}};
    for (std::size_t axis = 0; axis < dimensions_; ++axis)
      row.point[axis] = input.finite(axis < values ? value(axis) : "", "the coordinate");
    if (vertex) rows_.push_back(row);
    if (!vertex) ++strangers;
  }

  /// After a first row, has read(positions of a piece) take what follows, in parallel.
  template <class Read>
  void read_in_pieces(const Read& read) {
    const auto parse = [&](Input& piece) {
      Positions part(piece, ids, serial_loops());
      part.dimensions_ = dimensions_;
      read(part);
      return part;
    };
    const auto accept = [&](Positions& part, std::uint64_t shift) {
      if (part.declared != 0) return false;
      part.line_shift_ = shift;
      strangers += part.strangers;
      return true;
    };
    input.read_in_pieces(loops_, parse, accept, [&](std::vector<Positions>& parts) {
      for_ranges(loops_, parts.size(), 4, [&](std::size_t begin, std::size_t end) {
        for (Positions& part : std::span(parts).subspan(begin, end - begin)) {
          for (Row& row : part.rows_) row.line += part.line_shift_;
        }
      });
      append_runs(loops_, rows_, parts, &Positions::rows_);
    });
  }

  Coordinates finish() && {
    if (rows_.size() + strangers < declared)
      input.fail_cut_short(rows_.size() + strangers, declared, "vertices");
    sort_by_key(loops_, rows_, [](const Row& row) { return row.vertex; });
    const auto next_vertex = [&](std::size_t i) { return i == 0 ? 0 : rows_[i - 1].vertex + 1; };
    const std::size_t bad = find_first(loops_, rows_.size(), [&](std::size_t i) {
      return rows_[i].vertex < next_vertex(i) ? rows_[i].point != rows_[i - 1].point
                                              : rows_[i].vertex > next_vertex(i);
    });
    if (bad < rows_.size() && rows_[bad].vertex < next_vertex(bad)) {
      input.fail_at(rows_[bad].line, fmt::format("vertex {} has a second position",
                                                 shown(ids.name({rows_[bad].vertex}))));
    }
    if (next_vertex(bad) < ids.size()) {
      input.fail_at(0, fmt::format("vertex {} of the graph has no position",
                                   shown(ids.name({next_vertex(bad)}))));
    }
    Coordinates points{dimensions_,
                       plain_vector<double>(loops_, std::size_t{dimensions_} * ids.size())};
    for_all(loops_, rows_.size(), [&](std::size_t i) {
      if (rows_[i].vertex < next_vertex(i)) return;
      for (std::size_t axis = 0; axis < dimensions_; ++axis)
        points.values[std::size_t{rows_[i].vertex} * dimensions_ + axis] = rows_[i].point[axis];
    });
    return points;
  }

  Input& input;
  const VertexIds& ids;
  /// Lines for ids that the graph does not have.
  std::uint64_t strangers = 0;
  /// The rows that the file says it has.
  std::uint64_t declared = 0;

 private:
  struct Row {
    std::uint32_t vertex;
    std::uint64_t line;
    Point point;
  };

  Loops& loops_;
  std::uint32_t dimensions_ = 0;
  Buffer<Row> rows_;
  std::uint64_t line_shift_ = 0;
};

bool is_dimacs(Input& input) {
  const std::string head = lower(input.peek(head_bytes));
  const auto starts_a_line = [&](const std::string& start) {
    return head.starts_with(start) || contains(head, '\n' + start) || contains(head, '\r' + start);
  };
  return starts_a_line("p aux") || (is_one_of(Words(head).peek(), {"c", "v"}) &&
                                    starts_a_line("v ") && format_by_lines(head) == Format::obj);
}

/// "p aux sp co COUNT", and then "v id x y" for each vertex.
void read_dimacs_positions(Positions& positions) {
  Input& input = positions.input;
  while (const std::optional<std::string_view> line = input.next_filled_line('#')) {
    Words words(*line);
    words.next();
    const char kind = lower(line->front());
    if (kind == 'c') continue;
    if (kind == 'p') {
      positions.declared = input.count(Words(*line).all().back(), "the number of vertices",
                                       input.limits().max_vertices);
      continue;
    }
    if (kind != 'v' || words.done()) input.fail("expected \"v id x y\", not {}", shown(*line));
    const std::int64_t id = input.integer(words, "the vertex");
    const std::array values{words.next(), words.next(), words.next()};
    positions.add(positions.ids.find(id), values[2].empty() ? 2 : 3,
                  [&](auto axis) { return values[axis]; });
    positions.read_in_pieces(read_dimacs_positions);
  }
}

void read_rows_of_positions(Table& table, Positions& positions) {
  while (table.next()) {
    positions.add(positions.ids.find(table.id(0)), table.column_count() - 1,
                  [&](std::size_t axis) { return table.field(axis + 1); });
    positions.read_in_pieces([&](Positions& piece) {
      Table rows(piece.input, table);
      read_rows_of_positions(rows, piece);
    });
  }
}

/// Returns whether the header says that the positions are longitude and latitude.
bool read_table_of_positions(Positions& positions) {
  Table table(positions.input, {.columns = {Column::id, Column::x, Column::y, Column::z},
                                .required = 3,
                                .remedy = "give the file one header with these names"});
  read_rows_of_positions(table, positions);
  return is_longitude(table.heading(1));
}

/// Between blanks, or else between commas.
std::vector<std::string_view> values_in(std::string_view line) {
  std::vector<std::string_view> values = Words(line).all();
  if (values.size() != 1) return values;
  FieldSplitter splitter(',');
  if (contains(line, "\"") || !splitter.split(line)) return values;
  return {splitter.fields().begin(), splitter.fields().end()};
}

/// Whether the first rows are numbers alone, and cannot be "id x y": the 10th DIMACS Challenge
/// leaves the ids out.
bool is_in_vertex_order(Input& input, const VertexIds& ids) {
  std::string_view head = input.peek(head_bytes);
  if (head.size() == head_bytes) head = head.substr(0, head.find_last_of("\r\n"));
  std::map<double, std::vector<std::string_view>> row_of_first;
  bool lacks_ids = false;
  bool repeats = false;
  bool names_a_vertex = false;
  std::size_t rows = 0;
  for (std::size_t end = 0; !head.empty(); head.remove_prefix(std::min(end + 1, head.size()))) {
    end = std::min(head.find_first_of("\r\n"), head.size());
    const std::vector<std::string_view> values = values_in(trim(head.substr(0, end)));
    if (values.empty() || values[0].starts_with('#')) continue;
    if (values.size() < 2 || values.size() > 3 ||
        !std::all_of(values.begin(), values.end(), is_number))
      return false;
    const double first = parse_real(values[0]).value_or(0);
    const bool whole = first == std::floor(first) && std::abs(first) < 0x1p53;
    lacks_ids = lacks_ids || values.size() == 2 || !whole;
    repeats = repeats || row_of_first.try_emplace(first, values).first->second != values;
    ++rows;
    names_a_vertex = names_a_vertex || (whole && ids.find(static_cast<std::int64_t>(first)));
  }
  return ids.kind() == VertexIds::Kind::range &&
         (lacks_ids || (repeats && rows <= ids.size()) || (rows > 0 && !names_a_vertex));
}

void read_positions_in_order(Input& input, const VertexIds& ids, Positions& positions) {
  std::uint32_t vertex = 0;
  while (const std::optional<std::string_view> line = input.next_filled_line('#')) {
    if (vertex == ids.size())
      input.fail("the rows have no ids, and there are more than the {} vertices", vertex);
    const std::vector<std::string_view> values = values_in(*line);
    positions.add(Vertex{vertex++}, values.size(), [&](std::size_t axis) { return values[axis]; });
  }
}

/// The road graphs of the DIMACS Challenge give millionths of a degree.
bool convert_microdegrees(Coordinates& points, const Extent& extent, Loops& loops) {
  if (points.dimensions != 2 || !extent.whole_numbers || !extent.is_region_of_globe(1e6))
    return false;
  for_all(loops, points.values.size(), [&](std::size_t i) { points.values[i] /= 1e6; });
  return true;
}

fs::path file_beside(const fs::path& graph) {
  const std::string extension = extension_of(graph);
  if (extension != "gr" && extension != "cedge") return {};
  const fs::path plain =
      unpacked_path(graph).replace_extension(extension == "gr" ? ".co" : ".cnode");
  for (const char* packing : {"", ".gz", ".xz", ".bz2"}) {
    std::error_code ignored;
    if (fs::is_regular_file(fs::path(plain) += packing, ignored)) return fs::path(plain) += packing;
  }
  return {};
}

}  // namespace

bool look_geographic(const Coordinates& points) {
  return Extent::of(points, serial_loops()).looks_geographic();
}

void add_coordinates_file(Draft& draft) {
  const fs::path path =
      draft.options.coordinates.empty() ? file_beside(draft.path) : draft.options.coordinates;
  if (path.empty()) return;
  Input input(path, draft.options);
  Positions positions(input, draft.parts.ids, draft.loops);
  const bool dimacs = extension_of(path) != "csv" && is_dimacs(input);
  if (dimacs) read_dimacs_positions(positions);
  const bool in_order = !dimacs && is_in_vertex_order(input, draft.parts.ids);
  if (in_order) read_positions_in_order(input, draft.parts.ids, positions);
  const bool named_geographic = !dimacs && !in_order && read_table_of_positions(positions);
  input.check_decimal_marks();
  const std::uint64_t strangers = positions.strangers;
  Coordinates& points = draft.parts.coordinates = std::move(positions).finish();
  const Extent extent = Extent::of(points, draft.loops);
  points.geographic = named_geographic || extent.looks_geographic() ||
                      (dimacs && convert_microdegrees(points, extent, draft.loops));
  draft.note("Took coordinates from {}{}{}.", input.name(),
             in_order ? ", in the order of the vertices" : "",
             points.geographic ? ", as longitude and latitude" : "");
  if (strangers > 0)
    draft.note("Positions of ids that the graph does not have, passed over: {}.", strangers);
}

}  // namespace keyportal::read
