// keyportal: the command line.
#include "apps/cli/commands.hpp"
#include "apps/program/program.hpp"

int main(int argc, char** argv) {
  using namespace keyportal::cli;
  const Program program{
      .name = "keyportal",
      .summary = "Distances in large, nearly planar graphs, within a factor of 1 + epsilon.",
      .commands = {demo_command(), build_command(), rebuild_command(), query_command(),
                   matrix_command(), nearest_command(), route_command(), snap_command(),
                   draw_command(), info_command(), verify_command(), bench_command()},
  };
  return run(program, argc, argv);
}
