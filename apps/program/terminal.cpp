// All that the programs write to their standard streams passes through here.
#include "apps/program/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <keyportal/errors.hpp>
#include <system_error>

namespace keyportal::program {
namespace {

constexpr const char* erase_line = "\r\x1b[K";
constexpr std::size_t bar_width = 30;
constexpr std::chrono::milliseconds bar_interval{100};
constexpr std::chrono::milliseconds log_interval{5000};

bool errors_go_to_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::string printable(std::string_view text) {
  std::string shown;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    shown += code < 0x20 || code == 0x7f ? fmt::format("\\x{:02x}", code) : std::string(1, letter);
  }
  return shown;
}

[[noreturn]] void throw_output_error() {
  throw DiskError("cannot write to standard output: " + std::generic_category().message(errno));
}

}  // namespace

void print(std::string_view results) {
  if (results.empty()) return;
  if (std::fwrite(results.data(), results.size(), 1, stdout) != 1) throw_output_error();
}

void flush_results() {
  if (std::fflush(stdout) != 0) throw_output_error();
}

bool results_go_to_terminal() { return isatty(STDOUT_FILENO) == 1; }

void note(std::string_view line) {
  std::fputs(((errors_go_to_terminal() ? erase_line : "") + printable(line) + "\n").c_str(),
             stderr);
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  if (count == 1) return fmt::format("1 {}", one);
  return many.empty() ? fmt::format("{} {}s", count, one) : fmt::format("{} {}", count, many);
}

std::string readable_bytes(std::uint64_t bytes) {
  const auto size = static_cast<double>(bytes);
  if (size >= 1e9) return fmt::format("{:.2f} GB", size / 1e9);
  if (size >= 1e6) return fmt::format("{:.1f} MB", size / 1e6);
  if (size >= 1e3) return fmt::format("{:.1f} kB", size / 1e3);
  return fmt::format("{} bytes", bytes);
}

ProgressDisplay::ProgressDisplay() : on_terminal_(errors_go_to_terminal()) {}

ProgressDisplay::~ProgressDisplay() {
  if (drawn_) std::fputs(erase_line, stderr);
}

void ProgressDisplay::show(std::string_view stage, double fraction) {
  const auto now = std::chrono::steady_clock::now();
  if (now - last_shown_ < (on_terminal_ ? bar_interval : log_interval)) return;
  last_shown_ = now;
  fraction = std::clamp(fraction, 0.0, 1.0);
  const std::string text = fmt::format("{:3}% {}", static_cast<int>(100 * fraction), stage);
  if (!on_terminal_) return note(text);
  std::string bar(static_cast<std::size_t>(fraction * bar_width), '#');
  bar.resize(bar_width, '.');
  std::fputs(fmt::format("{}[{}] {}", erase_line, bar, printable(text)).c_str(), stderr);
  drawn_ = true;
}

std::function<void(double)> ProgressDisplay::of_stage(std::string_view stage) {
  return [this, stage](double fraction) { show(stage, fraction); };
}

}  // namespace keyportal::program
