// What a stage may ask of whoever runs it: parallel loops, memory, and leave to go on.
// Stages know nothing of threads. A result never depends on the executor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "core/src/parallel/loops.hpp"
#include "stages/support/account.hpp"
#include "stages/support/scratch.hpp"

namespace keyportal::stages {

enum class SweptBy : std::uint8_t { dijkstra, products };

/// What a build has found out about its own size, so that its progress can follow the time.
struct Workload {
  /// The share of the graph's vertices that the passes report, if that is news.
  std::optional<double> share_of_vertices{};
  /// Of all large products, whose time grows faster than the vertices.
  double sums = 0;
};

/// One task's handle on the run. Only the thread that was given it may use it.
class Executor : public Loops {
 public:
  using Body = std::function<void(std::size_t item, Executor& inner)>;

  /// A loop whose items have executors of their own, so that calls may nest. The first exception is
  /// rethrown, and the call never returns normally with an item left undone.
  virtual void for_each(std::size_t count, const Body& body) = 0;
  void loop(std::size_t count, const std::function<void(std::size_t item)>& body) final {
    for_each(count, [&](std::size_t item, Executor& /*inner*/) { body(item); });
  }
  /// What this task and the tasks that it forks do from here on. `stage` is a string literal.
  virtual void enter(std::string_view stage, int level = -1) = 0;
  /// The same for the scale that they work on, as one of `scales` that each report all vertices.
  virtual void enter_scale(int scale, std::size_t scales) = 0;
  /// Reports that `vertices` more vertices are through this task's stage (0 only asks for leave
  /// to go on). Throws Cancelled once the build should stop. Cheap enough for every microsecond.
  virtual void advance(std::size_t vertices) = 0;
  /// The same for the sums of a large product.
  virtual void advance_sums(double sums) = 0;
  /// Replaces what was expected so far.
  virtual void expect(const Workload& workload) = 0;
  /// Reports that a subdivision of this many nodes was swept.
  virtual void count_sweep(SweptBy kind, std::size_t nodes) = 0;
  virtual Account& memory() = 0;
  /// The working memory of the calling thread.
  virtual Scratch& scratch() = 0;
};

}  // namespace keyportal::stages
