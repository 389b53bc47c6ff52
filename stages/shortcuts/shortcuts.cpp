// A shortest path from P(X) either stays inside X, or first leaves it at a vertex of B(X). The
// parent's front holds B(X), and knows the true distances within it. So two products give the true
// distances from P(X) to B(X) and to P(X). This is Lemma 7, with no error at all.
#include "stages/shortcuts/shortcuts.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "stages/lanes/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// Puts the path in the order of a walk from one end, always on to the nearest vertex left. That
/// keeps each component together, and follows a separator that is a path.
template <class Lane>
void order_path(Front& front) {
  const std::span<std::uint32_t> path = front.path;
  if (path.size() <= 2) return;
  const Lane* from = front.from<Lane>(path[0]);
  const auto remoteness = [&](std::uint32_t v) { return from[v] < unreached<Lane> ? from[v] : 0; };
  std::iter_swap(path.begin(), std::max_element(path.begin(), path.end(), [&](auto a, auto b) {
                   return remoteness(a) < remoteness(b);
                 }));
  for (std::size_t next = 1; next + 1 < path.size(); ++next) {
    from = front.from<Lane>(path[next - 1]);
    std::size_t nearest = next;
    Lane least = from[path[next]];
    for (std::size_t i = next + 1; i < path.size(); ++i) {
      nearest = from[path[i]] < least ? i : nearest;
      least = std::min(least, from[path[i]]);
    }
    std::swap(path[next], path[nearest]);
  }
}

/// The middle of a few distances from the separator to the front.
template <class Lane>
double own_spread(const Front& front) {
  constexpr std::uint32_t samples = 7;
  if (front.separator_size() == 0) return 0;
  std::array<Lane, samples> found{};
  for (std::uint32_t i = 0; i < samples; ++i) {
    const std::uint64_t row = std::uint64_t{front.separator_size()} * (i * 3 % samples) / samples;
    const Lane distance = front.separator<Lane>()[row][std::uint64_t{front.size} * i / samples];
    found[i] = distance < unreached<Lane> ? distance : 0;
  }
  std::nth_element(found.begin(), found.begin() + samples / 2, found.end());
  return found[samples / 2];
}

/// What a node's children need to know of its front.
template <class Lane>
struct Known {
  const Front* front = nullptr;
  /// The boundary's rows, and after them the distance of each vertex from its component's anchor.
  Matrix<Lane> rows;
  /// The node on whose path each vertex lies.
  std::vector<std::uint32_t> owner;

  [[nodiscard]] Lane* from_anchor() const { return rows[front->boundary_size()]; }
  [[nodiscard]] const Lane* from(std::uint32_t place) const {
    return place < front->boundary_size() ? rows[place] : front->from<Lane>(place);
  }
};

struct Survey {
  std::uint64_t components = 0;
  double eccentricity = 0;
};

template <class Lane>
class Descent {
 public:
  Descent(const Subdivision& subdivision, Fronts& fronts)
      : subdivision_(subdivision), fronts_(fronts) {}

  Survey run(std::uint32_t index, const Known<Lane>& parent, Executor& executor) const {
    const Node& node = subdivision_.nodes[index];
    enter_node(executor, "shortcuts", node.size(), node.level());
    Front& front = fronts_.of_node[index];
    Known<Lane> known{&front, Matrix<Lane>(front.boundary_size() + 1, front.size, executor), {}};
    inherit(parent, known, executor);
    go_round_outside(front, known, executor);
    Survey survey = anchor(front, known, executor);
    if (!fronts_.paths.empty()) choose_paths(index, parent, known);
    if (!fronts_.paths.empty() || front.path.size() > block_entries) order_path<Lane>(front);
    executor.advance(node.separator_size());

    std::array<Survey, 2> below;
    for_children(node, executor, [&](std::size_t which, std::uint32_t child, Executor& inner) {
      below[which] = run(child, known, inner);
    });
    double children = 0;
    for (const std::size_t which : {0, 1}) {
      if (node.children[which] == none) continue;
      survey.components += below[which].components;
      survey.eccentricity = std::max(survey.eccentricity, below[which].eccentricity);
      children += fronts_.of_node[node.children[which]].spread *
                  subdivision_.nodes[node.children[which]].size() / node.size();
    }
    front.spread = std::max(own_spread<Lane>(front), 1.25 * children);
    return survey;
  }

 private:
  static void inherit(const Known<Lane>& parent, Known<Lane>& known, Executor& executor) {
    const std::span<const std::uint32_t> place = known.front->in_parent;
    for_ranges(executor, place.size() + 1, rows_a_task(place.size()),
               [&](std::size_t begin, std::size_t end) {
                 for (std::size_t i = begin; i < end; ++i) {
                   Lane* to = known.rows[i];
                   std::fill(to + place.size(), to + known.rows.stride, unreached<Lane>);
                   if (place.empty()) continue;
                   const Lane* from =
                       i < place.size() ? parent.from(place[i]) : parent.from_anchor();
                   for (std::size_t j = 0; j < place.size(); ++j) to[j] = from[place[j]];
                 }
               });
  }

