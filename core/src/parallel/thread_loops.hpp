// Loops for reading, opening and saving outside a build, on plain threads.
#pragma once

#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// Each loop starts the threads that it can keep busy, and ends them. The caller is one of them.
class ThreadLoops final : public Loops {
 public:
  /// 0 takes what the process may use.
  explicit ThreadLoops(unsigned most_threads) : most_threads_(most_threads) {}

  void loop(std::size_t count, const std::function<void(std::size_t item)>& body) override;

 private:
  unsigned most_threads_;
};

}  // namespace keyportal
