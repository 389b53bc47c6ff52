#include "pipeline/steps.hpp"

#include <numeric>

#include "stages/cover/cover.hpp"
#include "stages/embed/embed.hpp"
#include "stages/network/partition.hpp"
#include "stages/normalise/contract.hpp"
#include "stages/normalise/normalise.hpp"
#include "stages/scales/ladder.hpp"
#include "stages/shortcuts/eliminate.hpp"
#include "stages/shortcuts/shortcuts.hpp"
#include "stages/subdivide/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using stages::Executor;

/// A little short of index::rough_stretch, for rounding.
constexpr double rough_epsilon = 0.99 * (index::rough_stretch - 1);

index::Kind kind_of(const Recipe& recipe) {
  if (recipe.method == Method::thorup) return index::Kind::connections;
  if (recipe.method == Method::additive || recipe.eta) return index::Kind::clusters;
  return index::Kind::ladder;
}

/// Makes each vertex's number its position, which is how key portal tables know it.
void number_by_position(stages::LabelledCluster& cluster) {
  auto& order = cluster.labelling.subdivision.order;
  const std::vector<std::uint32_t> vertices = cluster.vertices;
  const std::vector<bool> home = cluster.home;
  for (std::size_t position = 0; position < order.size(); ++position) {
    cluster.vertices[position] = vertices[order[position]];
    cluster.home[position] = home[order[position]];
  }
  std::iota(order.begin(), order.end(), 0);
}

}  // namespace

Steps::Steps(const Graph& graph, const Recipe& recipe, std::vector<index::NodeKey> homes)
    : graph_(graph), recipe_(recipe), homes_(std::move(homes)) {
  results_.kind = kind_of(recipe);
}

void Steps::normalise(Executor& executor) {
  // The network, and a subdivision's nodes with what later stages keep for each.
  charge_ = {executor.memory(),
             24 * graph_.edges().size() + std::uint64_t{80} * graph_.vertex_count(), "the graph"};
  const auto closed = shares_subdivision() ? stages::ClosedEdges::keep : stages::ClosedEdges::drop;
  network_ = std::make_shared<stages::Network>(stages::normalise(graph_, closed, executor));
  if (!shares_subdivision()) results_.components = stages::components(*network_).count();
}

void Steps::embed(Executor& executor) {
  if (uses_paths()) stages::embed(*network_, executor);
}

std::vector<int> Steps::choose_scales(Executor& executor) {
  if (recipe_.method == Method::thorup) return {};
  rungs_ = recipe_.method == Method::gu_xu && recipe_.eta
               ? stages::choose_rungs(*network_, recipe_.epsilon, executor)
               : stages::single_rung();
  results_.first_octave = rungs_.first_octave;
  results_.rungs.resize(rungs_.all.size());
  std::vector<int> needed;
  for (int rung = rungs_.all.size() - 1; rung >= 0; --rung) {
    if (rungs_.all[rung].needed) needed.push_back(rung);
  }
  return needed;
}

bool Steps::needs_rough_oracle() const {
  return recipe_.method == Method::thorup || rungs_.all.size() > 1;
}

void Steps::rough_oracle(Executor& executor) {
  const double epsilon = recipe_.method == Method::thorup ? recipe_.epsilon : rough_epsilon;
  stages::ThorupLabelling& labels = results_.thorup.emplace();
  labels.subdivision = stages::subdivide(*network_, stages::Separators::shortest_paths, executor);
  executor.enter("eliminate");
  stages::Fronts fronts = stages::eliminate(*network_, labels.subdivision, epsilon, executor);
  executor.enter("shortcuts");
  stages::add_shortcuts(labels.subdivision, stages::BoundaryPaths::capped, fronts, executor);
  executor.enter("sweep");
  labels.connections = stages::connect(labels.subdivision, fronts, epsilon, executor);
  executor.enter("freeze");
  labels.paths = std::move(fronts.paths);
  labels.node_map = stages::map_nodes(labels.subdivision);
  const stages::Partition components = stages::components(*network_);
  for (std::uint32_t v = 0; v < network_->size(); ++v)
    labels.component.push_back(components.part_of(v));
}

std::vector<std::shared_ptr<ClusterWork>> Steps::cover(int rung, Executor& executor) {
  stages::CoveredRung& covered = results_.rungs[rung];
  std::vector<std::shared_ptr<ClusterWork>> works;
  const auto add = [&](std::shared_ptr<const stages::Network> network) -> ClusterWork& {
    ClusterWork& work = *works.emplace_back(std::make_shared<ClusterWork>());
    work.rung = rung;
    work.number = covered.clusters.size();
    work.vertices = network->size();
    work.network = std::move(network);
    work.result = &covered.clusters.emplace_back();
    return work;
  };
  if (shares_subdivision()) {
    add(std::move(network_));
    return works;
  }
  const auto [lo, hi, needed] = rungs_.all[rung];
  const double negligible = stages::negligible_length(recipe_.epsilon, lo, network_->size());
  stages::Contraction contracted = stages::contract(*network_, negligible, hi, executor);
  if (uses_paths()) stages::embed(contracted.network, executor);
  std::vector<stages::Cluster> clusters = stages::cover(contracted.network, hi, executor);
  covered = {contracted.correction, std::move(contracted.merged_into), {}};
  covered.clusters.reserve(clusters.size());
  for (stages::Cluster& cluster : clusters) {
    if (2.01 * cluster.eccentricity + covered.correction < lo) continue;
    ClusterWork& work = add(std::make_shared<const stages::Network>(std::move(cluster.network)));
    work.charge = {executor.memory(), work.network->bytes(), "the clusters"};
    work.eccentricity = cluster.eccentricity;
    work.result->vertices = std::move(cluster.vertices);
    work.result->home = std::move(cluster.home);
  }
  return works;
}