  static void go_round_outside(const Front& front, const Known<Lane>& known, Executor& executor) {
    const std::size_t boundary = front.boundary_size();
    const std::size_t separator = front.separator_size();
    if (boundary == 0 || separator == 0) return;
    const Rows<Lane> rows = front.separator<Lane>();
    const Matrix<Lane> inside(separator, boundary, executor);
    for (std::size_t i = 0; i < separator; ++i) std::copy_n(rows[i], boundary, inside[i]);
    const auto to_boundary = Scalars<Lane>::of(inside);
    min_plus<Lane>({rows, to_boundary, known.rows, separator, boundary, padded(boundary)},
                   executor);
    for (std::size_t first = 0; first < separator; first += block_entries) {
      const std::size_t end = std::min<std::size_t>(first + block_entries, separator);
      for (std::size_t j = 0; j < boundary; ++j) {
        for (std::size_t i = first; i < end; ++i) known.rows[j][boundary + i] = rows[i][j];
      }
    }
    const std::size_t column = boundary / block_entries * block_entries;
    min_plus<Lane>({rows.from(0, column), to_boundary, known.rows.from(0, column), separator,
                    boundary, rows.stride - column},
                   executor);
  }

  /// A separator vertex that no anchor reaches becomes the anchor of a new component.
  static Survey anchor(const Front& front, const Known<Lane>& known, Executor& executor) {
    const std::size_t boundary = front.boundary_size();
    const std::size_t column = boundary / block_entries * block_entries;
    const Matrix<Lane> reached(1, front.size, executor);
    min_plus<Lane>({reached.from(0, column), Scalars<Lane>::of(known.rows.from(boundary)),
                    known.rows.from(0, column), 1, boundary, reached.stride - column, true},
                   executor);
    Lane* from_anchor = known.from_anchor();
    std::copy(reached[0] + boundary, reached[0] + front.size, from_anchor + boundary);
    Survey survey;
    for (std::size_t step = 0; step < front.separator_size(); ++step) {
      const std::size_t v = boundary + (step + front.separator_size() / 2) % front.separator_size();
      if (from_anchor[v] == unreached<Lane>) {
        ++survey.components;
        for (std::size_t w = boundary; w < front.size; ++w) {
          from_anchor[w] = std::min(from_anchor[w], front.from<Lane>(v)[w]);
        }
      }
      survey.eccentricity = std::max<double>(survey.eccentricity, from_anchor[v]);
    }
    return survey;
  }

  void choose_paths(std::uint32_t index, const Known<Lane>& parent, Known<Lane>& known) const {
    Front& front = fronts_.of_node[index];
    known.owner.assign(front.size, index);
    for (std::size_t i = 0; i < front.boundary_size(); ++i) {
      known.owner[i] = parent.owner[front.in_parent[i]];
    }
    std::vector<std::uint32_t> owners = known.owner;
    owners.erase(std::unique(owners.begin(), owners.end()), owners.end());
    if (owners.size() > index::max_paths) {
      adopt_boundary(front, known);
      known.owner.assign(front.size, index);
      owners.assign(1, index);
    }
    fronts_.paths[index].fill(none);
    std::copy(owners.begin(), owners.end(), fronts_.paths[index].begin());
  }

  void adopt_boundary(Front& front, const Known<Lane>& known) const {
    const auto rows = fronts_.pool->allocate<Lane>(front.boundary_size() * known.rows.stride, 64);
    std::copy_n(known.rows.data, rows.size(), rows.data());
    front.boundary_rows = rows.data();
    front.path = fronts_.pool->allocate<std::uint32_t>(front.size);
    std::iota(front.path.begin(), front.path.end(), 0);
  }

  const Subdivision& subdivision_;
  Fronts& fronts_;
};

}  // namespace

void add_shortcuts(const Subdivision& subdivision, BoundaryPaths boundary_paths, Fronts& fronts,
                   Executor& executor) {
  if (boundary_paths == BoundaryPaths::capped) fronts.paths.resize(subdivision.nodes.size());
  const Survey survey = with_lane(fronts.precision, [&]<class Lane>(Lane) {
    return Descent<Lane>(subdivision, fronts).run(0, {}, executor);
  });
  fronts.components = survey.components;
  fronts.diameter_bound = 2 * survey.eccentricity / (1 - fronts.precision.error);
}

}  // namespace keyportal::stages
