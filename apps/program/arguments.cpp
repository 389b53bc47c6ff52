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

void add_command(CLI::App& parser, const Command& command) {
  CLI::App& added = *parser.add_subcommand(command.name, command.summary)->group("Commands");
  for (const Option& option : command.options) add_option(added, option);
  std::string examples = command.examples.empty() ? "" : "Examples:";
  for (const std::string& example : command.examples) {
    examples += "\n  " + parser.get_name() + " " + example;
  }
  added.footer(examples);
}

std::string overview_footer(const Program& program) {
  std::string footer = "Examples:\n";
  for (const Command& command : program.commands) {
    if (!command.examples.empty()) footer += "  " + program.name + " " + command.examples[0] + "\n";
  }
  return footer + "\n'" + program.name + " COMMAND --help' gives a command's options.";
}

/// Null where the first argument is an option.
const Command* find_command(const Program& program, const std::string& name) {
  for (const Command& command : program.commands) {
    if (command.name == name) return &command;
  }
  if (name.starts_with('-')) return nullptr;
  throw UsageError((name.empty() ? "no command given" : "there is no command '" + name + "'") +
                   "; see '" + program.name + " --help'");
}

}  // namespace

const Command* parse_arguments(const Program& program, int argc, const char* const* argv) {
  const Command* chosen = find_command(program, argc > 1 ? argv[1] : "");
  CLI::App parser(program.summary, program.name);
  parser.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const Command& command : program.commands) add_command(parser, command);
  parser.require_subcommand(1)->footer(overview_footer(program));
  parser.set_version_flag("--version", program.name + " " KEYPORTAL_VERSION);
  try {
    parser.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
    return nullptr;
  } catch (const CLI::CallForHelp&) {
    print(parser.help());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw UsageError(std::string(error.what()) + "; see '" + program.name +
                     (chosen != nullptr ? " " + chosen->name : "") + " --help'");
  }
  return find_command(program, parser.get_subcommands().front()->get_name());
}

}  // namespace keyportal::program
