#include "core/src/read/formats/street_turns.hpp"

#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/incidence.hpp"
#include "core/src/read/formats/speeds.hpp"
#include "core/src/search/components.hpp"

namespace keyportal::read {
namespace {

using VertexPath = std::vector<std::uint32_t>;

/// From -1, sharply left, to 1, sharply right; 0 where two of the points coincide.
double half_turns_at(const Coordinates& points, const Turn& turn) {
  const Point via = point_of(points, turn.via);
  const auto offset = [&](std::uint32_t vertex) {
    const Point point = point_of(points, vertex);
    return std::pair(std::remainder(point[0] - via[0], 360) * std::cos(via[1] * radians_per_degree),
                     point[1] - via[1]);
  };
  const auto [back_x, back_y] = offset(turn.from);
  const auto [on_x, on_y] = offset(turn.to);
  const double across = back_x * on_y - back_y * on_x;
  const double ahead = -(back_x * on_x + back_y * on_y);
  return across == 0 && ahead == 0 ? 0 : std::atan2(across, ahead) / std::numbers::pi;
}

/// Costs are whole tenths of a second, which leaves out most that go straight on.
Buffer<Turn> timed_turns(const Graph& graph, const Incidence& incidence, const StreetSigns& signs,
                         Loops& loops) {
  const travel::Delays& delays = *signs.delays;
  std::vector<double> waits(incidence.arc_count());
  for (const Edge& arc : signs.delayed) waits[place_of_arc(graph, arc.u, arc.v)] = arc.length;
  const auto add_turns = [&](std::uint32_t arc, bool at_junction, Buffer<Turn>& turns) {
    for (const std::uint32_t next : incidence.leaving(incidence.head(arc))) {
      Turn turn{incidence.tail(arc), incidence.head(arc), incidence.head(next), waits[arc]};
      if (turn.from == turn.to) {
        if (!incidence.may_turn_round(arc)) continue;
        turn.cost += delays.turning_round + turn_seconds(-1, delays);
      } else if (at_junction) {
        turn.cost += turn_seconds(half_turns_at(graph.coordinates(), turn), delays);
      }
      turn.cost = std::round(10 * turn.cost) / 10;
      if (turn.cost > 0) turns.push_back(turn);
    }
  };
  Buffer<Turn> all;
  append_runs(loops, all,
              map_ranges(loops, graph.vertex_count(), pass_grain / 4, [&](auto begin, auto end) {
                Buffer<Turn> turns;
                for (std::uint32_t via = begin; via < end; ++via) {
                  const bool at_junction = incidence.neighbours(via).count > 2;
                  for (const std::uint32_t arc : incidence.arriving(via))
                    add_turns(arc, at_junction, turns);
                }
                return turns;
              }));
  return all;
}

/// As far as it can be travelled: up to a barrier, a missing node or a one-way street.
VertexPath vertices_of(const Graph& graph, const NodePath& nodes) {
  VertexPath path;
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    const std::optional<Vertex> u = graph.ids().find(nodes[i - 1]);
    const std::optional<Vertex> v = graph.ids().find(nodes[i]);
    const Edge* const arc = u && v ? find_changed_edge(graph, u->index, v->index) : nullptr;
    if (arc == nullptr || (!path.empty() && path.back() != arc->u)) break;
    if (path.empty()) path.push_back(arc->u);
    path.push_back(arc->v);
  }
  return path;
}

/// A mandatory path bans each step off it.
std::vector<VertexPath> banned_paths(const Graph& graph, const Incidence& incidence,
                                     const RestrictedPaths& restrictions) {
  const auto whole_paths = [&](std::span<const NodePath> paths) {
    std::vector<VertexPath> all;
    for (const NodePath& nodes : paths) {
      if (VertexPath path = vertices_of(graph, nodes); path.size() == nodes.size())
        all.push_back(std::move(path));
    }
    return all;
  };
  std::vector<VertexPath> banned = whole_paths(restrictions.banned);
  std::vector<VertexPath> mandatory = whole_paths(restrictions.mandatory);
  std::ranges::sort(mandatory);
  const auto starts_one = [&](const VertexPath& start) {
    const auto found = std::ranges::lower_bound(mandatory, start);
    return found != mandatory.end() && found->size() >= start.size() &&
           std::equal(start.begin(), start.end(), found->begin());
  };
  for (const VertexPath& path : mandatory) {
    for (VertexPath start(path.begin(), path.begin() + 2); start.size() < path.size();
         start.push_back(path[start.size()])) {
      if (incidence.neighbours(start.back()).count <= 2) continue;
      for (const std::uint32_t next : incidence.leaving(start.back())) {
        start.push_back(incidence.head(next));
        if (!starts_one(start)) banned.push_back(start);
        start.pop_back();
      }
    }
  }
  return banned;
}

/// Streets that lie behind local ones are local too, or they could not be reached. So in each
/// connected part with a local street, only the largest strong component of the others is not.
std::vector<std::uint32_t> local_arcs(const Graph& graph, const StreetSigns& signs) {
  if (signs.local.empty()) return {};
  std::vector<Edge> open(graph.edges().begin(), graph.edges().end());
  for (const Edge& arc : signs.local) open[place_of_arc(graph, arc.u, arc.v)].length = HUGE_VAL;
  for (const Edge& arc : signs.beside_local) open[place_of_arc(graph, arc.u, arc.v)].length = 0;
  const search::StrongComponents strong =
      search::strong_components(GraphAccess::with_edges(graph, open, nullptr, 0));
  const std::vector<std::uint32_t> part = search::component_roots(graph);
  std::vector<std::uint32_t> sizes(strong.count);
  for (const std::uint32_t component : strong.of_vertex) ++sizes[component];
  std::map<std::uint32_t, std::uint32_t> largest;
  for (const Edge& arc : open) {
    if (std::isinf(arc.length)) largest.try_emplace(part[arc.u], strong.of_vertex[arc.u]);
  }
  for (std::uint32_t v = 0; v < part.size(); ++v) {
    const auto found = largest.find(part[v]);
    if (found != largest.end() && sizes[strong.of_vertex[v]] > sizes[found->second])
      found->second = strong.of_vertex[v];
  }
  std::vector<std::uint32_t> local;
  for (const Edge& arc : open) {
    const auto main = largest.find(part[arc.u]);
    if (main != largest.end() &&
        (std::isinf(arc.length) || strong.of_vertex[arc.u] != main->second ||
         strong.of_vertex[arc.v] != main->second))
      local.push_back(&arc - open.data());
  }
  return local;
}

}  // namespace

TurnRules turns_in(const Graph& graph, const StreetSigns& signs, Loops& loops) {
  const Incidence incidence(graph, loops);
  return {signs.delays != nullptr ? timed_turns(graph, incidence, signs, loops) : Buffer<Turn>(),
          banned_paths(graph, incidence, signs.restrictions), local_arcs(graph, signs)};
}

}  // namespace keyportal::read
