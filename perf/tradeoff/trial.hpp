// One point of the trade-off study: build an oracle, then time it and check it.
#pragma once

#include <cstdint>
#include <keyportal/bench.hpp>
#include <keyportal/build.hpp>
#include <keyportal/verify.hpp>
#include <optional>
#include <string>
#include <vector>

namespace keyportal::perf {

/// A method with its eta and sweeps: one line in a plot.
struct Variant {
  Method method = Method::gu_xu;
  std::optional<unsigned> eta{};
  Sweeps sweeps = Sweeps::automatic;

  /// Such as "gu-xu" or "additive, eta 2, dijkstra".
  [[nodiscard]] std::string name() const;
  friend bool operator==(const Variant&, const Variant&) = default;
};

/// Each method with each eta, where 0 is none; a method that takes no eta comes once. Each that
/// has an eta comes with each kind of sweep.
std::vector<Variant> variants_of(const std::vector<Method>& methods,
                                 const std::vector<unsigned>& etas,
                                 const std::vector<Sweeps>& sweeps = {Sweeps::automatic});

enum class Outcome : std::uint8_t {
  ok,
  wrong_answer,
  memory_limit,
  time_limit,
  /// A larger epsilon has hit the time limit already.
  not_tried,
};

struct Trial {
  Variant variant{};
  double epsilon = 0;
  Outcome outcome = Outcome::not_tried;
  /// The rest is set only where the oracle was built.
  double build_seconds = 0;
  OracleInfo info{};
  BenchResult speed{};
  /// Over uniform random pairs.
  double mean_probes = 0;
  Verification verification{};

  [[nodiscard]] bool built() const { return outcome <= Outcome::wrong_answer; }
};

struct TrialLimits {
  /// Its threads, memory limit and stop token apply.
  BuildOptions building{};
  double build_seconds = 120;
  std::uint64_t pairs = 1'000'000;
};

/// One trial for each epsilon, from the largest down. `done` gets each as it ends.
void run_trials(const Graph& graph, const Variant& variant, std::vector<double> epsilons,
                const TrialLimits& limits, const std::function<void(const Trial&)>& done);

}  // namespace keyportal::perf
