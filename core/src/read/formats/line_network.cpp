#include "core/src/read/formats/line_network.hpp"

#include <unordered_map>

namespace keyportal::read {
namespace {

/// Adds the line's two arcs between these vertices.
void add_stretch(Draft& draft, RowDirections& directions, const MapLine& line, std::uint32_t u,
                 std::uint32_t v, const std::array<double, 2>& lengths) {
  for (const double length : lengths) {
    if (const char* fault = std::isnan(length) ? nullptr : length_fault(length))
      draft.input.fail("the length of the line {}", fault);
  }
  directions.add_arcs(u, v, lengths, line.flags);
  draft.mark_last(2, line.kind);
}

/// The lengths of a stretch of a line, which measures `whole`.
std::array<double, 2> shares_of(const MapLine& line, double stretch, double whole) {
  if (!line.lengths) return {stretch, stretch};
  std::array<double, 2> shares = *line.lengths;
  for (double& share : shares) share *= std::isinf(share) || whole == 0 ? 1 : stretch / whole;
  return shares;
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

void join_at_shared_points(Draft& draft, std::span<const MapLine> lines, Surface surface,
                           RowDirections& directions) {
  draft.parts.coordinates = {.dimensions = 2, .geographic = surface == Surface::sphere};
  PointNumbers numbers(draft, surface);
  for (const MapLine& line : lines) {
    draft.input.set_line(line.line);
    const double whole = line.lengths ? measured(line, surface) : 0;
    for (const std::vector<Point>& part : line.parts) {
      std::uint32_t u = numbers.of(part[0]);
      for (std::size_t i = 1; i < part.size(); ++i) {
        const std::uint32_t v = numbers.of(part[i]);
        const double length = ground_length(surface, part[i - 1], part[i]);
        if (u != v) add_stretch(draft, directions, line, u, v, shares_of(line, length, whole));
        u = v;
      }
    }
  }
  draft.parts.ids = VertexIds::range(numbers.size());
  draft.note("Took {} lines, joined where they share a point. The points are numbered from 0.",
             lines.size());
}

void join_at_named_ends(Draft& draft, std::span<const MapLine> lines, Surface surface,
                        RowDirections& directions) {
  draft.parts.coordinates = {.dimensions = 2, .geographic = surface == Surface::sphere};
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
    const double whole = measured(line, surface);
    add_stretch(draft, directions, line, u, v, line.lengths.value_or(std::array{whole, whole}));
    std::vector<double> curve;
    for (const std::vector<Point>& part : line.parts) {
      for (const Point& point : part) curve.insert(curve.end(), {point[0], point[1]});
    }
    for (std::size_t i = 1; curve.size() > 4 && i <= 2; ++i)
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
