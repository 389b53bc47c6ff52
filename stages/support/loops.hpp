// Loops that fork only where the work is worth a task.
#pragma once

#include <algorithm>
#include <cstddef>

#include "stages/support/executor.hpp"

namespace keyportal::stages {

/// Calls body(item, executor) for each item below `count`: in parallel if `fork`, else in order.
template <class Body>
void for_items(Executor& executor, bool fork, std::size_t count, const Body& body) {
  if (fork && count > 1) {
    executor.for_each(count, body);
  } else {
    for (std::size_t item = 0; item < count; ++item) body(item, executor);
  }
}

/// Calls body(item, executor) for each item below `count`. Those that follow each other share a
/// task until their weight(item) adds up to `grain`.
template <class Weight, class Body>
void for_weighted(Executor& executor, std::size_t count, std::size_t grain, const Weight& weight,
                  const Body& body) {
  std::vector<std::size_t> starts;
  for (std::size_t item = 0, shared = grain; item < count; shared += weight(item++)) {
    if (shared < grain) continue;
    starts.push_back(item);
    shared = 0;
  }
  starts.push_back(count);
  for_items(executor, true, starts.size() - 1, [&](std::size_t task, Executor& inner) {
    for (std::size_t item = starts[task]; item < starts[task + 1]; ++item) body(item, inner);
  });
}

}  // namespace keyportal::stages
