#include "perf/tradeoff/trial.hpp"

#include <algorithm>
#include <chrono>
#include <keyportal/errors.hpp>
#include <random>

namespace keyportal::perf {
namespace {

struct OutOfTime : std::exception {};

Oracle build_in_time(const Graph& graph, const TrialLimits& limits, Trial& trial) {
  BuildOptions options = limits.building;
  options.method = trial.variant.method;
  options.eta = trial.variant.eta;
  options.sweeps = trial.variant.sweeps;
  options.epsilon = trial.epsilon;
  const auto elapsed = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  options.progress = [&](const Progress& /*progress*/) {
    if (elapsed() > limits.build_seconds) throw OutOfTime();
  };
  Oracle oracle = build(graph, options);
  trial.build_seconds = elapsed();
  return oracle;
}

double mean_probes(const Oracle& oracle, std::uint64_t pairs) {
  std::mt19937_64 random(1);
  const auto any_vertex = [&] {
    return Vertex{static_cast<std::uint32_t>(random() % oracle.graph().vertex_count())};
  };
  std::uint64_t probes = 0;
  for (std::uint64_t pair = 0; pair < pairs; ++pair) {
    const Vertex source = any_vertex();
    probes += oracle.probes(source, any_vertex());
  }
  return static_cast<double>(probes) / static_cast<double>(pairs);
}

Outcome attempt(const Graph& graph, const TrialLimits& limits, Trial& trial) {
  constexpr std::uint64_t enough_for_a_mean = 100'000;
  try {
    const Oracle oracle = build_in_time(graph, limits, trial);
    trial.info = oracle.info();
    trial.speed = bench(oracle, {.pairs = limits.pairs});
    trial.mean_probes = mean_probes(oracle, std::min(limits.pairs, enough_for_a_mean));
    const auto sources = static_cast<std::uint32_t>(
        std::clamp<std::uint64_t>(limits.pairs / (oracle.info().vertices + 1), 8, 1000));
    trial.verification = verify(oracle, {.sources = sources, .stop = limits.building.stop});
    return trial.verification.violations == 0 ? Outcome::ok : Outcome::wrong_answer;
  } catch (const MemoryLimitError&) {
    return Outcome::memory_limit;
  } catch (const OutOfTime&) {
    return Outcome::time_limit;
  }
}

}  // namespace

std::string Variant::name() const {
  return std::string(method_name(method)) + (eta ? ", eta " + std::to_string(*eta) : "") +
         (sweeps == Sweeps::automatic ? "" : ", " + std::string(sweeps_name(sweeps)));
}

std::vector<Variant> variants_of(const std::vector<Method>& methods,
                                 const std::vector<unsigned>& etas,
                                 const std::vector<Sweeps>& sweeps) {
  std::vector<Variant> variants;
  for (const Method method : methods) {
    for (const unsigned eta : etas) {
      for (const Sweeps kind : sweeps) {
        const bool has_eta = eta != 0 && method != Method::thorup;
        const Variant variant = has_eta ? Variant{method, eta, kind} : Variant{method};
        if (std::ranges::count(variants, variant) == 0) variants.push_back(variant);
      }
    }
  }
  return variants;
}

void run_trials(const Graph& graph, const Variant& variant, std::vector<double> epsilons,
                const TrialLimits& limits, const std::function<void(const Trial&)>& done) {
  std::ranges::sort(epsilons, std::greater());
  bool too_slow = false;
  for (const double epsilon : epsilons) {
    Trial trial{variant, epsilon};
    if (!too_slow) trial.outcome = attempt(graph, limits, trial);
    too_slow = too_slow || trial.outcome == Outcome::time_limit;
    done(trial);
  }
}

}  // namespace keyportal::perf
