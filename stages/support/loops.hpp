// Loops that fork only where the work is worth a task.
#pragma once

#include <algorithm>
#include <cstddef>

#include "stages/support/executor.hpp"

namespace keyportal::stages {

/// Vertices or arcs that make a task's worth of a plain linear pass: 50 microseconds or more,
/// against one or two that a task costs.
inline constexpr std::size_t pass_grain = std::size_t{1} << 13;

/// Calls body(item, executor) for each item below `count`: in parallel if `fork`, else in order.
template <class Body>
void for_items(Executor& executor, bool fork, std::size_t count, const Body& body) {
  if (fork && count > 1) {
    executor.for_each(count, body);
  } else {
    for (std::size_t item = 0; item < count; ++item) body(item, executor);
  }
}

/// Calls body(begin, end) for consecutive ranges of `grain` items.
template <class Body>
void for_ranges(Executor& executor, std::size_t count, std::size_t grain, const Body& body) {
  if (count <= grain) {
    if (count > 0) body(std::size_t{0}, count);
    return;
  }
  executor.for_each((count + grain - 1) / grain, [&](std::size_t range, Executor& /*inner*/) {
    body(range * grain, std::min(count, (range + 1) * grain));
  });
}

}  // namespace keyportal::stages
