#include "core/src/read/formats/near_ends.hpp"

#include "core/src/graph/merge_edges.hpp"
#include "core/src/questions/point_tree.hpp"
#include "core/src/questions/space.hpp"

namespace keyportal::read {
namespace {

/// A gap is worth a note up to this many metres, and up to this share of a mean line.
constexpr double widest_noted_gap = 2;
constexpr double widest_noted_share = 0.1;

class NearEnds {
 public:
  NearEnds(const Coordinates& points, std::span<const LineEnds> lines, Surface surface,
           double reach)
      : points_(points),
        surface_(surface),
        reach_(reach * (1 + 1e-9)),
        tree_(embedded_ends(lines)) {
    for (const auto& [ends, length] : lines) {
      if (length <= 2 * reach) short_lines_.push_back(ends_of({ends[0], ends[1]}));
    }
    std::ranges::sort(short_lines_);
  }

  [[nodiscard]] const std::vector<std::uint32_t>& ends() const { return ends_; }

  /// From one end to each of the others within reach. A short line's own ends leave no gap.
  [[nodiscard]] std::vector<Edge> gaps_from(std::uint32_t u) const {
    const Point point = point_of(points_, u);
    const double scale = surface_ == Surface::sphere  ? 1 / earth_radius
                         : surface_ == Surface::plane ? 1
                                                      : std::cosh(point[1] / earth_radius);
    std::vector<Edge> gaps;
    for (const std::uint32_t near : tree_.within(space_.embed(point), 1.1 * scale * reach_)) {
      const std::uint32_t v = ends_[near];
      const Edge gap{u, v, length_over_ground(surface_, point, point_of(points_, v))};
      if (u != v && gap.length <= reach_ && !std::ranges::binary_search(short_lines_, ends_of(gap)))
        gaps.push_back(gap);
    }
    return gaps;
  }

 private:
  std::vector<Point> embedded_ends(std::span<const LineEnds> lines) {
    std::vector<bool> seen(points_.values.size() / points_.dimensions);
    std::vector<Point> embedded;
    for (const LineEnds& line : lines) {
      for (const std::uint32_t end : line.vertices) {
        if (seen[end]) continue;
        seen[end] = true;
        ends_.push_back(end);
        embedded.push_back(space_.embed(point_of(points_, end)));
      }
    }
    return embedded;
  }

  const Coordinates& points_;
  Space space_{points_, true};
  Surface surface_;
  double reach_;
  std::vector<std::uint32_t> ends_;
  std::vector<std::uint64_t> short_lines_;
  PointTree tree_;
};

/// Whether each has two neighbours or more.
std::vector<bool> joined_vertices(const Draft& draft) {
  std::vector<std::uint32_t> neighbour(draft.parts.ids.size(), no_vertex.index);
  std::vector<bool> joined(neighbour.size());
  for (const Edge& edge : draft.edges) {
    for (const auto& [u, v] : {std::pair(edge.u, edge.v), std::pair(edge.v, edge.u)}) {
      if (neighbour[u] != no_vertex.index && neighbour[u] != v) joined[u] = true;
      neighbour[u] = v;
    }
  }
  return joined;
}

void note_near_ends(Draft& draft, std::span<const LineEnds> lines, Surface surface) {
  double mean = 0;
  for (const LineEnds& line : lines) mean += line.length / lines.size();
  const NearEnds near(draft.parts.coordinates, lines, surface,
                      std::min(widest_noted_gap, widest_noted_share * mean));
  const std::vector<bool> joined = joined_vertices(draft);
  std::uint64_t count = 0;
  Edge widest{.length = -1};
  for (const std::uint32_t end : near.ends()) {
    const std::vector<Edge> gaps = joined[end] ? std::vector<Edge>() : near.gaps_from(end);
    if (gaps.empty()) continue;
    ++count;
    const Edge nearest = std::ranges::min(gaps, {}, &Edge::length);
    if (nearest.length > widest.length) widest = nearest;
  }
  if (count == 0) return;
  const Point at = point_of(draft.parts.coordinates, widest.u);
  draft.note(
      "Loose ends of lines that nearly meet another end: {}. The widest gap is {:.3g}, at {},{}; "
      "--join-within joins them.",
      count, widest.length, at[0], at[1]);
}

}  // namespace

void join_or_note_near_ends(Draft& draft, std::span<const LineEnds> lines, Surface surface,
                            bool measured) {
  const double reach = draft.options.join_within;
  if (reach == 0) return note_near_ends(draft, lines, surface);
  const NearEnds near(draft.parts.coordinates, lines, surface, reach);
  std::uint64_t count = 0;
  for (const std::uint32_t end : near.ends()) {
    for (const Edge& gap : near.gaps_from(end)) {
      if (gap.u > gap.v) continue;
      draft.add_edge(gap.u, gap.v, measured ? gap.length : 0);
      if (draft.parts.directed) draft.add_edge(gap.v, gap.u, measured ? gap.length : 0);
      draft.mark_last(draft.parts.directed ? 2 : 1, EdgeKind::join);
      ++count;
    }
  }
  draft.note("Pairs of ends within {} of each other, which were joined: {}.", reach, count);
}

}  // namespace keyportal::read
