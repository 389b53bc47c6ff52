#include "core/src/read/coordinates.hpp"

#include <map>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal::read {
namespace {

namespace fs = std::filesystem;

struct Extent {
  std::array<double, 2> low{HUGE_VAL, HUGE_VAL};
  std::array<double, 2> high{-HUGE_VAL, -HUGE_VAL};
  bool whole_numbers = true;

  explicit Extent(const Coordinates& points) {
    for (std::size_t start = 0; start < points.values.size(); start += points.dimensions) {
      for (const std::size_t axis : {0, 1}) {
        const double value = points.values[start + axis];
        low[axis] = std::min(low[axis], value);
        high[axis] = std::max(high[axis], value);
        whole_numbers = whole_numbers && value == std::floor(value);
      }
    }
  }

  [[nodiscard]] double reach(std::size_t axis) const { return std::max(-low[axis], high[axis]); }

  [[nodiscard]] bool is_region_of_globe(double units_per_degree) const {
    const double size = std::max(high[0] - low[0], high[1] - low[1]);
    const double gap = std::max({low[0], -high[0], low[1], -high[1]});
    return reach(0) <= 180 * units_per_degree && reach(1) <= 90 * units_per_degree &&
           gap > std::max(size / 2, 10 * units_per_degree);
  }
};

/// Memory follows the lines of this file, not the vertex count that the graph's file claims.
class Positions {
 public:
  Positions(Input& input, const VertexIds& ids) : input_(input), ids_(ids) {}

  void add(std::string_view id, std::span<const std::string_view> values) {
    if (dimensions_ == 0) dimensions_ = values.size() > 2 ? 3 : 2;
    Row row{.vertex = 0, .line = input_.line(), .point = {}};
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      row.point[axis] = input_.finite(axis < values.size() ? values[axis] : "", "the coordinate");
    }
    const std::optional<Vertex> vertex = ids_.find(id);
    if (!vertex) {
      ++strangers;
      return;
    }
    row.vertex = vertex->index;
    rows_.push_back(row);
  }

  Coordinates finish() && {
    const auto before = [](const Row& a, const Row& b) { return a.vertex < b.vertex; };
    if (!std::is_sorted(rows_.begin(), rows_.end(), before))
      std::stable_sort(rows_.begin(), rows_.end(), before);
    Coordinates points{.dimensions = dimensions_};
    std::uint32_t next = 0;
    for (const Row& row : rows_) {
      if (row.vertex > next) break;
      if (row.vertex == next) {
        points.values.insert(points.values.end(), row.point.begin(),
                             row.point.begin() + dimensions_);
        ++next;
      } else if (row.point != point_of(points, row.vertex)) {
        input_.fail_at(row.line, fmt::format("vertex {} has a second position",
                                             shown(ids_.name({row.vertex}))));
      }
    }
    if (next < ids_.size())
      input_.fail_at(
          0, fmt::format("vertex {} of the graph has no position", shown(ids_.name({next}))));
    return points;
  }

  /// Lines for ids that the graph does not have.
  std::uint64_t strangers = 0;

 private:
  struct Row {
    std::uint32_t vertex;
    std::uint64_t line;
    Point point;
  };

  Input& input_;
  const VertexIds& ids_;
  std::uint32_t dimensions_ = 0;
  std::vector<Row> rows_;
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
void read_dimacs_positions(Input& input, Positions& positions) {
  std::uint64_t declared = 0;
  std::uint64_t found = 0;
  while (const std::optional<std::string_view> line = input.next_filled_line('#')) {
    const std::vector<std::string_view> words = Words(*line).all();
    const char kind = lower(line->front());
    if (kind == 'c') continue;
    if (kind == 'p') {
      declared = input.count(words.back(), "the number of vertices", input.limits().max_vertices);
      continue;
    }
    if (kind != 'v' || words.size() < 2) input.fail("expected \"v id x y\", not {}", shown(*line));
    positions.add(std::to_string(input.integer(words[1], "the vertex")),
                  std::span(words).subspan(2));
    ++found;
  }
  if (found < declared) input.fail_cut_short(found, declared, "vertices");
}

/// Returns whether the header says that the positions are longitude and latitude.
bool read_table_of_positions(Input& input, Positions& positions) {
  Table table(input, {.columns = {Column::id, Column::x, Column::y, Column::z},
                      .required = 3,
                      .remedy = "give the file one header with these names"});
  std::vector<std::string_view> values(table.column_count() - 1);
  while (table.next()) {
    for (std::size_t axis = 0; axis < values.size(); ++axis) values[axis] = table.field(axis + 1);
    positions.add(table.id(0), values);
  }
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
    positions.add(ids.name({vertex++}), values_in(*line));
  }
}

/// The road graphs of the DIMACS Challenge give millionths of a degree.
bool convert_microdegrees(Coordinates& points) {
  const Extent extent(points);
  if (points.dimensions != 2 || !extent.whole_numbers || !extent.is_region_of_globe(1e6))
    return false;
  for (double& value : points.values) value /= 1e6;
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
  const Extent extent(points);
  return !extent.whole_numbers && extent.is_region_of_globe(1);
}

void add_coordinates_file(Draft& draft) {
  const fs::path path =
      draft.options.coordinates.empty() ? file_beside(draft.path) : draft.options.coordinates;
  if (path.empty()) return;
  Input input(path, draft.options);
  Positions positions(input, draft.parts.ids);
  const bool dimacs = extension_of(path) != "csv" && is_dimacs(input);
  if (dimacs) read_dimacs_positions(input, positions);
  const bool in_order = !dimacs && is_in_vertex_order(input, draft.parts.ids);
  if (in_order) read_positions_in_order(input, draft.parts.ids, positions);
  const bool named_geographic = !dimacs && !in_order && read_table_of_positions(input, positions);
  input.check_decimal_marks();
  const std::uint64_t strangers = positions.strangers;
  Coordinates& points = draft.parts.coordinates = std::move(positions).finish();
  points.geographic =
      named_geographic || look_geographic(points) || (dimacs && convert_microdegrees(points));
  draft.note("Took coordinates from {}{}{}.", input.name(),
             in_order ? ", in the order of the vertices" : "",
             points.geographic ? ", as longitude and latitude" : "");
  if (strangers > 0)
    draft.note("Positions of ids that the graph does not have, passed over: {}.", strangers);
}

}  // namespace keyportal::read
