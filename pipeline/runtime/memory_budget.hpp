// The memory that a build may hold, and what it holds now.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <string_view>

#include "core/src/system_limits.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::pipeline {

class MemoryBudget final : public stages::Account {
 public:
  /// The limit is nine tenths of the system's headroom, or `requested` if that is less and not 0.
  MemoryBudget(std::uint64_t requested, SystemLimits system);

  /// While no other task runs: looks again at what is free, as after a graph has been read.
  void reconsider();

  void take(std::uint64_t bytes, std::string_view purpose, std::string_view advice) override;
  void give_back(std::uint64_t bytes) noexcept override;
  void foresee(std::uint64_t bytes, std::string_view purpose, std::string_view advice) override;

  /// Throws MemoryLimitError when the system is about to run out, whoever took the memory.
  void check_system() const;

  [[nodiscard]] std::uint64_t available_bytes() const noexcept { return limit_ - held_; }
  /// Each thread at work holds a few matrices, so near the limit a loop should take no further
  /// ones.
  [[nodiscard]] bool has_room_for(unsigned threads) const noexcept {
    constexpr std::uint64_t bytes_a_thread = std::uint64_t{4} << 20;
    return available_bytes() > std::min(bytes_a_thread * threads, limit_ / 4);
  }
  [[nodiscard]] std::uint64_t peak_bytes() const noexcept { return peak_; }
  /// The peak starts again at what is held now.
  void forget_peak() noexcept { peak_ = held_.load(); }
  [[nodiscard]] const SystemLimits& system() const { return system_; }

 private:
  void check_fit(std::uint64_t held, std::uint64_t bytes, std::string_view purpose,
                 std::string_view advice) const;

  SystemLimits system_;
  std::uint64_t requested_;
  std::uint64_t limit_ = 0;
  std::string_view limit_source_;
  std::uint64_t least_headroom_ = 0;
  std::atomic<std::uint64_t> held_ = 0;
  std::atomic<std::uint64_t> peak_ = 0;
};

}  // namespace keyportal::pipeline
