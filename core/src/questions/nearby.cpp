// Answers never fall below distances, so the i-th smallest answer is at most the promise for the
// i-th smallest distance: the i truly nearest targets all have answers within it.
#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>
#include <keyportal/nearby.hpp>
#include <limits>
#include <tuple>

namespace keyportal {
namespace {

std::vector<Neighbour> answers_up_to(const Oracle& oracle, Vertex source,
                                     std::span<const Vertex> targets, double radius) {
  std::vector<double> answers(targets.size());
  oracle.distances(std::vector<Vertex>(targets.size(), source), targets, answers);
  const double farthest = std::min(radius, std::numeric_limits<double>::max());
  std::vector<Neighbour> found;
  for (std::size_t i = 0; i < targets.size(); ++i) {
    if (answers[i] <= farthest) found.push_back({targets[i], answers[i]});
  }
  return found;
}

/// Takes from a heap, so that a few of many cost no whole sort.
std::vector<Neighbour> first_distinct(std::vector<Neighbour> heap, std::size_t count) {
  const auto farther = [](const Neighbour& a, const Neighbour& b) {
    return std::tie(a.distance, a.vertex.index) > std::tie(b.distance, b.vertex.index);
  };
  std::make_heap(heap.begin(), heap.end(), farther);
  std::vector<Neighbour> first;
  for (; !heap.empty() && first.size() < count; heap.pop_back()) {
    std::pop_heap(heap.begin(), heap.end(), farther);
    if (first.empty() || first.back().vertex != heap.back().vertex) first.push_back(heap.back());
  }
  return first;
}

}  // namespace

std::vector<Neighbour> nearest(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                               std::size_t count) {
  const double anywhere = std::numeric_limits<double>::infinity();
  return first_distinct(answers_up_to(oracle, source, targets, anywhere), count);
}

std::vector<Neighbour> within(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                              double radius) {
  if (!(radius >= 0)) throw UsageError(fmt::format("the radius must be 0 or more, not {}", radius));
  return first_distinct(answers_up_to(oracle, source, targets, radius), targets.size());
}

}  // namespace keyportal
