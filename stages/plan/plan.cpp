// Which of the default's devices go together is decided here alone:
//
//   key lines     need entries of two bytes or more, an undirected graph, and long fronts;
//   exit labels   need twigs, one scale, no key lines, and rows that their heads can number;
//   labels        serve all other graphs, and have blocks in their heads if without key lines.
#include "stages/plan/plan.hpp"

#include <algorithm>

namespace keyportal::stages {
namespace {

/// Key lines pay where uniform pairs read this many bytes of a front on average, or more.
constexpr double long_front_bytes = 6 * index::probe_bytes;
/// Only nodes with this share of the vertices get them. The smaller ones separate one uniform pair
/// in ten or fewer, and each level of tables takes about as long to make as a sweep.
constexpr double keyed_share = 0.1;
/// Below this the rows lie in the caches, where a scan is as quick as a table.
constexpr double fewest_keyed_vertices = 4096;

/// For each scale, the nodes that may gain by key lines. Such a scale gets a budget for them.
std::vector<std::vector<std::uint32_t>> choose_keyed_nodes(const Shape& shape,
                                                           const Customisation& customisation,
                                                           DefaultScales& scales) {
  const std::uint32_t bytes = scales.all[0].encoder.entry_bytes;
  const double vertices = shape.node(0).size();
  std::vector<std::vector<std::uint32_t>> keyed(scales.all.size());
  if (!allows_key_lines(bytes, customisation) || vertices < fewest_keyed_vertices) return keyed;
  double mean_front = 0;
  for (std::uint32_t index = 0; index < shape.subdivision.nodes.size(); ++index) {
    const double share = shape.node(index).size() / vertices;
    if (share < keyed_share) continue;
    keyed[scales.of_node.empty() ? 0 : scales.of_node[index].likeliest].push_back(index);
    // About half of the pairs within a node are separated by it.
    mean_front += share * share / 2 * shape.fronts[index].size;
  }
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    Requirement requirement = scales.served;
    requirement.lo = scales.all[i].lo;
    requirement.hi = scales.all[i].hi;
    requirement.key_lines = true;
    const auto scale = scale_with_entries(requirement, bytes);
    if (scale && !keyed[i].empty() && mean_front * bytes >= long_front_bytes) {
      scales.all[i] = *scale;
    } else {
      keyed[i].clear();
    }
  }
  return keyed;
}

std::vector<ScalePlan> plan_scales(const Shape& shape, const Customisation& customisation,
                                   const DefaultScales& scales, Executor& executor) {
  const std::size_t count = scales.all.size();
  std::vector<ScalePlan> plans(count);
  for_items(executor, true, count, [&](std::size_t i, Executor& inner) {
    inner.enter_scale(i, count + (count - 1) * customisation.directions().size());
    const Density density = i + 1 == count ? Density::dense : Density::sparse;
    plans[i] = plan_scale({shape, customisation}, scales.all[i], density, inner, scales.of_node,
                          count - 1 - i);
    if (density == Density::dense) return;
    for_items(inner, true, customisation.directions().size(),
              [&](std::size_t direction, Executor& task) {
                plans[i].row_blocks[direction] = size_rows(
                    {shape, customisation, customisation.directions()[direction]}, plans[i], task);
              });
  });
  return plans;
}

void lay_out_rows(const Shape& shape, std::size_t directions, Plan& plan, Loops& loops) {
  const std::uint64_t keyed_scales =
      std::ranges::count_if(plan.keyed_nodes, [](auto& nodes) { return !nodes.empty(); });
  std::uint64_t& probes = plan.header.plain.start.max_probes;
  if (!shape.twigs.empty() && plan.scales.size() == 1 && keyed_scales == 0 &&
      fits_exit_labels(shape, plan.scales[0], loops)) {
    const auto& exits = plan.layout.emplace<ExitLayout>(
        lay_out_exit_labels(shape, plan.scales[0], directions, plan.end));
    plan.header.exit_labels = exits.header;
    probes = exits.max_probes;
    return;
  }
  const Heads heads = keyed_scales > 0 ? Heads::for_key_lines : Heads::with_blocks;
  auto& labels = plan.layout.emplace<LabelsLayout>(
      size_labels(shape.subdivision, plan.scales, directions, heads, loops));
  place_labels(shape.node_map, labels, plan.end);
  plan.header.plain.labels = plan.end.place<index::LabelsHeader>(1);
  plan.header.key_lines =
      plan.end.place<index::KeyLinesHeader>(keyed_scales > 0 ? plan.scales.size() : 0);
  probes = labels.max_probes + keyed_scales;
  // Two chains have four pairs of exits.
  if (!shape.twigs.empty()) probes = 4 * probes + 1;
}

/// The heads of exit labels name the exits themselves.
void lay_out_twigs(const Twigs& twigs, const TwigDistances& distances, Plan& plan) {
  const std::uint64_t entry_bytes = plan.twig_code.encoder.entry_bytes;
  const bool with_exits = std::holds_alternative<LabelsLayout>(plan.layout);
  plan.header.twigs = {entry_bytes,
                       plan.twig_code.code,
                       plan.end.place<index::JunctionRanks>(twigs.ranks.size()),
                       plan.end.place<index::TwigVertex>(twigs.vertices.size()),
                       plan.end.place<index::Exits>(with_exits ? twigs.exits.size() : 0),
                       plan.end.place<std::byte>(entry_bytes * distances.entries.size())};
}

/// Notes beside each value of an entry which scales the pairs that it leaves open are likely to
/// need.
void add_likely_scales(std::span<index::CentreBound> bounds, std::span<const Scale> scales) {
  // A scale's answer certifies itself only somewhat above its lower limit.
  constexpr double caution = 0.97;
  for (std::size_t entry = 0; entry < bounds.size(); ++entry) {
    const double distance = bounds[std::clamp<std::size_t>(entry, 1, bounds.size() - 2)].upper;
    const std::uint8_t scale = scale_of(caution * distance, scales);
    bounds[entry].scales.lowest = entry == 0 ? 0 : scale;
    bounds[entry].scales.below_limit =
        entry + 1 == bounds.size() ? 0 : index::max_label_scales - scale;
  }
}

}  // namespace

