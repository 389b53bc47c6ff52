// keyportal-perf: benchmarks and scaling studies.
#include "apps/program/program.hpp"
#include "perf/commands.hpp"

int main(int argc, char** argv) {
  using namespace keyportal::perf;
  const keyportal::program::Program program{
      .name = "keyportal-perf",
      .summary = "Benchmarks and scaling studies of Keyportal's distance oracles.",
      .commands = {compare_command(), updates_command(), cliffs_command(), reading_command(),
                   scaling_command(), replay_command(), tradeoff_command()},
  };
  return keyportal::program::run(program, argc, argv);
}
