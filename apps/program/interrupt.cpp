// SIGINT is blocked everywhere and received by one thread, where any call is safe.
#include "apps/program/interrupt.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <keyportal/errors.hpp>

#include "apps/program/command.hpp"
#include "apps/program/terminal.hpp"
#include "core/src/file/atomic_file.hpp"

namespace keyportal::program {
namespace {

constexpr std::chrono::milliseconds time_to_unwind{500};

/// An interrupt and the replacing of the last output race for this, and only one of them happens.
enum class Course : std::uint8_t { running, saving_last, interrupted, saved };
std::atomic<Course> course = Course::running;

void before_replacing() {
  Course seen = Course::saving_last;
  if (!course.compare_exchange_strong(seen, Course::saved) && seen == Course::interrupted)
    throw Cancelled();
}

bool is_ignored() {
  struct sigaction action {};
  return sigaction(SIGINT, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

sigset_t interrupt_signal() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  return signals;
}

void watch(const std::stop_source& stop, const std::future<void>& finished,
           const std::string& farewell) {
  const sigset_t signals = interrupt_signal();
  int received = 0;
  sigwait(&signals, &received);
  for (Course seen = course; seen != Course::interrupted;
       course.compare_exchange_weak(seen, Course::interrupted)) {
    if (seen == Course::saved) return;
  }
  stop.request_stop();
  if (finished.wait_for(time_to_unwind) == std::future_status::ready) return;
  note(farewell);
  std::_Exit(static_cast<int>(ExitCode::interrupted));
}

}  // namespace

InterruptWatch::InterruptWatch(std::string farewell) {
  if (is_ignored()) return;
  file::AtomicFile::set_last_chance(before_replacing);
  const sigset_t signals = interrupt_signal();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  watcher_ = std::thread(watch, stop_, finished_.get_future(), std::move(farewell));
}

InterruptWatch::~InterruptWatch() {
  if (!watcher_.joinable()) return;
  finished_.set_value();
  pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
}

void finish_with_next_file() {
  Course running = Course::running;
  course.compare_exchange_strong(running, Course::saving_last);
}

}  // namespace keyportal::program