Plan make_plan(const Shape& shape, const Customisation& customisation, DefaultScales scales,
               std::optional<CentrePlan> centres, double epsilon, Executor& executor) {
  Plan plan{.scales_of_node = scales.of_node,
            .twig_code = scales.twigs,
            .served = scales.served,
            .room = scales.room,
            .needed = whole_requirement(customisation, epsilon),
            .centres = std::move(centres)};
  plan.keyed_nodes = choose_keyed_nodes(shape, customisation, scales);
  for (std::size_t i = 0; plan.room == Room::for_updates && i + 1 < scales.all.size(); ++i) {
    scales.all[i].cut_off = scales.all[i].reach;
    scales.all[i].reach *= room_beyond_reach;
  }
  plan.scales = plan_scales(shape, customisation, scales, executor);

  plan.end.place<index::JunctionLabelsHeader>(1);
  plan.header.plain.start = {index::Kind::junction_labels, 0, customisation.components};
  lay_out_rows(shape, customisation.directions().size(), plan, executor);
  if (!shape.twigs.empty()) lay_out_twigs(shape.twigs, customisation.twigs, plan);
  if (!plan.centres) return plan;
  const std::uint32_t count = plan.centres->centres.count();
  CentreBudget& budget = plan.centres->budget;
  add_likely_scales(budget.bounds, scales.all);
  plan.header.plain.centre_table = {
      count, budget.offset_unit, plan.end.place<index::CentreBound>(budget.bounds.size()),
      plan.end.place<index::CentreOffset>(shape.all_vertices()),
      plan.end.place<std::uint8_t>(index::centre_entries(count, customisation.directed()))};
  ++plan.header.plain.start.max_probes;
  return plan;
}

}  // namespace keyportal::stages
