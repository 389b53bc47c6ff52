// What a stage may ask of whoever runs it: parallel loops, memory, and leave to go on.
// Stages know nothing of threads. A result never depends on the executor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

namespace keyportal::stages {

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
         std::string_view advice = "a higher memory limit")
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

/// One task's handle on the run. Only the thread that was given it may use it.
class Executor {
 public:
  using Body = std::function<void(std::size_t item, Executor& inner)>;

  Executor() = default;
  Executor(const Executor&) = delete;
  Executor& operator=(const Executor&) = delete;
  virtual ~Executor() = default;

  /// Runs `body` for each item below `count`, each as a task of its own, and waits for all.
  /// An item should be worth 50 microseconds or more. Calls may nest. The first exception is
  /// rethrown, and the call never returns normally with an item left undone.
  virtual void for_each(std::size_t count, const Body& body) = 0;
  /// What this task and the tasks that it forks do from here on. `stage` is a string literal.
  virtual void enter(std::string_view stage, int level = -1) = 0;
  /// Reports that `vertices` more vertices are through this task's stage (0 only asks for leave
  /// to go on). Throws Cancelled once the build should stop. Cheap enough for every microsecond.
  virtual void advance(std::size_t vertices) = 0;
  virtual Account& memory() = 0;
};

}  // namespace keyportal::stages
