#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

#include "core/src/file/pages.hpp"
#include "stages/support/account.hpp"

namespace keyportal::stages {

inline constexpr std::size_t cache_line = 64;
using file::huge_page;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

/// Unset memory that is charged to an account, and starts on a cache line. A large allocation lies
/// on huge pages, which are far cheaper to touch for the first time than the heap's, and go
/// straight back to the system.
class Allocation {
 public:
  Allocation() = default;
  Allocation(Account& account, std::size_t bytes, std::string_view purpose,
             std::string_view advice = higher_limit);

  [[nodiscard]] std::span<std::byte> bytes() const { return bytes_; }

 private:
  Charge charge_;
  std::unique_ptr<std::byte[]> small_;
  file::Pages large_;
  std::span<std::byte> bytes_;
};

class Executor;

/// Touches each huge page once, in parallel. Two threads that touch one for the first time together
/// both pay for clearing it, and a pass that meets them one by one waits for each.
void touch_pages(std::span<std::byte> bytes, Executor& executor);

}  // namespace keyportal::stages
