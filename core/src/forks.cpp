#include "core/src/forks.hpp"

#include <pthread.h>

#include <keyportal/errors.hpp>

namespace keyportal {
namespace {

std::atomic<std::uint32_t> generation = 1;
std::atomic<std::uint32_t> unforkable_works = 0;
std::atomic<bool> cut_off = false;

[[maybe_unused]] const int watching = pthread_atfork(nullptr, nullptr, [] {
  ++generation;
  if (unforkable_works > 0) cut_off = true;
});

}  // namespace

ForkAwareLock::ForkAwareLock(LockWord& word) : word_(word) {
  const std::uint32_t own = generation;
  for (std::uint32_t holder = 0; !word_.compare_exchange_strong(holder, own); holder = 0) {
    if (holder != own) refuse_forked_child();
    word_.wait(holder);
  }
}

ForkAwareLock::~ForkAwareLock() {
  word_ = 0;
  word_.notify_all();
}

UnforkableWork::UnforkableWork() { ++unforkable_works; }

UnforkableWork::~UnforkableWork() { --unforkable_works; }

bool UnforkableWork::was_cut_off() { return cut_off; }

void refuse_forked_child() {
  throw UsageError(
      "this process was forked while another thread was at work on what this call needs; start "
      "worker processes with spawn, not with fork");
}

}  // namespace keyportal
