// The subcommands of keyportal. Each is defined in a file under commands/.
#pragma once

#include "apps/program/command.hpp"
#include "apps/program/terminal.hpp"

namespace keyportal::cli {

using namespace program;

Command demo_command();
Command build_command();
Command rebuild_command();
Command query_command();
Command matrix_command();
Command nearest_command();
Command route_command();
Command snap_command();
Command draw_command();
Command info_command();
Command verify_command();
Command bench_command();

}  // namespace keyportal::cli
