// SIGINT is blocked everywhere and received by one thread, where any call is safe.
#include "apps/program/interrupt.hpp"

#include <pthread.h>

#include <chrono>
#include <csignal>
#include <cstdlib>

#include "apps/program/command.hpp"
#include "apps/program/terminal.hpp"

namespace keyportal::program {
namespace {

constexpr std::chrono::milliseconds time_to_unwind{500};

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
  stop.request_stop();
  if (finished.wait_for(time_to_unwind) == std::future_status::ready) return;
  note(farewell);
  std::_Exit(static_cast<int>(ExitCode::interrupted));
}

}  // namespace

InterruptWatch::InterruptWatch(std::string farewell) {
  const sigset_t signals = interrupt_signal();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  watcher_ = std::thread(watch, stop_, finished_.get_future(), std::move(farewell));
}

InterruptWatch::~InterruptWatch() {
  finished_.set_value();
  pthread_kill(watcher_.native_handle(), SIGINT);
  watcher_.join();
}

}  // namespace keyportal::program
