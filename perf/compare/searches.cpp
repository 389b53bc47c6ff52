#include "perf/compare/searches.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace keyportal::perf {

Searches::Arcs::Arcs(const Graph& graph, bool turned) : first(graph.vertex_count() + 2) {
  const auto for_arcs = [&](const auto& visit) {
    for (const Edge& edge : graph.edges()) {
      if (!graph.directed() || !turned) visit(edge.u, Arc{edge.length, edge.v});
      if (!graph.directed() || turned) visit(edge.v, Arc{edge.length, edge.u});
    }
  };
  for_arcs([&](std::size_t tail, const Arc& /*arc*/) { ++first[tail + 2]; });
  std::partial_sum(first.begin(), first.end(), first.begin());
  all.resize(first.back());
  for_arcs([&](std::size_t tail, const Arc& arc) { all[first[tail + 1]++] = arc; });
}

Searches::Searches(const Graph& graph) {
  forward_.arcs = std::make_shared<Arcs>(graph, false);
  backward_.arcs = graph.directed() ? std::make_shared<Arcs>(graph, true) : forward_.arcs;
  forward_.distance.assign(graph.vertex_count(), HUGE_VAL);
  backward_.distance = forward_.distance;
}

void Searches::Side::start(Vertex source) {
  for (const std::uint32_t v : seen) distance[v] = HUGE_VAL;
  seen.assign(1, source.index);
  queue = {};
  queue.emplace(distance[source.index] = 0, source.index);
}

double Searches::Side::frontier() {
  while (!queue.empty() && queue.top().first > distance[queue.top().second]) queue.pop();
  return queue.empty() ? HUGE_VAL : queue.top().first;
}

template <class Reached>
std::uint32_t Searches::step(Side& side, const Reached& reached) {
  const auto [distance, v] = side.queue.top();
  side.queue.pop();
  for (std::size_t arc = side.arcs->first[v]; arc < side.arcs->first[v + 1]; ++arc) {
    const auto [length, w] = side.arcs->all[arc];
    reached(w, distance + length);
    if (distance + length >= side.distance[w]) continue;
    if (side.distance[w] == HUGE_VAL) side.seen.push_back(w);
    side.queue.emplace(side.distance[w] = distance + length, w);
  }
  return v;
}

std::vector<Vertex> Searches::settle(Vertex source, std::size_t most) {
  std::vector<Vertex> settled;
  forward_.start(source);
  while (settled.size() < most && forward_.frontier() < HUGE_VAL) {
    settled.push_back({step(forward_, [](auto, auto) {})});
  }
  return settled;
}

double Searches::dijkstra(Vertex source, Vertex target) {
  forward_.start(source);
  while (forward_.frontier() < forward_.distance[target.index]) step(forward_, [](auto, auto) {});
  return forward_.distance[target.index];
}

double Searches::bidirectional(Vertex source, Vertex target) {
  forward_.start(source);
  backward_.start(target);
  double best = source == target ? 0 : HUGE_VAL;
  while (forward_.frontier() + backward_.frontier() < best) {
    const bool ahead = forward_.frontier() <= backward_.frontier();
    const Side& other = ahead ? backward_ : forward_;
    step(ahead ? forward_ : backward_, [&](std::uint32_t w, double distance) {
      best = std::min(best, distance + other.distance[w]);
    });
  }
  return best;
}

void Searches::keep_those_that_return(std::vector<Vertex>& reached) {
  backward_.start(reached[0]);
  while (backward_.frontier() < HUGE_VAL) step(backward_, [](auto, auto) {});
  std::erase_if(reached, [&](Vertex v) { return backward_.distance[v.index] == HUGE_VAL; });
}

std::vector<Vertex> Searches::largest_component() {
  std::vector<bool> met(forward_.distance.size());
  std::vector<Vertex> largest;
  // It ends once no other component can be larger.
  for (std::uint32_t v = 0; v < met.size() && 2 * largest.size() <= met.size(); ++v) {
    if (met[v]) continue;
    std::vector<Vertex> component = settle({v}, met.size());
    if (backward_.arcs != forward_.arcs) keep_those_that_return(component);
    for (const Vertex member : component) met[member.index] = true;
    if (component.size() > largest.size()) largest = std::move(component);
  }
  return largest;
}

}  // namespace keyportal::perf
