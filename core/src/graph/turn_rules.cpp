#include "core/src/graph/turn_rules.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/parallel/sort.hpp"

namespace keyportal {
namespace {

void check_arc(const Graph& graph, std::uint32_t u, std::uint32_t v, std::string_view user) {
  if (find_edge(graph, u, v) != nullptr) return;
  throw InputError("", 0,
                   std::max(u, v) < graph.vertex_count()
                       ? fmt::format("for {}, {}", user, missing_edge(graph, u, v))
                       : fmt::format("{} names vertex index {}, out of range for {} vertices", user,
                                     std::max(u, v), graph.vertex_count()));
}

void check_costs(const Graph& graph, std::span<const Turn> turns, Loops& loops) {
  const std::size_t bad = find_first(loops, turns.size(), [&](std::size_t i) {
    return find_edge(graph, turns[i].from, turns[i].via) == nullptr ||
           find_edge(graph, turns[i].via, turns[i].to) == nullptr ||
           length_fault(turns[i].cost) != nullptr;
  });
  if (bad == turns.size()) return;
  const std::string user = fmt::format("turn {}", bad);
  check_arc(graph, turns[bad].from, turns[bad].via, user);
  check_arc(graph, turns[bad].via, turns[bad].to, user);
  throw InputError(
      "", 0,
      fmt::format("the cost {} of {} {}", turns[bad].cost, user, length_fault(turns[bad].cost)));
}

/// A path of three vertices becomes a turn.
void settle_paths(const Graph& graph, TurnRules& rules) {
  for (const std::vector<std::uint32_t>& path : rules.banned_paths) {
    const std::string user = fmt::format("banned path {}", &path - rules.banned_paths.data());
    if (path.size() < 3) throw InputError("", 0, user + " has fewer than three vertices");
    for (std::size_t i = 1; i < path.size(); ++i) check_arc(graph, path[i - 1], path[i], user);
    if (path.size() == 3) rules.costs.push_back({path[0], path[1], path[2], HUGE_VAL});
  }
  auto& paths = rules.banned_paths;
  std::erase_if(paths, [](const auto& path) { return path.size() == 3; });
  std::sort(paths.begin(), paths.end());
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
}

Buffer<Turn> added_up(Buffer<Turn> turns, Loops& loops) {
  const auto key = [&](std::size_t i) {
    return std::tie(turns[i].via, turns[i].from, turns[i].to);
  };
  const auto is_new = [&](std::size_t i) { return i == 0 || key(i - 1) < key(i); };
  if (find_first(loops, turns.size(), std::not_fn(is_new)) == turns.size()) return turns;
  sort_by_key(loops, turns, [](const Turn& turn) { return turn.to; });
  sort_by_key(loops, turns,
              [](const Turn& turn) { return std::uint64_t{turn.via} << 32 | turn.from; });
  return collect(loops, turns.size(), is_new, [&](std::size_t i) {
    Turn sum = turns[i];
    while (++i < turns.size() && !is_new(i)) sum.cost += turns[i].cost;
    if (sum.cost > Graph::max_length) sum.cost = HUGE_VAL;
    return sum;
  });
}

}  // namespace

const TurnRules* turns_of(const Graph& graph) { return GraphAccess::details(graph).turns.get(); }

Graph with_turns(const Graph& graph, TurnRules rules, Loops& loops) {
  if (!graph.directed()) throw UsageError("turns need a directed graph");
  check_costs(graph, rules.costs, loops);
  settle_paths(graph, rules);
  rules.costs = added_up(std::move(rules.costs), loops);
  GraphDetails details = GraphAccess::details(graph);
  details.turns = std::make_shared<const TurnRules>(std::move(rules));
  return GraphAccess::with_details(graph, std::move(details));
}

/// The new ones come first, so that an error names its place among these.
Graph Graph::with_turns(const Turns& turns) const {
  TurnRules rules = has_turns() ? *turns_of(*this) : TurnRules();
  rules.costs.insert(rules.costs.begin(), turns.costs.begin(), turns.costs.end());
  rules.banned_paths.insert(rules.banned_paths.begin(), turns.banned_paths.begin(),
                            turns.banned_paths.end());
  return keyportal::with_turns(*this, std::move(rules), serial_loops());
}

}  // namespace keyportal
