#include "stages/plan/sampled_rows.hpp"

#include <algorithm>

#include "stages/plan/portals.hpp"

namespace keyportal::stages {
namespace {

/// A row's length varies by about a third, so the mean of this many is good to 6%. All
/// choices are compared on the same vertices, which makes their differences far better than that.
constexpr std::size_t sampled_vertices = 32;

}  // namespace

SampledRows::SampledRows(const Shape& shape, const Customisation& customisation,
                         std::span<const double> diameters, Executor& executor)
    : shape_(shape),
      customisation_(customisation),
      diameters_(diameters),
      samples_(sampled_vertices) {
  for_items(executor, true, samples_.size(), [&](std::size_t i, Executor& inner) {
    const std::uint32_t position = (2 * i + 1) * shape.node(0).size() / (2 * samples_.size());
    samples_[i] =
        std::visit([&](const auto& rows) { return climb(rows, position, inner.scratch()); },
                   customisation.shortcuts);
  });
}

/// A path from the vertex to an ancestor's separator leaves the child through its boundary.
template <class Lane>
std::vector<SampledRows::Ancestor> SampledRows::climb(const FrontRows<Lane>& rows,
                                                      std::uint32_t position,
                                                      Scratch& scratch) const {
  std::span<const Node> nodes = shape_.subdivision.nodes;
  const auto before = [&](const Node& node) { return node.begin <= position; };
  std::uint32_t index =
      std::partition_point(nodes.begin(), nodes.end(), before) - nodes.begin() - 1;
  Workspace workspace(scratch);
  const NearestKernels<Lane>& kernels = nearest_kernels<Lane>();
  Nearest<Lane> found = no_sources<Lane>(workspace, shape_.fronts[index].size);
  found.distance[shape_.fronts[index].boundary_size + position - nodes[index].begin] = 0;
  std::vector<Ancestor> ancestors;
  while (true) {
    const Front& front = shape_.fronts[index];
    const Nearest<Lane> own = no_sources<Lane>(workspace, front.separator_size());
    kernels.pull(own, rows.separator(front), front.separator_size(), found, front.size);
    kernels.push(own, rows.separator(front), front.separator_size(), found);
    ancestors.push_back({index, {found.distance, found.distance + front.size}});
    if (index == 0) return {ancestors.rbegin(), ancestors.rend()};
    const auto places = shape_.places_in_parent(index);
    index = nodes[index].parent;
    const Nearest<Lane> below =
        std::exchange(found, no_sources<Lane>(workspace, shape_.fronts[index].size));
    for (std::size_t i = 0; i < places.size(); ++i) found.distance[places[i]] = below.distance[i];
  }
}

std::vector<std::uint32_t> SampledRows::portals(std::uint32_t node, double radius,
                                                Scratch& scratch) const {
  std::vector<std::uint32_t> places(shape_.fronts[node].row_count());
  const auto choose = [&]<class Lane>(const FrontRows<Lane>& shortcuts) {
    Workspace workspace(scratch);
    const typename ShortcutNet<Lane>::Source source{shape_, customisation_, shortcuts, radius};
    ShortcutNet<Lane> net(source, node, nullptr, workspace);
    return choose_portals(net.ordered_separator(workspace), 0, net, places.data());
  };
  places.resize(std::visit(choose, customisation_.shortcuts));
  return places;
}

SampledBlocks SampledRows::blocks(double radius, Scratch& scratch) const {
  SampledBlocks result{{}, samples_.size()};
  // The samples are in the order of the subdivision, so each shares its top nodes with the last.
  std::array<std::pair<std::uint32_t, std::vector<std::uint32_t>>, index::max_level + 1> of_level;
  of_level.fill({none, {}});
  for (const std::vector<Ancestor>& ancestors : samples_) {
    std::size_t columns = 0;
    for (const auto& [node, distances] : ancestors) {
      auto& [known, places] = of_level[shape_.node(node).level()];
      if (std::exchange(known, node) != node) places = portals(node, radius, scratch);
      for (const std::uint32_t place : places) {
        if (columns++ % block_entries == 0)
          result.blocks.push_back({index::infinity, diameters_[node]});
        result.blocks.back().distance = std::min(result.blocks.back().distance, distances[place]);
      }
    }
    result.longest_row = std::max(result.longest_row, blocks_for(columns));
  }
  return result;
}

}  // namespace keyportal::stages
