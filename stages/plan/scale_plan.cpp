#include "stages/plan/scale_plan.hpp"

#include <algorithm>
#include <keyportal/errors.hpp>

#include "stages/plan/portals.hpp"
#include "stages/plan/search_net.hpp"

namespace keyportal::stages {
namespace {

/// As many as 16 bits can number the blocks of.
constexpr std::uint32_t most_columns_of_a_row = block_entries << 16;

template <class Net>
struct PortalPass {
  const typename Net::Source& source;
  std::span<const index::NodeScales> of_node;
  std::size_t scales_above;
  ScalePlan& plan;
  const Shape& shape = source.shape;

  /// `above` has the column that serves each place of the parent's front.
  void visit(std::uint32_t index, const Net* parent, std::span<const std::uint32_t> above,
             Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    enter_node(executor, "portals", node.size(), node.level());
    Workspace workspace(executor.scratch());
    const std::uint32_t first = index == 0 ? 0 : plan.columns[node.parent].end;
    plan.columns[index] = {first, first};
    std::fill_n(plan.masks.begin() + index * plan.mask_words, plan.mask_words, 0);
    std::fill_n(plan.roles.begin() + node.begin, node.separator_size(), ScalePlan::Role{});
    std::optional<Net> net;
    const auto serving = workspace.take<std::uint32_t>(front.size);
    if (of_node.empty() || of_node[index].left_out <= scales_above) {
      net.emplace(source, index, parent, workspace);
      plan.columns[index].end += choose_portals(net->ordered_separator(workspace), first, *net,
                                                plan.portals.data() + front.first_row);
      mark_front(index, *net, above, serving);
    }
    for_children(shape.subdivision, node, executor,
                 [&](auto /*which*/, auto child, Executor& inner) {
                   visit(child, net ? &*net : nullptr, serving, inner);
                 });
  }

  void mark_front(std::uint32_t index, const Net& net, std::span<const std::uint32_t> above,
                  std::span<std::uint32_t> serving) const {
    if (plan.columns[index].end > most_columns_of_a_row)
      throw MemoryLimitError("the graph has no small separators: over 2^20 portals for one vertex");
    const auto places = shape.places_in_parent(index);
    ScalePlan::Role* const roles = plan.roles.data() + shape.node(index).begin;
    for (std::size_t place = places.size(); net.radius() > 0 && place < serving.size(); ++place)
      roles[place - places.size()].column = net.column(place);
    std::uint32_t column = plan.columns[index].first;
    for (const std::uint32_t place : plan.portals_of(shape, index)) {
      if (place >= places.size()) roles[place - places.size()] = {column, 1};
      ++column;
    }
    std::uint64_t* const mask = plan.masks.data() + index * plan.mask_words;
    for (std::size_t place = 0; place < serving.size(); ++place) {
      serving[place] =
          place < places.size() ? above[places[place]] : roles[place - places.size()].column;
      const std::uint32_t block = serving[place] / block_entries;
      mask[block / 64] |= std::uint64_t{1} << block % 64;
    }
  }
};

template <class Net>
ScalePlan plan_with(const typename Net::Source& source, const Scale& scale, Density density,
                    Executor& executor, std::span<const index::NodeScales> of_node = {},
                    std::size_t scales_above = 0) {
  const Shape& shape = source.shape;
  const std::size_t nodes = shape.subdivision.nodes.size();
  const std::size_t rows = shape.fronts.back().first_row;
  ScalePlan plan{scale, density};
  plan.mask_words = words_for(shape.subdivision.heaviest_descent(
      [&](std::uint32_t index) { return shape.fronts[index].row_count(); }));
  // Each position has a role, a place among the portals, and up to two sizes.
  plan.charge = {executor.memory(),
                 8 * (1 + plan.mask_words) * nodes + (plan.dense() ? 8 : 16) * rows, "the portals"};
  plan.columns.resize(nodes);
  plan.portals.resize(rows);
  plan.roles.resize(shape.subdivision.order.size());
  plan.masks.resize(nodes * plan.mask_words);
  PortalPass<Net>{source, of_node, scales_above, plan}.visit(0, nullptr, {}, executor);
  for (const ScalePlan::Columns& columns : plan.columns)
    plan.most_columns = std::max(plan.most_columns, columns.end);
  return plan;
}

}  // namespace

ScalePlan plan_scale(const Products& products, const Scale& scale, Density density,
                     Executor& executor, std::span<const index::NodeScales> of_node,
                     std::size_t scales_above) {
  const auto plan = [&]<class Lane>(const FrontRows<Lane>& shortcuts) {
    return plan_with<ShortcutNet<Lane>>(
        {products.shape, products.customisation, shortcuts, scale.radius}, scale, density, executor,
        of_node, scales_above);
  };
  return std::visit(plan, products.customisation.shortcuts);
}

ScalePlan plan_scale(const Searches& searches, const Scale& scale, Density density,
                     Executor& executor) {
  const Network& network = searches.network;
  const Charge charge(executor.memory(), 12ULL * network.size(), "the portals");
  std::vector<double> distances(network.size(), HUGE_VAL);
  std::vector<std::uint32_t> columns(network.size(), none);
  return plan_with<SearchNet>(
      {searches.shape, network, scale.radius, scale.reach, distances, columns}, scale, density,
      executor);
}

}  // namespace keyportal::stages
