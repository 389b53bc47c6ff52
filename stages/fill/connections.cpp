// One sweep, in which every vertex of every separator is a portal, gives each vertex its exact
// distances to the separators above it. A greedy pass then keeps the few that matter, so no slack
// accumulates.
#include "stages/fill/connections.hpp"

#include <cmath>
#include <cstring>
#include <keyportal/errors.hpp>

#include "stages/fill/fill.hpp"
#include "stages/plan/default_scales.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t most_in_16_bits = 0xffff;

void require_small(bool small) {
  if (small) return;
  throw MemoryLimitError(
      "the graph has no small separators: Thorup's labels allow 65535 vertices on a separator, "
      "and as many connections for a vertex");
}

/// No two milestones are closer than the walk between them is long. A vertex has no connections in
/// another component, so the step from one component to the next does not matter.
template <class Lane>
void set_milestones(const FrontRows<Lane>& rows, const Front& front,
                    std::span<const std::uint32_t> order, double margin, double* milestones) {
  for (std::size_t at = 0; at < order.size(); ++at) {
    milestones[at] = 0;
    if (at == 0) continue;
    const Lane computed = rows.from(front, order[at - 1])[order[at]];
    const double step = computed < unreached<Lane> ? computed * margin : 0;
    double& next = milestones[at] = milestones[at - 1] + step;
    if (next - milestones[at - 1] < step) next = std::nextafter(next, index::infinity);
  }
}

void append(std::uint32_t at, double distance, const Encoder& encoder,
            std::vector<std::uint32_t>& words) {
  if (encoder.entry_bytes == 2) {
    words.push_back(at | encoder.entry(distance) << 16);
    return;
  }
  const double stored = distance * encoder.factor;
  words.insert(words.end(), {at, 0, 0});
  std::memcpy(&words[words.size() - 2], &stored, sizeof stored);
}

template <class Lane>
void store(std::uint32_t swept, Rows<Lane> rows, const Shape& shape, double stretch,
           PoolWriter& writer, Connections& result) {
  const Node& node = shape.node(swept);
  std::array<std::span<const double>, index::max_level + 1> of_level;
  for (std::uint32_t i = swept; i != none; i = shape.node(i).parent) {
    of_level[shape.node(i).level()] = {result.milestones.data() + shape.fronts[i].first_row,
                                       shape.fronts[i].row_count()};
  }
  const Encoder& encoder = result.storage.encoder;
  const auto first_word = writer.allocate<std::uint32_t>(node.separator_size() + 1);
  std::vector<std::uint32_t> words;
  std::array<std::uint32_t, index::max_level + 1> most{};
  for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
    first_word[row] = words.size();
    words.resize(words.size() + index::count_words(node.key));
    const Lane* distance = rows[row];
    std::size_t count = 0;
    for (int level = 0; level <= node.level(); distance += of_level[level++].size()) {
      const std::size_t before = count;
      choose_connections(distance, of_level[level], stretch, [&](std::uint32_t at) {
        append(at, distance[at], encoder, words);
        ++count;
      });
      most[level] = std::max<std::uint32_t>(most[level], count - before);
      require_small(count <= most_in_16_bits);
      words[first_word[row] + level / 2] |= count << (level % 2 * 16);
    }
  }
  first_word.back() = words.size();
  for (std::uint32_t i = swept; i != none; i = shape.node(i).parent) {
    const std::uint32_t found = most[shape.node(i).level()];
    std::uint32_t known = result.most_on_separator[i].load(std::memory_order_relaxed);
    while (known < found && !result.most_on_separator[i].compare_exchange_weak(known, found)) {
    }
  }
  const auto kept = writer.allocate<std::uint32_t>(words.size());
  std::copy(words.begin(), words.end(), kept.begin());
  result.of_node[swept] = {first_word.data(), kept.data()};
}

}  // namespace

Connections connect(const Shape& shape, Customisation&& customisation, double epsilon,
                    Executor& executor) {
  customisation.inside = {};
  const ConnectionBudget budget = budget_connections(whole_requirement(customisation, epsilon));
  for (const Front& front : shape.fronts) require_small(front.row_count() <= most_in_16_bits);
  const std::size_t nodes = shape.subdivision.nodes.size();
  Connections result{budget.storage, std::vector<double>(customisation.separator_order.size()),
                     std::vector<NodeConnections>(nodes),
                     std::vector<std::atomic<std::uint32_t>>(nodes),
                     std::make_unique<Pool>(executor.memory(), "Thorup's labels",
                                            "a larger epsilon, or a higher memory limit")};
  for_nodes(shape.subdivision, executor, [&](std::uint32_t index) {
    const Front& front = shape.fronts[index];
    const auto set = [&](const auto& rows) {
      set_milestones(rows, front, customisation.ordered_separator(front), budget.step_margin,
                     result.milestones.data() + front.first_row);
    };
    std::visit(set, customisation.shortcuts);
  });
  const auto destination = [&, writer = PoolWriter(*result.pool)](const SweptNode& swept) mutable {
    std::visit([&](auto rows) { store(swept.index, rows, shape, budget.stretch, writer, result); },
               swept.rows);
  };
  const Products products{shape, customisation};
  fill(products, plan_scale(products, {}, Density::dense, executor), every_node, destination,
       executor);
  return result;
}

}  // namespace keyportal::stages
