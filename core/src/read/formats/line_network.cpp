#include "core/src/read/formats/line_network.hpp"

#include <unordered_map>

namespace keyportal::read {
namespace {

void start_network(Draft& draft, std::span<const MapLine> lines, Surface surface) {
  draft.parts.coordinates = {.dimensions = 2, .geographic = surface == Surface::sphere};
  draft.parts.directed = std::any_of(lines.begin(), lines.end(), [](const MapLine& line) {
    return line.heading != Heading::both;
  });
}

/// Returns how many edges or arcs that makes.
std::size_t add_stretch(Draft& draft, const MapLine& line, std::uint32_t u, std::uint32_t v,
                        double length) {
  if (const char* fault = length_fault(length))
    draft.input.fail("the length of the line {}", fault);
  const bool there = line.heading != Heading::backward;
  const bool back = draft.parts.directed && line.heading != Heading::forward;
  if (there) draft.add_edge(u, v, length);
  if (back) draft.add_edge(v, u, length);
  return there && back ? 2 : 1;
}

double measured(const MapLine& line, Surface surface) {
  double sum = 0;
  for (const std::vector<Point>& part : line.parts) {
    for (std::size_t i = 1; i < part.size(); ++i)
      sum += ground_length(surface, part[i - 1], part[i]);
  }
  return sum;
}

class PointNumbers {
 public:
  PointNumbers(Draft& draft, Surface surface) : draft_(draft), surface_(surface) {}

  /// A line that was cut at the antimeridian goes on from the other side.
  std::uint32_t of(const Point& point) {
    const double x = surface_ == Surface::sphere && point[0] == -180 ? 180 : point[0];
    const auto [at, is_new] = numbers_.try_emplace({x + 0.0, point[1] + 0.0}, numbers_.size());
    if (is_new) {
      draft_.check_vertex_count(numbers_.size());
      std::vector<double>& values = draft_.parts.coordinates.values;
      values.insert(values.end(), {point[0], point[1]});
    }
    return at->second;
  }
  [[nodiscard]] std::uint32_t size() const { return numbers_.size(); }

 private:
  using Key = std::array<double, 2>;
  struct Hash {
    std::size_t operator()(const Key& key) const {
      return mix_bits(mix_bits(std::bit_cast<std::uint64_t>(key[0])) +
                      std::bit_cast<std::uint64_t>(key[1]));
    }
  };

  Draft& draft_;
  Surface surface_;
  std::unordered_map<Key, std::uint32_t, Hash> numbers_;
};

}  // namespace

void join_at_shared_points(Draft& draft, std::span<const MapLine> lines, Surface surface) {
  start_network(draft, lines, surface);
  PointNumbers numbers(draft, surface);
  for (const MapLine& line : lines) {
    draft.input.set_line(line.line);
    const double whole = line.length ? measured(line, surface) : 0;
    for (const std::vector<Point>& part : line.parts) {
      std::uint32_t u = numbers.of(part[0]);
      for (std::size_t i = 1; i < part.size(); ++i) {
        const std::uint32_t v = numbers.of(part[i]);
        double length = ground_length(surface, part[i - 1], part[i]);
        if (line.length)
          length = std::isinf(*line.length) || whole == 0 ? *line.length
                                                          : *line.length * (length / whole);
        if (u != v) add_stretch(draft, line, u, v, length);
        u = v;
      }
    }
  }
  draft.parts.ids = VertexIds::range(numbers.size());
  draft.note("Took {} lines, joined where they share a point. The points are numbered from 0.",
             lines.size());
}

void join_at_named_ends(Draft& draft, std::span<const MapLine> lines, Surface surface) {
  start_network(draft, lines, surface);
  IdCollector& ids = draft.named;
  std::vector<Point> positions;
  std::uint64_t displaced = 0;
  const auto end_at = [&](const std::string& id, const Point& point) {
    const std::uint32_t end = ids.add(id);
    draft.check_vertex_count(ids.size());
    if (end == positions.size()) positions.push_back(point);
    displaced += positions[end] != point ? 1 : 0;
    return end;
  };
  for (const MapLine& line : lines) {
    draft.input.set_line(line.line);
    const std::uint32_t u = end_at(line.ends[0], line.parts.front().front());
    const std::uint32_t v = end_at(line.ends[1], line.parts.back().back());
    const std::size_t added =
        add_stretch(draft, line, u, v, line.length.value_or(measured(line, surface)));
    std::vector<double> curve;
    for (const std::vector<Point>& part : line.parts) {
      for (const Point& point : part) curve.insert(curve.end(), {point[0], point[1]});
    }
    for (std::size_t i = 1; curve.size() > 4 && i <= added; ++i)
      draft.parts.curves.push_back({draft.edges.size() - i, curve});
  }
  const Buffer<std::uint32_t> index_of = draft.take_ids();
  std::vector<double>& values = draft.parts.coordinates.values;
  values.resize(2 * positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i)
    std::copy_n(positions[i].begin(), 2, &values[2 * std::size_t{index_of[i]}]);
  draft.note("Took {} lines, joined by the ids of their ends.", lines.size());
  if (displaced > 0)
    draft.note("Ends that lie elsewhere than their vertex does on an earlier line: {}.", displaced);
}

}  // namespace keyportal::read
