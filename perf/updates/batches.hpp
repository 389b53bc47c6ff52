// Seeded batches of new lengths, and how long they take.
#pragma once

#include <functional>
#include <keyportal/oracle.hpp>
#include <string>
#include <vector>

namespace keyportal::perf {

struct BatchTimes {
  /// "one", "ten", "hundred", "tenth", "closure" or "reopening".
  std::string batch;
  std::size_t count = 0;
  double median_ms = 0;
  double mean_ms = 0;
};

struct BatchStudy {
  std::vector<BatchTimes> times;
  /// Answers outside the guarantee, and lengths that are not those of the batches.
  std::uint64_t wrong = 0;
};

/// For each kind of batch.
struct BatchLimits {
  unsigned count = 101;
  /// No batch but the first starts after this.
  double seconds = 15;
};

using ApplyBatch = std::function<Oracle(const Oracle& latest, std::span<const Edge> changes)>;

/// The batches pile up, and only the latest oracle is kept. They multiply lengths by 0.5 to 2, or
/// close one edge and then reopen it. Throws UsageError for a graph without edges.
BatchStudy time_batches(Oracle first, const ApplyBatch& apply, const BatchLimits& limits);

}  // namespace keyportal::perf
