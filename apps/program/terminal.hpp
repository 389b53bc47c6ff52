// Results go to standard output; notes and progress go to standard error.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace keyportal::program {

/// These throw DiskError when standard output takes no more.
void print(std::string_view results);
void flush_results();
bool results_go_to_terminal();

/// One line on standard error. Control characters, as from a hostile file, are shown as \xNN.
void note(std::string_view line);

/// Such as "1 loop" or "2 loops". The plural takes an "s" unless one is given.
std::string counted(std::uint64_t count, std::string_view one, std::string_view many = {});
/// Such as "12.3 MB".
std::string readable_bytes(std::uint64_t bytes);

/// A bar on a terminal; elsewhere a plain line every few seconds, so that logs stay short.
/// Quick work shows nothing. Call it from one thread at a time.
class ProgressDisplay {
 public:
  ProgressDisplay();
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  /// Takes the bar away.
  ~ProgressDisplay();

  void show(std::string_view stage, double fraction);
  /// A callback for work of one stage, which is a string literal.
  std::function<void(double)> of_stage(std::string_view stage);

 private:
  bool on_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
};

}  // namespace keyportal::program
