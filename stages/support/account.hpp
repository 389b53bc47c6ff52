// How a stage keeps within the memory that a build may use.
#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

namespace keyportal::stages {

/// The advice of a MemoryLimitError where nothing else would help.
inline constexpr std::string_view higher_limit = "a higher memory limit";

/// What the allocator takes for even the smallest vector. It counts where objects are very many.
inline constexpr std::uint64_t heap_block_bytes = 32;

/// Memory accounting for one build. Any thread may call it.
class Account {
 public:
  Account() = default;
  Account(const Account&) = delete;
  Account& operator=(const Account&) = delete;
  virtual ~Account() = default;

  /// Throws MemoryLimitError, with `purpose` and `advice` in its message, if `bytes` more do not
  /// fit. Call it before allocating.
  virtual void take(std::uint64_t bytes, std::string_view purpose, std::string_view advice) = 0;
  virtual void give_back(std::uint64_t bytes) noexcept = 0;
  /// Throws like take, but takes nothing: for refusing early what will be needed later.
  virtual void foresee(std::uint64_t bytes, std::string_view purpose, std::string_view advice) = 0;
};

/// Memory held on an account until this is destroyed.
class Charge {
 public:
  Charge() = default;
  Charge(Account& account, std::uint64_t bytes, std::string_view purpose,
         std::string_view advice = higher_limit)
      : account_(&account), bytes_(bytes) {
    account.take(bytes, purpose, advice);
  }
  Charge(Charge&& other) noexcept
      : account_(std::exchange(other.account_, nullptr)), bytes_(other.bytes_) {}
  Charge& operator=(Charge&& other) noexcept {
    std::swap(account_, other.account_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Charge() {
    if (account_ != nullptr) account_->give_back(bytes_);
  }

 private:
  Account* account_ = nullptr;
  std::uint64_t bytes_ = 0;
};

}  // namespace keyportal::stages
