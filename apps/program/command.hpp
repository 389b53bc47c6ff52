// How a subcommand of `keyportal` or `keyportal-perf` describes itself. Only arguments.cpp turns
// these descriptions into CLI11 calls, because CLI11 is slow to compile.
//
//   Command greet_command() {
//     auto settings = std::make_shared<Settings>();
//     return {.name = "greet",
//             .summary = "Say hello",
//             .examples = {"greet World --times 3"},
//             .options = {required(positional("NAME", settings->name, "Whom to greet")),
//                         option("--times", "N", settings->times, "How often")},
//             .run = [settings](const std::stop_token& stop) { return greet(*settings, stop); }};
//   }
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace keyportal::program {

enum class ExitCode : int {
  done = 0,
  wrong_answer = 1,
  bad_input = 2,
  out_of_resources = 3,
  interrupted = 130,
};

struct Option {
  enum class Kind : std::uint8_t { flag, value, positional, positionals };

  Kind kind = Kind::value;
  /// Such as "-o,--output", or "GRAPH" for a positional.
  std::string names{};
  std::string value_name{};
  std::string help{};
  /// Takes the text that the user gave. Throws UsageError with the cause.
  std::function<void(const std::string&)> take{};
  bool required = false;
};

struct Command {
  std::string name{};
  std::string summary{};
  /// Whole command lines, without the program's name.
  std::vector<std::string> examples{};
  std::vector<Option> options{};
  /// The token is triggered by Ctrl-C. Exceptions become one line and an exit code.
  std::function<ExitCode(const std::stop_token&)> run{};
};

/// These throw UsageError unless all of `text` is a value of the target's type.
void parse_value(std::string_view text, std::string& target);
void parse_value(std::string_view text, double& target);
void parse_value(std::string_view text, unsigned& target);
void parse_value(std::string_view text, std::uint64_t& target);

template <typename Value>
void parse_value(std::string_view text, std::optional<Value>& target) {
  parse_value(text, target.emplace());
}

/// A list with commas between its values.
template <typename Value>
void parse_value(std::string_view text, std::vector<Value>& target) {
  target.clear();
  for (std::size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma + 1)) {
    comma = text.find(',');
    parse_value(text.substr(0, comma), target.emplace_back());
  }
}

/// An option whose text `take` interprets.
Option custom_option(std::string names, std::string value_name,
                     std::function<void(const std::string&)> take, std::string help);

/// Targets must outlive the command, and keep their values where the option is not given.
template <typename Value>
Option option(std::string names, std::string value_name, Value& target, std::string help) {
  return custom_option(
      std::move(names), std::move(value_name),
      [&target](const std::string& text) { parse_value(text, target); }, std::move(help));
}
Option flag(std::string names, bool& target, std::string help);
Option positional(std::string name, std::string& target, std::string help);
/// All the arguments that remain.
Option positionals(std::string name, std::vector<std::string>& target, std::string help);
Option required(Option option);

}  // namespace keyportal::program
