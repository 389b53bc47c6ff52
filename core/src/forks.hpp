// A forked child has only the thread that forked. What the others were doing stays half done in
// it, and their locks stay taken.
#pragma once

#include <atomic>
#include <cstdint>

namespace keyportal {

/// 0 while it is free, and otherwise a number of the process that took it.
using LockWord = std::atomic<std::uint32_t>;

/// Holds a lock for as long as it lives. Throws UsageError, which says to use spawn, where a thread
/// of the parent process had it at the fork.
class ForkAwareLock {
 public:
  explicit ForkAwareLock(LockWord& word);
  ForkAwareLock(const ForkAwareLock&) = delete;
  ForkAwareLock& operator=(const ForkAwareLock&) = delete;
  ~ForkAwareLock();

 private:
  LockWord& word_;
};

/// For as long as it lives, its thread uses libraries with locks and state of their own: TBB and
/// hwloc. A child that is forked meanwhile must keep out of them for good.
class UnforkableWork {
 public:
  UnforkableWork();
  UnforkableWork(const UnforkableWork&) = delete;
  UnforkableWork& operator=(const UnforkableWork&) = delete;
  ~UnforkableWork();

  /// Whether this process is such a child.
  static bool was_cut_off();
};

[[noreturn]] void refuse_forked_child();

}  // namespace keyportal
