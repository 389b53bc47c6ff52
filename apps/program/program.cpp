// Turns whatever a command throws into one line and an exit code.
#include "apps/program/program.hpp"

#include <csignal>
#include <keyportal/errors.hpp>
#include <new>

#include "apps/program/arguments.hpp"
#include "apps/program/interrupt.hpp"
#include "apps/program/terminal.hpp"

namespace keyportal::program {
namespace {

int fail(const Program& program, ExitCode code, const std::string& cause) {
  note(program.name + ": " + cause);
  return static_cast<int>(code);
}

}  // namespace

int run(const Program& program, int argc, const char* const* argv) {
  // A file-size limit should fail a write, as a full disk does, and not kill the process.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const InterruptWatch interrupt(program.name + ": interrupted");
    const Command* command = parse_arguments(program, argc, argv);
    const ExitCode code = command != nullptr ? command->run(interrupt.token()) : ExitCode::done;
    flush_results();
    if (interrupt.token().stop_requested()) throw Cancelled();
    return static_cast<int>(code);
  } catch (const Cancelled&) {
    return fail(program, ExitCode::interrupted, "interrupted");
  } catch (const ResourceError& error) {
    return fail(program, ExitCode::out_of_resources, error.what());
  } catch (const std::bad_alloc&) {
    return fail(program, ExitCode::out_of_resources, "out of memory");
  } catch (const std::exception& error) {
    return fail(program, ExitCode::bad_input, error.what());
  }
}

}  // namespace keyportal::program
