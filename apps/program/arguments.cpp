// The one place that knows CLI11.
#include "apps/program/arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <keyportal/errors.hpp>

#include "apps/program/terminal.hpp"

namespace keyportal::program {
namespace {

void hand_over(const Option& option, const CLI::results_t& texts) {
  try {
    for (const std::string& text : texts) option.take(text);
  } catch (const UsageError& error) {
    throw UsageError(option.names.substr(option.names.find(',') + 1) + ": " + error.what());
  }
}

void add_option(CLI::App& parser, const Option& option) {
  if (option.kind == Option::Kind::flag) {
    parser.add_flag_callback(
        option.names, [&option] { option.take(""); }, option.help);
    return;
  }
  const CLI::callback_t take = [&option](const CLI::results_t& texts) {
    hand_over(option, texts);
    return true;
  };
  CLI::Option* added = parser.add_option(option.names, take, option.help);
  added->type_name(option.value_name)->required(option.required);
  if (option.kind == Option::Kind::positionals) added->expected(1, -1)->allow_extra_args();
}

/// Returns false after printing the help or the version.
bool parse(CLI::App& parser, int argc, const char* const* argv) {
  try {
    parser.parse(argc, argv);
    return true;
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
  } catch (const CLI::CallForHelp&) {
    print(parser.help());
  } catch (const CLI::ParseError& error) {
    throw UsageError(std::string(error.what()) + "; see '" + parser.get_name() + " --help'");
  }
  return false;
}

/// A command has a parser of its own: as a CLI11 subcommand, it would end at a late "--".
bool parse_command(const Program& program, const Command& command, int argc,
                   const char* const* argv) {
  CLI::App parser(command.summary, program.name + " " + command.name);
  for (const Option& option : command.options) add_option(parser, option);
  std::string examples = command.examples.empty() ? "" : "Examples:";
  for (const std::string& example : command.examples) {
    examples += "\n  " + program.name + " " + example;
  }
  parser.footer(examples);
  return parse(parser, argc, argv);
}

bool parse_without_command(const Program& program, int argc, const char* const* argv) {
  CLI::App parser(program.summary, program.name);
  parser.get_formatter()->label("SUBCOMMAND", "COMMAND");
  parser.set_version_flag("--version", program.name + " " KEYPORTAL_VERSION);
  std::string footer = "Examples:\n";
  for (const Command& command : program.commands) {
    parser.add_subcommand(command.name, command.summary)->group("Commands");
    if (!command.examples.empty()) footer += "  " + program.name + " " + command.examples[0] + "\n";
  }
  parser.footer(footer + "\n'" + program.name + " COMMAND --help' gives a command's options.");
  return parse(parser, argc, argv);
}

}  // namespace

const Command* parse_arguments(const Program& program, int argc, const char* const* argv) {
  const std::string name = argc > 1 ? argv[1] : "";
  for (const Command& command : program.commands) {
    if (command.name != name) continue;
    return parse_command(program, command, argc - 1, argv + 1) ? &command : nullptr;
  }
  if (name.starts_with('-') && !parse_without_command(program, argc, argv)) return nullptr;
  throw UsageError((name.empty() ? "no command given" : "there is no command '" + name + "'") +
                   "; see '" + program.name + " --help'");
}

}  // namespace keyportal::program
