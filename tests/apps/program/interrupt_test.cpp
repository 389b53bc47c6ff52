// Ctrl-C between writing a file and putting it in its place.
#include "apps/program/interrupt.hpp"

#include <sys/wait.h>

#include <csignal>
#include <keyportal/errors.hpp>
#include <latch>

#include "apps/program/command.hpp"
#include "core/src/file/atomic_file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::program {
namespace {

ExitCode save_with_interrupt(const std::filesystem::path& target) noexcept {
  std::signal(SIGINT, SIG_DFL);
  const InterruptWatch watch("interrupted");
  std::latch noticed(1);
  const std::stop_callback notice(watch.token(), [&] { noticed.count_down(); });
  finish_with_next_file();
  try {
    file::AtomicFile file(target);
    file.write("new");
    kill(getpid(), SIGINT);
    noticed.wait();
    file.commit();
  } catch (const Cancelled&) {
    return ExitCode::interrupted;
  }
  return ExitCode::done;
}

TEST_CASE("No file is replaced after Ctrl-C") {
  const testing::ScratchFolder folder;
  const auto target = folder.write("target", "old");
  const pid_t child = fork();
  if (child == 0) _exit(static_cast<int>(save_with_interrupt(target)));
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  CHECK((WIFEXITED(status) && WEXITSTATUS(status) == 130));
  CHECK(testing::read_file(target) == "old");
}

}  // namespace
}  // namespace keyportal::program
