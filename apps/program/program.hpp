// The `main` that both programs share: parsing, help, Ctrl-C, one-line errors and exit codes.
#pragma once

#include <string>
#include <vector>

#include "apps/program/command.hpp"

namespace keyportal::program {

struct Program {
  std::string name;
  std::string summary;
  std::vector<Command> commands;
};

/// Runs the command that the arguments name, and returns the process's exit code.
/// Call it before any thread starts.
int run(const Program& program, int argc, const char* const* argv);

}  // namespace keyportal::program
