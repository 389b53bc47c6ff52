#include "perf/updates/batches.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/verify.hpp>
#include <numeric>
#include <random>
#include <utility>

namespace keyportal::perf {
namespace {

class BatchTimer {
 public:
  BatchTimer(Oracle first, const ApplyBatch& apply, const BatchLimits& limits)
      : latest_(std::move(first)),
        apply_(apply),
        limits_(limits),
        edges_(latest_.graph().edges().begin(), latest_.graph().edges().end()),
        order_(edges_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  BatchStudy run() && {
    constexpr int warm_ups = 3;
    for (int i = 0; i < warm_ups; ++i) scale(1);
    time_scaling("one", 1, 101);
    time_scaling("ten", 10, 21);
    time_scaling("hundred", 100, 9);
    time_scaling("tenth", edges_.size() / 10, 5);
    time_closures(101);
    return std::move(study_);
  }

 private:
  using Times = std::vector<double>;

  static double sum(const Times& times) { return std::reduce(times.begin(), times.end()); }

  [[nodiscard]] bool wants_more(const Times& times, unsigned count) const {
    return times.empty() ||
           (times.size() < std::min(count, limits_.count) && sum(times) < 1e3 * limits_.seconds);
  }

  double timed(std::span<const Edge> changes) {
    using Clock = std::chrono::steady_clock;
    const Clock::time_point start = Clock::now();
    latest_ = apply_(latest_, changes);
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
  }

  double scale(std::size_t size) {
    std::vector<Edge> changes(std::clamp<std::size_t>(size, 1, edges_.size()));
    for (std::size_t i = 0; i < changes.size(); ++i) {
      std::swap(order_[i], order_[i + random_() % (order_.size() - i)]);
      Edge& edge = edges_[order_[i]];
      edge.length *= 0.5 + random_() % 1500 / 1000.0;
      changes[i] = edge;
    }
    return timed(changes);
  }

  void time_scaling(const std::string& batch, std::size_t size, unsigned count) {
    Times times;
    while (wants_more(times, count)) times.push_back(scale(size));
    record(batch, times);
    check();
  }

  void time_closures(unsigned count) {
    Times closures;
    Times reopenings;
    while (wants_more(closures, count)) {
      Edge& edge = edges_[random_() % edges_.size()];
      const double length = std::exchange(edge.length, HUGE_VAL);
      closures.push_back(timed({&edge, 1}));
      if (!wants_more(closures, count)) check();
      edge.length = length;
      reopenings.push_back(timed({&edge, 1}));
    }
    record("closure", closures);
    record("reopening", reopenings);
    check();
  }

  void record(const std::string& batch, Times& times) {
    std::ranges::sort(times);
    study_.times.push_back(
        {batch, times.size(), times[times.size() / 2], sum(times) / times.size()});
  }

  void check() {
    study_.wrong += verify(latest_, {.sources = 2, .seed = study_.times.size()}).violations;
    for (std::size_t i = 0; i < edges_.size(); ++i)
      study_.wrong += edges_[i] == latest_.graph().edges()[i] ? 0 : 1;
  }

  Oracle latest_;
  const ApplyBatch& apply_;
  BatchLimits limits_;
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> order_;
  std::mt19937_64 random_{7};
  BatchStudy study_;
};

}  // namespace

BatchStudy time_batches(Oracle first, const ApplyBatch& apply, const BatchLimits& limits) {
  if (first.graph().edges().empty()) throw UsageError("the graph has no edges to change");
  BatchTimer timer(std::move(first), apply, limits);
  return std::move(timer).run();
}

}  // namespace keyportal::perf
