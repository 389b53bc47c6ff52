#include "tests/pipeline/turns/rule_book.hpp"

#include <cmath>
#include <random>

#include "core/src/graph/graph_state.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

constexpr std::size_t longest_ban = 6;

/// It stops early at a vertex that cannot be left.
RuleBook::Path random_walk(const RuleBook& book, std::size_t size, std::mt19937& random) {
  RuleBook::Path path{static_cast<std::uint32_t>(random() % book.vertex_count)};
  while (path.size() < size) {
    RuleBook::Path next;
    for (const std::uint32_t v : book.neighbours[path.back()]) {
      const bool goes_back = path.size() > 1 && v == path[path.size() - 2];
      if (book.lengths.contains({path.back(), v})) next.insert(next.end(), goes_back ? 1 : 5, v);
    }
    if (next.empty()) break;
    path.push_back(next[random() % next.size()]);
  }
  return path;
}

}  // namespace

RuleBook RuleBook::random(std::uint32_t seed, std::uint32_t vertices) {
  std::mt19937 random(seed);
  const std::vector<Sample> samples = sample_graphs(seed, vertices);
  const Graph base =
      seed % 2 == 0 ? street_graph(vertices, seed) : samples[seed / 2 % samples.size()].graph;
  const Graph arcs = with_directions(
      base, static_cast<Directions>(seed % 3 == 0 ? seed / 3 % kinds_of_directions : seed % 3 - 1),
      seed);
  RuleBook book;
  book.vertex_count = arcs.vertex_count();
  book.coordinates = arcs.coordinates();
  book.neighbours.resize(book.vertex_count);
  for (const Edge& arc : arcs.edges()) {
    if (book.neighbours[arc.u].size() > 5 || book.neighbours[arc.v].size() > 5) continue;
    book.lengths[{arc.u, arc.v}] = arc.length;
    book.neighbours[arc.u].insert(arc.v);
    book.neighbours[arc.v].insert(arc.u);
  }
  const std::uint32_t rules = book.vertex_count * std::array{0, 1, 4, 40}[seed / 5 % 4] / 10;
  for (std::uint32_t i = 0; i < rules; ++i) {
    if (const Path turn = random_walk(book, 3, random); turn.size() == 3)
      book.costs[turn] = random() % 3 == 0 ? HUGE_VAL : random() % 8 / 2.0;
    const Path path = random_walk(book, 3 + random() % (longest_ban - 2), random);
    if (i % 4 == 0 && path.size() >= 3) book.bans.insert(path);
  }
  for (std::uint32_t zone = 0; zone < seed % 7 / 2; ++zone) {
    const Path path = random_walk(book, 6, random);
    for (std::size_t i = 1; i < path.size(); ++i) {
      book.local.emplace(path[i - 1], path[i]);
      if (zone != 2 && book.lengths.contains({path[i], path[i - 1]}))
        book.local.emplace(path[i], path[i - 1]);
    }
  }
  return book;
}

Graph RuleBook::graph() const {
  GraphParts parts{.ids = VertexIds::range(vertex_count),
                   .coordinates = coordinates,
                   .directed = true,
                   .keep_directions = true,
                   .cost = Cost::time};
  Turns turns{{}, {bans.begin(), bans.end()}};
  std::vector<std::uint32_t> local_arcs;
  for (const auto& [arc, length] : lengths) {
    if (local.contains(arc)) local_arcs.push_back(parts.edges.size());
    parts.edges.push_back({arc.first, arc.second, length});
  }
  for (const auto& [turn, cost] : costs) turns.costs.push_back({turn[0], turn[1], turn[2], cost});
  const Graph graph = Graph(parts).with_turns(turns);
  TurnRules rules = *turns_of(graph);
  rules.local_arcs = local_arcs;
  return with_turns(graph, rules, serial_loops());
}

