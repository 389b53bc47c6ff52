// Ctrl-C, within a second whatever the process is doing.
#pragma once

#include <future>
#include <stop_token>
#include <string>
#include <thread>

namespace keyportal::program {

/// While this lives, SIGINT triggers the token. Work that cannot look at it, such as a read from
/// a silent pipe, gets half a second; then the process says `farewell` and exits with code 130.
/// No file is replaced after that. A SIGINT that the parent has set to be ignored stays ignored.
/// Make it before any other thread, so that all of them inherit the signal mask.
class InterruptWatch {
 public:
  explicit InterruptWatch(std::string farewell);
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch();

  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

 private:
  std::stop_source stop_;
  std::promise<void> finished_;
  std::thread watcher_;
};

/// Once the next file has replaced its target, Ctrl-C comes too late, and the command ends as
/// usual.
void finish_with_next_file();

}  // namespace keyportal::program
