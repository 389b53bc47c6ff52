// Single and batched rounds take turns, so that a busy moment does not favour either.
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
  const std::vector<Vertex> sources = draw(component, options.pairs, random);
  const std::vector<Vertex> targets = draw(component, options.pairs, random);
  std::vector<double> answers(options.pairs);
  Rounds single{};
  Rounds batch{};
  for (std::size_t round = 0; round < single.size(); ++round) {
    batch[round] = nanoseconds_of([&] { oracle.distances(sources, targets, answers); });
    single[round] = nanoseconds_of([&] {
      for (std::size_t i = 0; i < answers.size(); ++i) {
        answers[i] = oracle.distance(sources[i], targets[i]);
      }
    });
  }
  const auto pairs = static_cast<double>(options.pairs);
  return {.single_ns = median(single) / pairs, .batch_ns = median(batch) / pairs};
}

}  // namespace keyportal
