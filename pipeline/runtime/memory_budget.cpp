#include "pipeline/runtime/memory_budget.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>
#include <string>

namespace keyportal::pipeline {
namespace {

std::string readable(std::uint64_t bytes) {
  if (bytes < 1024) return fmt::format("{} bytes", bytes);
  double amount = static_cast<double>(bytes) / 1024;
  std::string_view prefixes = "KMGTPE";
  for (; amount >= 1024; amount /= 1024) prefixes.remove_prefix(1);
  return fmt::format("{:.1f} {}iB", amount, prefixes.front());
}

}  // namespace

MemoryBudget::MemoryBudget(std::uint64_t requested, SystemLimits system)
    : system_(std::move(system)), requested_(requested) {
  reconsider();
}

void MemoryBudget::reconsider() {
  const Headroom headroom = system_.memory_headroom();
  // The last tenth is for what is on no account: stacks, the allocator's slack, small vectors.
  limit_ = held_ + headroom.bytes - headroom.bytes / 10;
  limit_source_ = headroom.bound;
  least_headroom_ = std::min(headroom.bytes / 20, std::uint64_t{256} << 20);
  if (requested_ != 0 && requested_ <= limit_) {
    limit_ = requested_;
    limit_source_ = "the memory limit";
  }
  limit_ = std::max<std::uint64_t>(limit_, held_);
}

void MemoryBudget::take(std::uint64_t bytes, std::string_view purpose, std::string_view advice) {
  std::uint64_t held = held_;
  do {
    check_fit(held, bytes, purpose, advice);
  } while (!held_.compare_exchange_weak(held, held + bytes));
  std::uint64_t peak = peak_;
  while (peak < held + bytes && !peak_.compare_exchange_weak(peak, held + bytes)) {
  }
}

void MemoryBudget::give_back(std::uint64_t bytes) noexcept { held_ -= bytes; }

void MemoryBudget::foresee(std::uint64_t bytes, std::string_view purpose, std::string_view advice) {
  check_fit(held_, bytes, purpose, advice);
}

void MemoryBudget::check_fit(std::uint64_t held, std::uint64_t bytes, std::string_view purpose,
                             std::string_view advice) const {
  if (bytes <= limit_ - held) return;
  throw MemoryLimitError(fmt::format(
      "not enough memory for {}: that takes {} with {} in use, and {} allows {}; try {}", purpose,
      readable(bytes), readable(held), limit_source_, readable(limit_), advice));
}

void MemoryBudget::check_system() const {
  const Headroom headroom = system_.memory_headroom();
  if (headroom.bytes >= least_headroom_) return;
  throw MemoryLimitError(
      fmt::format("not enough memory to go on: {} leaves only {}, with {} held by this build; "
                  "try freeing memory, fewer threads or a larger epsilon",
                  headroom.bound, readable(headroom.bytes), readable(held_)));
}

}  // namespace keyportal::pipeline