void Steps::subdivide(ClusterWork& work, Executor& executor) const {
  std::optional<stages::Subdivision> restored;
  if (!homes_.empty()) restored = stages::restore_subdivision(*work.network, homes_, executor);
  if (restored) executor.advance(work.vertices);
  const auto separators =
      uses_paths() ? stages::Separators::shortest_paths : stages::Separators::small_cuts;
  work.result->labelling.subdivision =
      restored ? std::move(*restored) : stages::subdivide(*work.network, separators, executor);
}

stages::Scale Steps::scale_of(const ClusterWork& work) const {
  const stages::Rung& rung = rungs_.all[work.rung];
  const bool additive = recipe_.method == Method::additive;
  return stages::settle_narrowest({.epsilon = recipe_.epsilon,
                                   .lo = additive ? work.eccentricity : rung.lo,
                                   .hi = std::min(rung.hi, work.fronts.diameter_bound),
                                   .shortest = work.fronts.lengths.shortest,
                                   .precision = work.fronts.precision,
                                   .correction = results_.rungs[work.rung].correction,
                                   .additive = additive,
                                   .classes = recipe_.eta.has_value()});
}

void Steps::shortcuts(ClusterWork& work, Executor& executor) {
  stages::Labelling& labelling = work.result->labelling;
  stages::for_items(
      executor, work.vertices > stages::pass_grain, 2, [&](std::size_t half, Executor& inner) {
        if (half == 1) {
          labelling.node_map = stages::map_nodes(labelling.subdivision);
          return;
        }
        work.fronts =
            stages::eliminate(*work.network, labelling.subdivision, recipe_.epsilon, inner);
        work.network.reset();
        work.charge = {};
        const auto paths =
            recipe_.eta ? stages::BoundaryPaths::capped : stages::BoundaryPaths::any_number;
        stages::add_shortcuts(labelling.subdivision, paths, work.fronts, inner);
      });
  if (shares_subdivision()) {
    results_.components = work.fronts.components;
    work.scales = stages::choose_ladder(labelling.subdivision, work.fronts, recipe_.epsilon);
    labelling.likeliest = stages::likeliest_scales(work.fronts, work.scales);
  } else {
    work.scales = {scale_of(work)};
  }
  labelling.scales.resize(work.scales.size());
}

void Steps::sweep(ClusterWork& work, std::size_t scale, Executor& executor) const {
  const bool top = scale + 1 == work.scales.size();
  const auto reading = recipe_.eta ? stages::Reading::by_path
                       : top       ? stages::Reading::dense
                                   : stages::Reading::sparse;
  stages::Labelling& labelling = work.result->labelling;
  labelling.scales[scale] = stages::sweep_scale(labelling.subdivision, work.fronts,
                                                work.scales[scale], reading, executor);
}

void Steps::class_table(const ClusterWork& work, Executor& executor) {
  if (!shares_subdivision()) return;
  const stages::Subdivision& subdivision = work.result->labelling.subdivision;
  const std::uint32_t most = stages::classes_worth_having(subdivision, recipe_.epsilon);
  if (most == 0) return;
  results_.class_table =
      stages::tabulate_classes(subdivision, work.fronts, recipe_.epsilon, most, executor);
  stages::add_likely_scales(results_.class_table.bounds, work.scales);
}

void Steps::classes(ClusterWork& work, Executor& executor) const {
  stages::Labelling& labelling = work.result->labelling;
  labelling.paths = std::move(work.fronts.paths);
  work.fronts = {};
  if (!shares_subdivision()) number_by_position(*work.result);
  if (!recipe_.eta) return;
  labelling.segments =
      stages::classify(labelling.subdivision, labelling.scales[0], *recipe_.eta, executor);
}

Oracle Steps::freeze(Executor& executor) {
  network_.reset();
  Oracle oracle = stages::freeze(graph_, recipe_, results_, executor);
  // Giving a scale's memory back to the system takes long enough to be a task.
  if (shares_subdivision() && graph_.vertex_count() > stages::pass_grain) {
    auto& scales = results_.rungs[0].clusters[0].labelling.scales;
    executor.for_each(scales.size(), [&](std::size_t i, Executor& /*inner*/) { scales[i] = {}; });
  }
  results_ = {};
  return oracle;
}

}  // namespace keyportal::pipeline
