// The subcommands of keyportal-perf. Each is defined in a file of its own and listed in main.cpp.
#pragma once

#include "apps/program/command.hpp"

namespace keyportal::perf {

program::Command compare_command();
program::Command updates_command();
program::Command cliffs_command();
program::Command reading_command();
program::Command scaling_command();
program::Command replay_command();
program::Command tradeoff_command();

}  // namespace keyportal::perf
