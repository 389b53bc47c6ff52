// One sweep, in which every vertex of every path is a portal, gives each vertex its exact distances
// to the paths above it. A greedy pass then keeps the few that matter, so no slack accumulates.
#include "stages/thorup/connections.hpp"

#include <cmath>
#include <cstring>
#include <keyportal/errors.hpp>

#include "stages/sweep/sweep.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t most_in_16_bits = 0xffff;

void require_small(bool small) {
  if (small) return;
  throw MemoryLimitError(
      "the graph has no small separators: Thorup's labels allow 65535 vertices on a path, and as "
      "many connections for a vertex");
}

/// No two milestones are closer than the walk between them is long. A vertex has no connections in
/// another component, so the step from one component to the next does not matter.
template <class Lane>
void set_milestones(const Front& front, double margin, double* milestones) {
  for (std::size_t stop = 0; stop < front.path.size(); ++stop) {
    milestones[stop] = 0;
    if (stop == 0) continue;
    const Lane computed = front.from<Lane>(front.path[stop - 1])[front.path[stop]];
    const double step = computed < unreached<Lane> ? computed * margin : 0;
    double& next = milestones[stop] = milestones[stop - 1] + step;
    if (next - milestones[stop - 1] < step) next = std::nextafter(next, index::infinity);
  }
}

void append(std::uint32_t stop, double distance, const Encoder& encoder,
            std::vector<std::uint32_t>& words) {
  if (encoder.entry_bytes == 2) {
    words.push_back(stop | encoder.entry(distance) << 16);
    return;
  }
  const double stored = distance * encoder.scale;
  words.insert(words.end(), {stop, 0, 0});
  std::memcpy(&words[words.size() - 2], &stored, sizeof stored);
}

template <class Lane>
void store(const SweptNode<Lane>& swept, const Subdivision& subdivision, double stretch,
           Connections& result) {
  const Node& node = subdivision.nodes[swept.index];
  std::array<std::span<const double>, index::max_level + 1> paths;
  for (std::uint32_t i = swept.index; i != none; i = subdivision.nodes[i].parent) {
    paths[subdivision.nodes[i].level()] = {
        result.milestones.data() + result.first_milestone[i],
        result.first_milestone[i + 1] - result.first_milestone[i]};
  }
  const Encoder& encoder = result.storage.encoder;
  const auto first_word = result.pool->allocate<std::uint32_t>(node.separator_size() + 1);
  std::vector<std::uint32_t> words;
  for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
    first_word[row] = words.size();
    words.resize(words.size() + index::count_words(node.key));
    const Lane* distance = swept.rows[row];
    std::size_t count = 0;
    for (int level = 0; level <= node.level(); distance += paths[level++].size()) {
      choose_connections(distance, paths[level], stretch, [&](std::uint32_t stop) {
        append(stop, distance[stop], encoder, words);
        ++count;
      });
      require_small(count <= most_in_16_bits);
      words[first_word[row] + level / 2] |= count << (level % 2 * 16);
    }
  }
  first_word.back() = words.size();
  const auto kept = result.pool->allocate<std::uint32_t>(words.size());
  std::copy(words.begin(), words.end(), kept.begin());
  result.of_node[swept.index] = {first_word.data(), kept.data()};
}

}  // namespace

Connections connect(const Subdivision& subdivision, const Fronts& fronts, double epsilon,
                    Executor& executor) {
  const ConnectionBudget budget = settle_connections(
      {epsilon, 0, fronts.diameter_bound, fronts.lengths.shortest, fronts.precision});
  Connections result{budget.storage,
                     {},
                     {0},
                     std::vector<NodeConnections>(fronts.of_node.size()),
                     std::make_unique<Pool>(executor.memory(), "Thorup's labels",
                                            "a larger epsilon, or a higher memory limit")};
  for (const Front& front : fronts.of_node) {
    require_small(front.path.size() <= most_in_16_bits);
    result.first_milestone.push_back(result.first_milestone.back() + front.path.size());
  }
  result.milestones.resize(result.first_milestone.back());
  with_lane(fronts.precision, [&]<class Lane>(Lane) {
    for_ranges(executor, fronts.of_node.size(), pass_grain / 8, [&](auto begin, auto end) {
      for (std::size_t i = begin; i < end; ++i) {
        set_milestones<Lane>(fronts.of_node[i], budget.step_margin,
                             result.milestones.data() + result.first_milestone[i]);
      }
    });
    const Sink<Lane> sink = [&](const SweptNode<Lane>& swept, Executor& /*inner*/) {
      store(swept, subdivision, budget.stretch, result);
    };
    sweep(subdivision, fronts, PortalRule{}, sink, executor);
  });
  return result;
}

}  // namespace keyportal::stages
