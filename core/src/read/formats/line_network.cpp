#include "core/src/read/formats/line_network.hpp"

#include "core/src/graph/graph_state.hpp"
#include "core/src/read/formats/near_ends.hpp"

namespace keyportal::read {
namespace {

void add_stretch(Draft& draft, RowDirections& directions, const MapLine& line, std::uint32_t u,
                 std::uint32_t v, const std::array<double, 2>& lengths) {
  for (const double length : lengths) {
    if (const char* fault = std::isnan(length) ? nullptr : length_fault(length))
      draft.input.fail("the length of the line {}", fault);
  }
  directions.add_row(u, v, lengths, line.flags);
  draft.mark_last(1, line.kind);
}

/// The lengths of a stretch of a line, which measures `whole`.
std::array<double, 2> shares_of(const MapLine& line, double stretch, double whole) {
  if (!line.lengths) return {stretch, stretch};
  std::array<double, 2> shares = *line.lengths;
  for (double& share : shares) share *= std::isinf(share) || whole == 0 ? 1 : stretch / whole;
  return shares;
}

/// Where the points of lines lie: on the ground, or with levels at their heights.
class Ground {
 public:
  Ground(const Draft& draft, Surface surface)
      : surface_(surface),
        levels_(draft.changed != nullptr ? GraphAccess::details(*draft.changed).levels
                                         : draft.options.keep_levels) {}

  /// Gives the parts coordinates without any points yet.
  Coordinates& start_points(GraphParts& parts) const {
    parts.levels = levels_;
    return parts.coordinates = {levels_ ? 3U : 2U, {}, surface_ == Surface::sphere};
  }

  [[nodiscard]] Point kept(const Point& point) const {
    return {point[0], point[1], levels_ && !std::isnan(point[2]) ? point[2] : 0};
  }

  /// The same for all points that are one place. A line that was cut at the antimeridian goes on
  /// from the other side.
  [[nodiscard]] Point place(const Point& point) const {
    return {usual_x(point[0], surface_ == Surface::sphere), point[1] + 0.0, kept(point)[2] + 0.0};
  }

  [[nodiscard]] double length(const Point& a, const Point& b) const {
    return levels_ ? length_over_ground(surface_, kept(a), kept(b)) : ground_length(surface_, a, b);
  }

  [[nodiscard]] double length(const MapLine& line) const {
    double sum = 0;
    for (const std::vector<Point>& part : line.parts) {
      for (std::size_t i = 1; i < part.size(); ++i) sum += length(part[i - 1], part[i]);
    }
    return sum;
  }

 private:
  Surface surface_;
  bool levels_;
};

class PointNumbers {
 public:
  PointNumbers(Draft& draft, const Ground& ground) : draft_(draft), ground_(ground) {}

  std::uint32_t of(const Point& point) {
    const std::uint32_t number = places_.insert(ground_.place(point));
    if (number == size()) {
      draft_.check_vertex_count(places_.ids().size());
      Coordinates& points = draft_.parts.coordinates;
      std::copy_n(ground_.kept(point).begin(), points.dimensions,
                  std::back_inserter(points.values));
      heights_.push_back(point[2]);
    }
    constexpr double rounding = 0.01;
    if (std::abs(point[2] - heights_[number]) > rounding && flattened_++ == 0)
      first_flattened_ = draft_.input.line();
    return number;
  }
  [[nodiscard]] std::uint32_t size() const { return heights_.size(); }

  void add_notes() const {
    if (flattened_ == 0) return;
    draft_.note(
        "Warning: points of different heights were joined, {} in all, the first on line {}; "
        "--keep-levels keeps them apart.",
        flattened_, first_flattened_);
  }

 private:
  struct Hash {
    std::size_t operator()(const Point& place) const {
      std::uint64_t hash = 0;
      for (const double value : place) hash = mix_bits(hash + std::bit_cast<std::uint64_t>(value));
      return hash;
    }
  };

  Draft& draft_;
  const Ground& ground_;
  IdTable<Point, Hash> places_;
  /// As each vertex first had it.
  std::vector<double> heights_;
  std::uint64_t flattened_ = 0;
  std::uint64_t first_flattened_ = 0;
};

}  // namespace

void join_at_shared_points(Draft& draft, std::span<const MapLine> lines, Surface surface,
                           RowDirections& directions) {
  const Ground ground(draft, surface);
  ground.start_points(draft.parts);
  PointNumbers numbers(draft, ground);
  std::vector<LineEnds> ends;
  for (const MapLine& line : lines) {
    draft.input.set_line(line.line);
    const double whole = line.lengths ? ground.length(line) : 0;
    for (const std::vector<Point>& part : line.parts) {
      std::uint32_t u = numbers.of(part[0]);
      LineEnds& own = ends.emplace_back(LineEnds{{u, u}, 0});
      for (std::size_t i = 1; i < part.size(); ++i) {
        const std::uint32_t v = numbers.of(part[i]);
        const double length = ground.length(part[i - 1], part[i]);
        if (u != v) add_stretch(draft, directions, line, u, v, shares_of(line, length, whole));
        own.length += length;
        own.vertices[1] = u = v;
      }
    }
  }
  draft.parts.ids = VertexIds::range(numbers.size());
  draft.note("Took {} lines, joined where they share a point. The points are numbered from 0.",
             lines.size());
  numbers.add_notes();
  directions.settle();
  if (draft.changed == nullptr || draft.options.join_within > 0)
    join_or_note_near_ends(draft, ends, surface, !lines[0].lengths);
}

void join_at_named_ends(Draft& draft, std::span<const MapLine> lines, Surface surface,
                        RowDirections& directions) {
  const Ground ground(draft, surface);
  Coordinates& points = ground.start_points(draft.parts);
  IdCollector& ids = draft.named;
  std::vector<Point> positions;
  std::uint64_t displaced = 0;
  const auto end_at = [&](const std::string& id, const Point& point) {
    const std::uint32_t end = ids.add(id);
    draft.check_vertex_count(ids.size());
    if (end == positions.size()) positions.push_back(point);
    displaced += ground.place(positions[end]) != ground.place(point) ? 1 : 0;
    return end;
  };
  for (const MapLine& line : lines) {
    draft.input.set_line(line.line);
    const std::uint32_t u = end_at(line.ends[0], line.parts.front().front());
    const std::uint32_t v = end_at(line.ends[1], line.parts.back().back());
    const double whole = ground.length(line);
    add_stretch(draft, directions, line, u, v, line.lengths.value_or(std::array{whole, whole}));
    std::vector<double> curve;
    for (const std::vector<Point>& part : line.parts) {
      for (const Point& point : part) curve.insert(curve.end(), {point[0], point[1]});
    }
    if (curve.size() > 4) draft.parts.curves.push_back({draft.edges.size() - 1, std::move(curve)});
  }
  const Buffer<std::uint32_t> index_of = draft.take_ids();
  points.values.resize(points.dimensions * positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i) {
    std::copy_n(ground.kept(positions[i]).begin(), points.dimensions,
                &points.values[points.dimensions * std::size_t{index_of[i]}]);
  }
  draft.note("Took {} lines, joined by the ids of their ends.", lines.size());
  if (displaced > 0)
    draft.note("Ends that lie elsewhere than their vertex does on an earlier line: {}.", displaced);
  directions.settle();
}

}  // namespace keyportal::read
