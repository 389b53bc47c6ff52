// Whole searches cover every Dijkstra rank, but few of their pairs are near. So each lower band
// of ranks gets short searches of its own, from many more sources.
#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <numeric>
#include <random>

#include "core/src/graph/graph_state.hpp"
#include "core/src/layer/layer.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/verify/promise.hpp"
#include "core/src/verify/subject.hpp"
#include "core/src/verify/turn_dijkstra.hpp"

namespace keyportal {
namespace verifying {
namespace {

constexpr std::uint64_t default_pairs = 4'000'000;
constexpr std::uint64_t fewest_default_sources = 8;
constexpr std::uint64_t band_ratio = 16;

using Truth = ScenarioQuery;

/// Asks each pair singly, and in a batch, which turns it round unless the graph is directed.
class Tally {
 public:
  Tally(const Subject& subject, const std::stop_token& stop)
      : subject_(subject), promise_(subject.graph, subject.method, subject.epsilon, stop) {}

  void check(std::span<const Truth> truths, bool counts_for_mean) {
    Pairs pairs;
    for (const Truth& truth : truths) {
      pairs.sources.push_back(truth.target);
      pairs.targets.push_back(truth.source);
    }
    if (subject_.graph.directed()) std::swap(pairs.sources, pairs.targets);
    std::vector<double> batched(truths.size());
    subject_.distances(pairs.sources, pairs.targets, batched);
    for (std::size_t i = 0; i < truths.size(); ++i) {
      const double single = subject_.distance(truths[i].source, truths[i].target);
      if (holds(truths[i], single)) holds(truths[i], batched[i]);
      add_stretch(truths[i].length, std::max(single, batched[i]), counts_for_mean);
    }
    result_.pairs += truths.size();
  }

  Verification finish() {
    if (stretches_ > 0) result_.mean_stretch = stretch_sum_ / static_cast<double>(stretches_);
    return result_;
  }

 private:
  bool holds(const Truth& truth, double answer) {
    if (promise_.allows(truth.source, truth.length, answer, truth.rounding)) return true;
    if (result_.violations++ == 0) {
      result_.first_violation = {truth.source, truth.target, truth.length, answer};
    }
    return false;
  }

  void add_stretch(double distance, double answer, bool counts_for_mean) {
    if (distance <= 0 || std::isinf(distance)) return;
    result_.worst_stretch = std::max(result_.worst_stretch, answer / distance);
    if (!counts_for_mean) return;
    stretch_sum_ += answer / distance;
    ++stretches_;
  }

  const Subject& subject_;
  Promise promise_;
  Verification result_;
  double stretch_sum_ = 0;
  std::uint64_t stretches_ = 0;
};

/// So many searches, each up to a rank.
struct Band {
  std::uint64_t sources = 0;
  std::uint64_t ranks = 0;
};

std::vector<Band> plan_bands(std::uint64_t vertices, std::uint64_t sources) {
  if (vertices == 0) return {};
  if (sources == 0) sources = std::max(fewest_default_sources, default_pairs / vertices);
  if (sources >= vertices) return {{vertices, vertices}};
  std::vector<Band> bands{{sources, vertices}};
  for (std::uint64_t ranks = band_ratio; ranks < vertices; ranks *= band_ratio) {
    bands.push_back(
        {std::clamp<std::uint64_t>(sources * vertices / ranks / 4, 1, vertices), ranks});
  }
  return bands;
}

/// With `whole`, every vertex is a target, in the order of the graph.
std::vector<Truth> truths_from(Vertex source, const std::vector<Settled>& settled, bool whole,
                               std::uint32_t vertices) {
  std::vector<Truth> truths(whole ? vertices : settled.size());
  for (std::uint32_t vertex = 0; vertex < truths.size(); ++vertex) {
    truths[vertex] = {source, {vertex}, std::numeric_limits<double>::infinity()};
  }
  for (std::size_t rank = 0; rank < settled.size(); ++rank) {
    const auto [vertex, distance] = settled[rank];
    truths[whole ? vertex : rank] = {source, {vertex}, distance};
  }
  return truths;
}

/// An oracle that keeps metres is exact for lengths and turns that are rounded up to its ticks.
Graph promised_graph(const Oracle& oracle) {
  if (!oracle.info().keeps_metres) return oracle.graph();
  const layer::MetresCode& code = OracleAccess::state(oracle).layer->translation().code();
  std::vector<Edge> edges(oracle.graph().edges().begin(), oracle.graph().edges().end());
  for (Edge& edge : edges) edge.length = code.rounded(edge.length);
  Graph graph = GraphAccess::with_lengths(oracle.graph(), edges, serial_loops());
  if (!graph.has_turns()) return graph;
  TurnRules rules = *turns_of(graph);
  for (Turn& turn : rules.costs) turn.cost = code.rounded(turn.cost);
  return with_turns(graph, std::move(rules), serial_loops());
}

/// Gives so many of the vertices that are nearest to a source.
std::function<std::vector<Settled>(std::uint32_t, std::size_t)> search_of(const Graph& graph) {
  if (graph.has_turns()) return std::bind_front(&TurnDijkstra::settle, TurnDijkstra(graph));
  return std::bind_front(&Dijkstra::settle, Dijkstra(graph));
}

Subject subject_of(const Oracle& oracle) {
  return {promised_graph(oracle), oracle.info().method, oracle.info().epsilon,
          std::bind_front(&Oracle::distance, oracle), std::bind_front(&Oracle::distances, oracle)};
}

}  // namespace

Verification verify_subject(const Subject& subject, const VerifyOptions& options) {
  const std::uint32_t vertices = subject.graph.vertex_count();
  const std::vector<Band> bands = plan_bands(vertices, options.sources);
  double all_work = 0;
  for (const Band& band : bands) all_work += static_cast<double>(band.sources * band.ranks);

  const auto settle = search_of(subject.graph);
  Tally tally(subject, options.stop);
  std::mt19937_64 random(options.seed);
  std::vector<std::uint32_t> urn(vertices);
  std::iota(urn.begin(), urn.end(), 0U);
  double work = 0;
  for (const Band& band : bands) {
    const bool whole = band.ranks == vertices;
    for (std::uint32_t drawn = 0; drawn < band.sources; ++drawn) {
      if (options.stop.stop_requested()) throw Cancelled();
      std::swap(urn[drawn], urn[drawn + random() % (vertices - drawn)]);
      const std::vector<Settled> settled = settle(urn[drawn], band.ranks);
      tally.check(truths_from({urn[drawn]}, settled, whole, vertices), whole);
      work += static_cast<double>(band.ranks);
      if (options.progress) options.progress(work / all_work);
    }
  }
  return tally.finish();
}

Verification verify_subject(const Subject& subject, std::span<const ScenarioQuery> scenario) {
  Tally tally(subject, {});
  tally.check(scenario, true);
  return tally.finish();
}

}  // namespace verifying

Verification verify(const Oracle& oracle, const VerifyOptions& options) {
  return verify_subject(verifying::subject_of(oracle), options);
}

Verification verify(const Oracle& oracle, std::span<const ScenarioQuery> scenario) {
  return verify_subject(verifying::subject_of(oracle), scenario);
}

}  // namespace keyportal
