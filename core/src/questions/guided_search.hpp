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
// An inconsistent guide can make A* expand a vertex exponentially often. So a round expands each
// vertex once and leaves improved ones for the next, and after a few rounds the guide is dropped:
// what remains is Dijkstra's algorithm. Labels fall strictly, so zero lengths make no cycles.
#pragma once

#include <functional>
#include <keyportal/route.hpp>

namespace keyportal::search {

/// An estimate of the distance from a vertex to the target; 0 at the target itself.
using Guide = std::function<double(std::uint32_t)>;

Route guided_route(const Graph& graph, Vertex source, Vertex target, const Guide& guide,
                   unsigned guided_rounds = 16);

}  // namespace keyportal::search
