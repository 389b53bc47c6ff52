#include "stages/update/diameter_account.hpp"

#include <cmath>

namespace keyportal::stages {
namespace {

/// Of the planned diameter. A bound that is too long by less is not worth a pass over the graph.
constexpr double tolerated_share = 1.0 / 16;

/// An arc that closes must leave a detour, and one that opens must lie inside a strong component.
bool keeps_components(const Change& change, const Answering& before, const Answering& after) {
  const auto [u, v, length] = after.graph.edges()[change.edge];
  if (std::isinf(length)) return after.index.distance(u, v) < index::infinity;
  return change.before < index::infinity ||
         before.index.distance(u, v) + before.index.distance(v, u) < index::infinity;
}

}  // namespace

void DiameterAccount::update(std::span<const Change> changes, bool longest_fell,
                             const Answering& before, const Answering& after, const Plan& plan,
                             KeptPasses& kept, Executor& executor) {
  Customisation& now = kept.customisation;
  const double tolerated = tolerated_share * plan.needed.hi;
  if (longest_fell && now.twigs.longest > tolerated) {
    now.twigs.longest = 0;
    for (const double entry : now.twigs.entries)
      now.twigs.longest = std::max(now.twigs.longest, entry < index::infinity ? entry : 0);
  }
  longest_in_twig = now.twigs.longest;
  now.components = kept.anchors().count + now.twigs.components;
  now.diameter_bound = widest_component(kept.anchors(), longest_in_twig, now.precision.error);
  if (!after.graph.directed()) return;

  const auto open_length = [](double length) { return length < index::infinity ? length : 0; };
  for (const Change& change : changes)
    drift += std::abs(open_length(change.after) - open_length(change.before));
  if (drift > tolerated || !std::ranges::all_of(changes, [&](const Change& change) {
        return keeps_components(change, before, after);
      })) {
    condensation = std::make_shared<const Condensation>(condense(after.graph, executor));
    drift = 0;
  }
  now.components = condensation->inner_lengths.size();
  now.diameter_bound = condensation->longest_path(now.diameter_bound) + drift;
}

}  // namespace keyportal::stages