std::vector<Location> RuleBook::some_places(std::size_t count) const {
  std::mt19937 random(count);
  std::vector<Location> places;
  while (places.size() < count) {
    const Path path = random_walk(*this, 3, random);
    places.push_back(Location::at({path[0]}));
    for (std::size_t i = 1; i < path.size(); ++i) {
      const auto [low, high] = std::minmax(path[i - 1], path[i]);
      places.push_back({{low}, {high}, (1 + random() % 7) / 8.0});
    }
  }
  return places;
}

double RuleBook::length(std::uint32_t u, std::uint32_t v) const {
  return lengths.contains({u, v}) ? lengths.at({u, v}) : HUGE_VAL;
}

double RuleBook::step(Trail& trail, std::uint32_t next) const {
  Path& path = trail.last;
  const std::uint32_t via = path.back();
  if (!local.contains({via, next}) && trail.phase == 2) return HUGE_VAL;
  trail.phase = !local.contains({via, next}) ? 1 : trail.phase == 0 ? 0 : 2;
  path.push_back(next);
  if (path.size() < 3) return 0;
  for (auto start = path.begin(); start != path.end(); ++start) {
    if (bans.contains({start, path.end()})) return HUGE_VAL;
  }
  const Path turn(path.end() - 3, path.end());
  const auto starts_a_ban = [&] {
    const auto ban = bans.lower_bound(path);
    return ban != bans.end() && ban->size() > path.size() &&
           std::equal(path.begin(), path.end(), ban->begin());
  };
  while (path.size() > 2 && !starts_a_ban()) path.erase(path.begin());
  if (costs.contains(turn)) return costs.at(turn);
  const auto goes_on = [&](std::uint32_t v) { return v != next && lengths.contains({via, v}); };
  return next == turn[0] && neighbours[via].size() == 2 &&
                 std::ranges::any_of(neighbours[via], goes_on)
             ? HUGE_VAL
             : 0;
}

double RuleBook::length_of(const Path& path) const {
  Trail trail{{path.at(0)}};
  double sum = 0;
  for (std::size_t i = 1; i < path.size() && sum < HUGE_VAL; ++i)
    sum += step(trail, path[i]) + length(path[i - 1], path[i]);
  return sum;
}

std::vector<double> RuleBook::distances(const Location& source,
                                        std::span<const Location> targets) const {
  std::set<std::pair<double, Trail>> queue;
  const auto go = [&](double distance, Trail trail, std::uint32_t next, double share) {
    distance += share * length(trail.last.back(), next);
    distance += step(trail, next);
    if (distance < HUGE_VAL) queue.emplace(distance, trail);
  };
  const auto [u, v] = std::pair(source.from.index, source.to.index);
  if (u == v) queue.emplace(0, Trail{{u}});
  if (u != v) go(0, {{u}}, v, 1 - source.share);
  if (u != v) go(0, {{v}}, u, source.share);
  std::vector<std::map<Trail, double>> at(vertex_count);
  while (!queue.empty()) {
    const auto [distance, trail] = queue.extract(queue.begin()).value();
    if (!at[trail.last.back()].emplace(trail, distance).second) continue;
    for (const std::uint32_t next : neighbours[trail.last.back()]) go(distance, trail, next, 1);
  }
  std::vector<double> all;
  for (const Location& target : targets) {
    double least = HUGE_VAL;
    const auto enter = [&](std::uint32_t tail, std::uint32_t head, double share) {
      for (auto [trail, distance] :
           std::vector<std::pair<Trail, double>>(at[tail].begin(), at[tail].end()))
        least = std::min(least, tail == head
                                    ? distance
                                    : distance + step(trail, head) + share * length(tail, head));
    };
    enter(target.from.index, target.to.index, target.share);
    enter(target.to.index, target.from.index, 1 - target.share);
    if (const double ahead = target.share - source.share;
        u != v && target.from == source.from && target.to == source.to)
      least = std::min(least, ahead == 0  ? 0
                              : ahead > 0 ? ahead * length(u, v)
                                          : -ahead * length(v, u));
    all.push_back(least);
  }
  return all;
}

}  // namespace keyportal::testing
