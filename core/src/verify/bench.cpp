// Single and batched rounds take turns, so that a busy moment does not favour either. Each has
// pairs of its own, so that none finds its answers in the cache.
#include <algorithm>
#include <array>
#include <chrono>
#include <keyportal/bench.hpp>
#include <keyportal/errors.hpp>
#include <random>

#include "core/src/search/components.hpp"

namespace keyportal {
namespace {

using Rounds = std::array<double, 3>;

/// These leave the caches as a long run has them, however few pairs are timed.
constexpr std::size_t warming_pairs = 200'000;

std::vector<Vertex> draw(std::span<const Vertex> from, std::size_t count, std::mt19937_64& random) {
  std::vector<Vertex> drawn(count);
  for (Vertex& vertex : drawn) vertex = from[random() % from.size()];
  return drawn;
}

template <typename Work>
double nanoseconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

double median(Rounds rounds) {
  std::sort(rounds.begin(), rounds.end());
  return rounds[rounds.size() / 2];
}

}  // namespace

BenchResult bench(const Oracle& oracle, const BenchOptions& options) {
  const std::vector<Vertex> component = search::largest_component(oracle.graph());
  if (component.empty()) throw UsageError("there is nothing to time: the graph has no vertices");
  if (options.pairs == 0) throw UsageError("there is nothing to time: pairs must be 1 or more");

  std::mt19937_64 random(options.seed);
  std::vector<double> answers;
  const auto time_fresh_pairs = [&](std::size_t count, bool as_batch) {
    const std::vector<Vertex> sources = draw(component, count, random);
    const std::vector<Vertex> targets = draw(component, count, random);
    answers.resize(count);
    return nanoseconds_of([&] {
      if (as_batch) return oracle.distances(sources, targets, answers);
      for (std::size_t i = 0; i < count; ++i) answers[i] = oracle.distance(sources[i], targets[i]);
    });
  };
  time_fresh_pairs(warming_pairs, true);
  Rounds single{};
  Rounds batch{};
  for (std::size_t round = 0; round < single.size(); ++round) {
    batch[round] = time_fresh_pairs(options.pairs, true);
    single[round] = time_fresh_pairs(options.pairs, false);
  }
  const auto pairs = static_cast<double>(options.pairs);
  return {.single_ns = median(single) / pairs, .batch_ns = median(batch) / pairs};
}

}  // namespace keyportal
