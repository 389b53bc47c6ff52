// Any choice of scales is correct; this one is small and quick. Where separators are small, one
// scale with every separator vertex as a portal is the smallest. Elsewhere the typical distances of
// the nodes give a first guess: the lowest scale ends where portals can begin to thin out, the top
// one starts at a good share of the diameter, and those between grow up to fourfold. That settles
// the width of the entries, and a search among the limits nearby finds the shortest rows.
#include "stages/plan/default_scales.hpp"

#include <algorithm>
#include <cmath>

#include "stages/plan/best_limits.hpp"
#include "stages/plan/node_diameters.hpp"
#include "stages/plan/plan.hpp"
#include "stages/plan/root.hpp"

namespace keyportal::stages {
namespace {

/// Times 1 / epsilon: the exact row that is as long as the rows of several scales. Those never get
/// much shorter than `shortest_row`, since each scale has a portal or two on every level. At
/// epsilon 0.1 New York keeps its exact rows, and a terrain of 50,000 vertices, whose exact rows
/// have about 670 entries, takes two scales.
constexpr double short_row = 30;
constexpr double shortest_row = 220;
/// Times 1 / epsilon: the side of the patch that the lowest scale serves, in vertices. The next
/// scale's portals are a little under eps times its lower limit apart, so they thin out at once.
constexpr double lowest_side = 5;
/// The top scale starts at this share of the root's typical distance, so that it serves most
/// uniform pairs, from rows that have no bitmap.
constexpr double top_share = 0.4;
/// A scale's rows grow with its ratio r, and the number of scales falls with log r. r / log r is
/// flat from 2 to 4, and fewer scales make fewer sweeps.
constexpr double widest_ratio = 4.2;
/// For each vertex: about what its head and its twig take anyway.
constexpr double few_bytes = 32;
/// Where an end scale is split so that one byte spans it. At epsilon 0.1 a byte's 255 steps span
/// about 25 octaves in the lowest scale, which may round by all of epsilon. A scale above it spans
/// far fewer, so a split leaves the old lowest scale 9 or 12 octaves, and the old top scale 6.
constexpr double widest_split = 0x1p12;
constexpr double narrowest_split = 0x1p9;
constexpr double top_split = 0x1p6;
constexpr std::size_t most_middle_scales = index::max_label_scales - 3;

/// The median typical distance of a patch of `vertices`, from the nodes of about that size; 0 if
/// none.
double typical_of_patch(const Shape& shape, const Customisation& customisation, double vertices) {
  std::vector<double> distances;
  for (std::size_t i = 0; i < shape.subdivision.nodes.size(); ++i) {
    const double share = shape.subdivision.nodes[i].size() / vertices;
    if (share < 0.4 || share > 2.5 || customisation.typical_distance[i] == 0) continue;
    distances.push_back(customisation.typical_distance[i] / std::sqrt(share));
  }
  if (distances.empty()) return 0;
  std::nth_element(distances.begin(), distances.begin() + distances.size() / 2, distances.end());
  return distances[distances.size() / 2];
}

std::vector<double> guess_limits(const Shape& shape, const Customisation& customisation,
                                 double epsilon) {
  if (has_one_scale(shape, epsilon)) return {};
  const double side = std::max(lowest_side / epsilon, 20.0);
  const double first = typical_of_patch(shape, customisation, side * side);
  const double last =
      std::min(top_share * customisation.typical_distance[0], customisation.diameter_bound / 4);
  if (!(first > 0 && first < customisation.diameter_bound / 4)) return {};
  if (last < 1.7 * first) return {std::max(first, last)};
  std::size_t middle = 1;
  while (middle < most_middle_scales && root(last / first, middle) > widest_ratio) ++middle;
  std::vector<double> limits{first};
  while (limits.size() <= middle) limits.push_back(limits.back() * root(last / first, middle));
  return limits;
}

/// Of a scale from `lo` to `hi`, with no key lines.
Requirement requirement_of(const Customisation& customisation, double epsilon, double lo,
                           double hi) {
  return {.epsilon = epsilon,
          .lo = lo,
          .hi = hi,
          .shortest = customisation.lengths.shortest,
          .precision = customisation.precision,
          .whole_lengths = customisation.lengths.whole,
          .directed = customisation.directed()};
}

std::uint32_t entry_bytes(const std::vector<Scale>& scales) {
  return scales[0].encoder.entry_bytes;
}

std::vector<Scale> equally_wide(const Requirement& whole, const std::vector<double>& limits) {
  std::vector<Requirement> all(limits.size() + 1, whole);
  for (std::size_t i = 0; i < limits.size(); ++i) all[i].hi = all[i + 1].lo = limits[i];
  std::vector<Scale> scales;
  for (const std::uint32_t bytes : {1, 2, 4, 8}) {
    scales.clear();
    for (const Requirement& requirement : all) {
      if (const auto scale = scale_with_entries(requirement, bytes)) scales.push_back(*scale);
    }
    if (scales.size() == all.size()) break;
  }
  return scales;
}

std::vector<double> improved(const std::vector<double>& guess, const SampledRows& sample,
                             const Customisation& customisation, double epsilon,
                             Executor& executor) {
  const std::uint32_t bytes =
      entry_bytes(equally_wide(whole_requirement(customisation, epsilon), guess));
  const auto radius_of = [&](double lo, double hi) {
    Requirement requirement = requirement_of(customisation, epsilon, lo, hi);
    requirement.key_lines = lo > 0 && allows_key_lines(bytes, customisation);
    const auto scale = scale_with_entries(requirement, bytes);
    return scale ? std::optional(scale->radius) : std::nullopt;
  };
  const double most = std::min(1.5 * guess.back(), customisation.diameter_bound / 2);
  const auto best = best_limits(
      sample, {0.6 * guess.front(), most, customisation.diameter_bound, bytes, radius_of},
      executor);
  return best && best->size() <= most_middle_scales + 1 ? *best : guess;
}

std::vector<Scale> smallest_scales(const Shape& shape, const Requirement& whole,
                                   const std::vector<double>& limits) {
  std::vector<Scale> scales = equally_wide(whole, limits);
  if (entry_bytes(scales) != 2) return scales;
  // With twigs, one scale is twice as quick to ask as several, and so is worth a few bytes.
  const double share = shape.share_of_junctions();
  if (limits.empty() && share < 1 && share * shape.subdivision.mean_exact_row() < few_bytes)
    return scales;
  // A few very short or very long edges can stretch an end scale beyond what one byte spans. One
  // more scale for the pairs that they make costs less than doubling every entry.
  for (const double extra : {scales[0].hi / widest_split, scales[0].hi / narrowest_split,
                             scales.back().lo * top_split}) {
    if (!(extra > 0 && extra < whole.hi)) continue;
    std::vector<double> more = limits;
    more.insert(std::upper_bound(more.begin(), more.end(), extra), extra);
    std::vector<Scale> narrower = equally_wide(whole, more);
    if (entry_bytes(narrower) == 1) return narrower;
  }
  return scales;
}

DefaultScales with_twigs(std::vector<Scale> all, const Requirement& served) {
  // Each distance in a twig is a part of an answer, and may be rounded up by as much as the whole.
  // One byte would take most of epsilon from the nearest pairs, to save 1% of a road network's
  // file.
  const Scale twigs = narrowest_scale(served, std::max(all.size() == 1 ? entry_bytes(all) : 0, 2U));
  return {std::move(all), {}, twigs, served};
}

/// The same limits, with codes that span more where that leaves the entries as narrow.
DefaultScales with_room(DefaultScales scales) {
  std::vector<double> limits;
  for (const Scale& scale : std::span(scales.all).subspan(1)) limits.push_back(scale.lo);
  for (const double factor : room_below_lengths) {
    Requirement served = scales.served;
    served.shortest /= factor;
    served.hi *= room_above_diameter;
    DefaultScales wider = with_twigs(equally_wide(served, limits), served);
    if (entry_bytes(wider.all) > entry_bytes(scales.all) ||
        wider.twigs.encoder.entry_bytes > scales.twigs.encoder.entry_bytes)
      continue;
    scales = std::move(wider);
    break;
  }
  scales.room = Room::for_updates;
  return scales;
}

/// Without `diameters`, every node has every scale.
DefaultScales assign_to_nodes(DefaultScales scales, Room room, const Customisation& customisation,
                              std::span<const double> diameters, Executor& executor) {
  if (room == Room::for_updates) scales = with_room(std::move(scales));
  const std::size_t count = scales.all.size();
  const double margin = room == Room::tight ? 1 : room_in_nodes;
  scales.of_node.resize(count == 1 ? 0 : customisation.typical_distance.size());
  for_ranges(executor, scales.of_node.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint8_t highest =
          diameters.empty() ? count - 1 : scale_of(margin * diameters[i], scales.all);
      scales.of_node[i] = {
          std::min(scale_of(customisation.typical_distance[i], scales.all), highest),
          static_cast<std::uint16_t>(count - 1 - highest)};
    }
  });
  return scales;
}

}  // namespace

