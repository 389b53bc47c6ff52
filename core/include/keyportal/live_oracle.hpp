// Replacing an oracle while it is in use.
#pragma once

#include <atomic>
#include <cstdint>
#include <keyportal/oracle.hpp>

namespace keyportal {

/// The oracle that a service answers from now. Any thread may read it or publish the next.
/// An oracle that has been replaced stays whole until the last handle to it is gone.
class LiveOracle {
 public:
  explicit LiveOracle(Oracle first);

  /// Takes a short lock. Ask all of one request's questions of the same result.
  [[nodiscard]] Oracle current() const;
  /// Returns the oracle that `next` replaces. Never waits for a query.
  Oracle publish(Oracle next);

  /// One thread's view, for a hot path: it takes no lock and writes to no shared memory, except
  /// once after each publication. It must not outlive the LiveOracle.
  class Reader {
   public:
    explicit Reader(const LiveOracle& live);

    /// The newest oracle. The reference is good until the next call.
    [[nodiscard]] const Oracle& current();

   private:
    const LiveOracle* live_;
    std::uint64_t seen_;
    Oracle oracle_;
  };

 private:
  /// `current` writes the lock, and readers poll the count, so each has cache lines of its own.
  /// Processors fetch lines in pairs.
  static constexpr std::size_t apart = 128;

  alignas(apart) mutable std::atomic<std::uint32_t> lock_ = 0;
  Oracle oracle_;
  alignas(apart) std::atomic<std::uint64_t> publications_ = 0;
};

}  // namespace keyportal
