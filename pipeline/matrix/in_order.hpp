// Parallel work whose results are handed on in order, with a bounded number of them in flight.
#pragma once

#include <functional>
#include <keyportal/matrix.hpp>

#include "pipeline/runtime/workers.hpp"

namespace keyportal::matrix {

class OrderedWork {
 public:
  /// What is left to do for an item once all before it are through. It may be empty.
  using Delivery = std::function<void()>;

  /// The work is worth `useful_threads` at most. With one, the calling thread does it all.
  OrderedWork(const MatrixOptions& options, std::uint64_t useful_threads);

  [[nodiscard]] unsigned threads() const { return workers_.count(); }

  /// Runs `body` with all threads at hand.
  void execute(const std::function<void()>& body) { workers_.execute(body); }

  /// Within `execute`: calls `make` for each item below `count` in parallel. Throws Cancelled.
  void run(std::size_t count, const std::function<Delivery(std::size_t item)>& make) const;

 private:
  std::stop_token stop_;
  pipeline::Workers workers_;
};

}  // namespace keyportal::matrix