Requirement whole_requirement(const Customisation& customisation, double epsilon) {
  return requirement_of(customisation, epsilon, 0, customisation.diameter_bound);
}

bool has_one_scale(const Shape& shape, double epsilon) {
  const double row = shape.subdivision.mean_exact_row();
  return epsilon * row <= short_row || row <= shortest_row;
}

DefaultScales default_scales(const Shape& shape, const Customisation& customisation, double epsilon,
                             Room room, Executor& executor) {
  std::vector<double> limits = guess_limits(shape, customisation, epsilon);
  Buffer<double> diameters;
  if (!limits.empty()) {
    diameters = node_diameters(shape, customisation, executor);
    limits = improved(limits, SampledRows(shape, customisation, diameters, executor), customisation,
                      epsilon, executor);
  }
  const Requirement whole = whole_requirement(customisation, epsilon);
  return assign_to_nodes(with_twigs(smallest_scales(shape, whole, limits), whole), room,
                         customisation, diameters, executor);
}

DefaultScales scales_between(const Shape& shape, const Customisation& customisation, double epsilon,
                             const std::vector<double>& limits, Room room, Executor& executor) {
  const Requirement whole = whole_requirement(customisation, epsilon);
  return assign_to_nodes(with_twigs(equally_wide(whole, limits), whole), room, customisation,
                         node_diameters(shape, customisation, executor), executor);
}

std::uint8_t scale_of(double distance, std::span<const Scale> scales) {
  std::uint8_t scale = 0;
  while (scale + 1U < scales.size() && distance > scales[scale].hi) ++scale;
  return scale;
}

}  // namespace keyportal::stages
