// The guarantee, up to a relative rounding of 1e-9.
#include "core/src/verify/promise.hpp"

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>

#include "core/src/search/components.hpp"

namespace keyportal::verifying {
namespace {

constexpr double relative_rounding = 1e-9;

}  // namespace

Diameters::Diameters(const Graph& graph, std::stop_token stop)
    : dijkstra_(graph),
      stop_(std::move(stop)),
      roots_(search::component_roots(graph)),
      least_eccentricity_(roots_.size(), 0),
      most_eccentricity_(roots_.size(), std::numeric_limits<double>::infinity()) {}

bool Diameters::reaches(std::uint32_t member, double length) {
  Bounds& diameter =
      by_root_.try_emplace(roots_[member], Bounds{.next_source = member}).first->second;
  while (diameter.lower < length && length <= diameter.upper) narrow(diameter);
  return diameter.lower >= length;
}

void Diameters::narrow(Bounds& diameter) {
  if (stop_.stop_requested()) throw Cancelled();
  const std::vector<Settled> component = dijkstra_.settle(diameter.next_source);
  const double eccentricity = component.back().distance;
  diameter.lower = std::max(diameter.lower, eccentricity);
  std::uint32_t outermost = component.front().vertex;
  std::uint32_t central = component.front().vertex;
  for (const auto& [vertex, distance] : component) {
    most_eccentricity_[vertex] = std::min(most_eccentricity_[vertex], eccentricity + distance);
    least_eccentricity_[vertex] =
        std::max({least_eccentricity_[vertex], distance, eccentricity - distance});
    if (most_eccentricity_[vertex] > most_eccentricity_[outermost]) outermost = vertex;
    if (least_eccentricity_[vertex] < least_eccentricity_[central]) central = vertex;
  }
  diameter.upper = most_eccentricity_[outermost];
  diameter.next_source = diameter.next_is_central ? central : outermost;
  diameter.next_is_central = !diameter.next_is_central;
}

Promise::Promise(const Graph& graph, Method method, double epsilon, const std::stop_token& stop)
    : epsilon_(epsilon) {
  if (method == Method::additive && epsilon > 0) diameters_.emplace(graph, stop);
}

bool Promise::allows(Vertex u, double distance, double answer, double uncertainty) {
  if (!std::isfinite(distance) || !std::isfinite(answer)) return answer == distance;
  if (answer < std::max(0.0, distance - uncertainty) * (1 - relative_rounding)) return false;
  const double excess = answer / (1 + relative_rounding) - (distance + uncertainty);
  if (excess <= epsilon_ * (distance + uncertainty)) return true;
  return diameters_ && diameters_->reaches(u.index, excess / epsilon_);
}

}  // namespace keyportal::verifying
