#include "perf/scaling/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>
#include <set>

#include "apps/program/terminal.hpp"
#include "perf/scaling/subgraph.hpp"

namespace keyportal::perf {
namespace {

using Tell = std::function<void(std::string_view)>;

struct Case {
  Graph graph;
  unsigned threads = 1;
  std::vector<BuildReport> runs{};
};

BuildReport build_once(const Case& one, BuildOptions options, const std::string& round,
                       const Tell& tell) {
  BuildReport report;
  options.threads = one.threads;
  options.report = &report;
  build(one.graph, options);
  tell(fmt::format("{}: {} vertices on {} in {:.3f} s", round, one.graph.vertex_count(),
                   program::counted(one.threads, "thread"), report.seconds));
  return report;
}

Measurement summarise(Case& one) {
  std::ranges::sort(one.runs, {}, &BuildReport::seconds);
  Measurement measurement{.threads = one.threads, .vertices = one.graph.vertex_count()};
  for (const BuildReport& run : one.runs) measurement.seconds.push_back(run.seconds);
  measurement.median = std::move(one.runs[(one.runs.size() - 1) / 2]);
  return measurement;
}

/// Each round builds every case once, so that a drift in the machine's speed touches all alike.
std::vector<Measurement> measure(std::vector<Case> cases, const ScalingPlan& plan,
                                 std::string_view kind, const Tell& tell) {
  for (unsigned round = 1; round <= plan.repeats; ++round) {
    const std::string name = fmt::format("{} scaling, round {} of {}", kind, round, plan.repeats);
    for (Case& one : cases) one.runs.push_back(build_once(one, plan.building, name, tell));
  }
  std::vector<Measurement> measurements;
  measurements.reserve(cases.size());
  for (Case& one : cases) measurements.push_back(summarise(one));
  return measurements;
}

/// All but the last, which is the whole graph on the most threads, as in strong scaling.
std::vector<Case> smaller_cases(const Graph& graph, const std::vector<unsigned>& counts) {
  std::vector<Case> cases;
  for (std::size_t i = 0; i + 1 < counts.size(); ++i) {
    const std::uint64_t vertices = std::uint64_t{graph.vertex_count()} * counts[i] / counts.back();
    cases.push_back({grow_subgraph(graph, static_cast<std::uint32_t>(vertices)), counts[i]});
  }
  return cases;
}

}  // namespace

std::vector<unsigned> thread_counts(const ScalingPlan& plan, const Machine& machine) {
  check_options(plan.building);
  if (plan.repeats == 0) throw UsageError("a study needs 1 repeat or more");
  std::set<unsigned> counts(plan.threads.begin(), plan.threads.end());
  if (counts.contains(0)) throw UsageError("a thread count must be 1 or more");
  if (counts.empty()) {
    for (unsigned count = 1; count < machine.usable_threads; count *= 2) counts.insert(count);
    counts.insert(machine.usable_threads);
  }
  counts.insert(1);
  return {counts.begin(), counts.end()};
}

ScalingStudy run_scaling_study(const NamedGraph& input, const ScalingPlan& plan,
                               const Machine& machine, const Tell& tell) {
  const std::vector<unsigned> counts = thread_counts(plan, machine);
  std::vector<Case> whole;
  whole.reserve(counts.size());
  for (const unsigned threads : counts) whole.push_back({input.graph, threads});
  for (unsigned round = 0; round < plan.warm_ups; ++round) {
    build_once(whole.back(), plan.building, "warm-up", tell);
  }
  ScalingStudy study{input.name, plan, machine, measure(whole, plan, "strong", tell)};
  if (!plan.strong_only) {
    study.weak = measure(smaller_cases(input.graph, counts), plan, "weak", tell);
    study.weak.push_back(study.strong.back());
  }
  return study;
}

}  // namespace keyportal::perf
