// Results go to standard output; notes and progress go to standard error.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

namespace keyportal::program {

/// These throw DiskError when standard output takes no more.
void print(std::string_view results);
void flush_results();

/// One line on standard error. Control characters, as from a hostile file, are shown as \xNN.
void note(std::string_view line);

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

 private:
  bool on_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point last_shown_ = std::chrono::steady_clock::now();
};

}  // namespace keyportal::program
