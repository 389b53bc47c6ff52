// Reading the process's arguments into a program's options.
#pragma once

#include "apps/program/program.hpp"

namespace keyportal::program {

/// Hands each argument to its option and returns the chosen command, or null after printing the
/// help or the version. Throws UsageError.
const Command* parse_arguments(const Program& program, int argc, const char* const* argv);

}  // namespace keyportal::program
