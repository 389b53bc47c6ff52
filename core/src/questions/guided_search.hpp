// A* with a guide that overestimates, as an oracle does.
//
// Let the guide obey d(v,t) <= guide(v) <= d(v,t) + error(v), where error(v) is epsilon * d(v,t) or
// epsilon * diameter. Along a shortest path from s to t, error(v) <= error(s). Call a vertex
// pending if its arcs have not been relaxed since its label last fell, and let its key be
// label(v) + guide(v).
//
// Either label(t) = d(s,t), or some vertex v of that path is pending with label(v) = d(s,v): take
// the last one with a true label. Its key is at most d(s,t) + error(s). So label(t) keeps the
// guarantee as soon as it is at most every pending key, or at most guide(s), and only then does the
// search stop. Nothing here needs the guide to be admissible or consistent.
//
// Several sources and targets, each with an offset, count as one s and one t with arcs that long.
//
// An inconsistent guide can make A* expand a vertex exponentially often. So a round expands each
// vertex once and leaves improved ones for the next, and after a few rounds the guide is dropped:
// what remains is Dijkstra's algorithm. Labels fall strictly, so zero lengths make no cycles.
#pragma once

#include <cmath>
#include <functional>
#include <keyportal/route.hpp>

namespace keyportal::search {

/// An estimate of the distance from a vertex to the nearest target, with that target's offset.
using Guide = std::function<double(std::uint32_t)>;

struct Terminal {
  std::uint32_t vertex;
  double offset = 0;
};

/// The route's length includes the offsets of the source and the target at these places.
struct FoundRoute {
  Route route{.length = HUGE_VAL};
  std::size_t source = 0;
  std::size_t target = 0;
};

FoundRoute guided_route(const Graph& graph, std::span<const Terminal> sources,
                        std::span<const Terminal> targets, const Guide& guide,
                        unsigned guided_rounds = 16);

}  // namespace keyportal::search
