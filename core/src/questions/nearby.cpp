// Answers never fall below distances, so the i-th smallest answer is at most the promise for the
// i-th smallest distance: the i truly nearest targets all have answers within it.
#include <keyportal/nearby.hpp>

#include "core/src/questions/best_matches.hpp"
#include "core/src/questions/site_answers.hpp"

namespace keyportal {
namespace {

std::vector<Neighbour> best_of_all(const Oracle& oracle, Vertex source,
                                   std::span<const Vertex> targets, const NearbyLimits& limits) {
  BestMatches best(limits);
  std::vector<double> answers(targets.size());
  vertex_matrix(oracle, {&source, 1}, targets, answers.data(), 0);
  std::vector<bool> offered(oracle.graph().vertex_count());
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (answers[i] > best.bound() || offered[targets[i].index]) continue;
    offered[targets[i].index] = true;
    best.offer(targets[i].index, answers[i]);
  }
  std::vector<Neighbour> found;
  for (const auto& [target, distance] : std::move(best).sorted())
    found.push_back({{static_cast<std::uint32_t>(target)}, distance});
  return found;
}

}  // namespace

std::vector<Neighbour> nearest(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                               std::size_t count) {
  return best_of_all(oracle, source, targets, {.count = count});
}

std::vector<Neighbour> within(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                              double radius) {
  return best_of_all(oracle, source, targets, {.radius = radius});
}

}  // namespace keyportal
