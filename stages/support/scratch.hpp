// A thread's working memory, as a stack: a pass over a subdivision needs a few matrices at each of
// very many nodes, and takes them from here without calling an allocator.
#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

#include "stages/support/allocation.hpp"

namespace keyportal::stages {

/// The large chunks that no thread needs just now. So they go from thread to thread with the large
/// nodes, and are not kept by each that ever had one.
class SpareChunks {
 public:
  explicit SpareChunks(Account& account) : account_(account) {}

 private:
  friend class Scratch;

  Allocation take(std::size_t bytes);
  void give(Allocation chunk) noexcept;

  Account& account_;
  std::mutex mutex_;
  /// By rising size.
  std::vector<Allocation> chunks_;
  std::size_t made_ = 0;
};

/// A thread that waits for its tasks may run others meanwhile. Those end before it goes on, so
/// one stack for each thread is enough.
class Scratch {
 public:
  explicit Scratch(SpareChunks& spares) : spares_(spares) {}

 private:
  friend class Workspace;

  struct Top {
    std::byte* next = nullptr;
    std::size_t room = 0;
    std::size_t chunks = 0;
    std::size_t large = 0;
  };

  std::byte* take_elsewhere(std::size_t bytes);
  void give_up_surplus() noexcept;

  SpareChunks& spares_;
  Top top_;
  /// Kept for the next node.
  std::vector<Allocation> chunks_;
  /// One item each, and freed with it.
  std::vector<Allocation> large_;
};

/// What is taken through a workspace lives until the workspace ends. Only the thread's newest
/// workspace may take anything, but any thread may use what it took.
class Workspace {
 public:
  explicit Workspace(Scratch& scratch) : scratch_(scratch), start_(scratch.top_) {}
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() {
    if (scratch_.top_.large != start_.large) scratch_.large_.resize(start_.large);
    const bool left_chunk = scratch_.top_.chunks != start_.chunks;
    scratch_.top_ = start_;
    if (left_chunk) scratch_.give_up_surplus();
  }

  /// Unset items, starting on a cache line. The address of none may be null.
  template <class Item>
  std::span<Item> take(std::size_t count) {
    const std::size_t bytes = round_up(count * sizeof(Item), cache_line);
    Scratch::Top& top = scratch_.top_;
    if (bytes > top.room) return {reinterpret_cast<Item*>(scratch_.take_elsewhere(bytes)), count};
    top.room -= bytes;
    return {reinterpret_cast<Item*>(std::exchange(top.next, top.next + bytes)), count};
  }

 private:
  Scratch& scratch_;
  Scratch::Top start_;
};

}  // namespace keyportal::stages
