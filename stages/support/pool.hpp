// Memory for a stage's many small results, which all die together.
#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "stages/support/allocation.hpp"

namespace keyportal::stages {

/// Any thread may write to a pool, through a PoolWriter of its own.
class Pool {
 public:
  /// `purpose` and `advice` are string literals, for the error when memory runs out.
  Pool(Account& account, std::string_view purpose, std::string_view advice = higher_limit)
      : account_(account), purpose_(purpose), advice_(advice) {}

 private:
  friend class PoolWriter;

  std::span<std::byte> hand_out(std::size_t least, std::size_t wanted);
  void take_back(std::span<std::byte> rest) noexcept;

  Account& account_;
  std::string_view purpose_;
  std::string_view advice_;
  std::mutex mutex_;
  std::vector<Allocation> chunks_;
  std::size_t total_ = 0;
  std::size_t slices_ = 0;
  /// What has never been handed out, and what writers have left over.
  std::span<std::byte> fresh_;
  std::vector<std::span<std::byte>> rests_;
};

/// Takes a slice of the pool at a time, so that it seldom takes the pool's lock. A task that waits
/// for others keeps its slice, so the slices start small and double.
class PoolWriter {
 public:
  explicit PoolWriter(Pool& pool) : pool_(pool) {}
  /// A copy writes to the same pool, with slices of its own.
  PoolWriter(const PoolWriter& other) : pool_(other.pool_) {}
  PoolWriter& operator=(const PoolWriter&) = delete;
  ~PoolWriter() { pool_.take_back(slice_); }

  /// Room for up to `most` bytes, on a boundary of 8. Only what is then kept stays valid.
  std::byte* reserve(std::size_t most) {
    if (most > slice_.size()) {
      slice_ = pool_.hand_out(most, wanted_);
      wanted_ = std::min(2 * wanted_, largest_slice);
    }
    return slice_.data();
  }
  void keep(std::size_t bytes) { slice_ = slice_.subspan(round_up(bytes, 8)); }

  /// Unset items.
  template <class Item>
  std::span<Item> allocate(std::size_t count) {
    auto* items = reinterpret_cast<Item*>(reserve(count * sizeof(Item)));
    keep(count * sizeof(Item));
    return {items, count};
  }

 private:
  static constexpr std::size_t largest_slice = std::size_t{1} << 18;

  Pool& pool_;
  std::span<std::byte> slice_;
  std::size_t wanted_ = largest_slice / 16;
};

}  // namespace keyportal::stages
