#include "core/src/parallel/thread_loops.hpp"

#include <atomic>
#include <mutex>
#include <system_error>
#include <thread>

#include "core/src/system_limits.hpp"

namespace keyportal {
namespace {

/// Starting a thread takes about as long as the least that an item is worth.
constexpr std::size_t items_a_thread = 4;

}  // namespace

void ThreadLoops::loop(std::size_t count, const std::function<void(std::size_t item)>& body) {
  if (most_threads_ == 0 && count >= 2 * items_a_thread)
    most_threads_ = SystemLimits().usable_threads(allowed_cpus().size());
  std::atomic<std::size_t> next = 0;
  std::once_flag failed;
  std::exception_ptr failure;
  const auto take_items = [&] {
    try {
      for (std::size_t item = next++; item < count; item = next++) body(item);
    } catch (...) {
      next = count;
      std::call_once(failed, [&] { failure = std::current_exception(); });
    }
  };
  std::vector<std::jthread> helpers;
  try {
    while (helpers.size() + 1 < std::min<std::size_t>(most_threads_, count / items_a_thread))
      helpers.emplace_back(take_items);
  } catch (const std::system_error&) {
    // The threads that did start do all the work.
  }
  take_items();
  helpers.clear();
  if (failure) std::rethrow_exception(failure);
}

Loops& serial_loops() {
  static ThreadLoops one(1);
  return one;
}

}  // namespace keyportal
