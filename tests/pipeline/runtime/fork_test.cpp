// Children that are forked while other threads are inside the library.
#include <sys/wait.h>
#include <unistd.h>

#include <future>
#include <keyportal/keyportal.hpp>
#include <thread>

#include "tests/support/catch.hpp"

namespace keyportal {
namespace {

enum Ending : std::uint8_t { worked, told_to_spawn, wrong };

/// Runs `step` in a forked child. A crash or a hang comes back as more than `wrong`.
int ending_of(const std::function<bool()>& step) {
  const pid_t child = fork();
  if (child == 0) {
    for (const int fault : {SIGSEGV, SIGABRT}) signal(fault, SIG_DFL);
    alarm(60);
    try {
      _exit(step() ? worked : wrong);
    } catch (const UsageError& error) {
      _exit(std::string_view(error.what()).find("spawn") != std::string_view::npos ? told_to_spawn
                                                                                   : wrong);
    }
  }
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 100 + WTERMSIG(status);
}

/// The sanitizers' allocator does not survive a fork.
TEST_CASE("A child that is forked during builds can build", "[slow]") {
  const Graph graph = generate_terrain(3000);
  const double expected = build(graph).distance({0}, {2999});
  const std::jthread building([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) (void)build(graph, {.threads = 4});
  });
  for (int child = 0; child < 100; ++child)
    REQUIRE(ending_of([&] {
              return build(graph, {.threads = 4}).distance({0}, {2999}) == expected;
            }) == worked);
}

TEST_CASE("A child is refused an updater that was at work, and takes its other work to one thread",
          "[slow]") {
  const Graph graph = generate_terrain(20'000);
  const Oracle oracle = build(graph, {.method = Method::thorup});
  const auto threads_of_a_build = [&] {
    BuildReport report;
    (void)build(graph, {.threads = 2, .report = &report});
    return report.threads;
  };
  std::promise<void> inside;
  std::promise<void> may_go_on;
  std::once_flag once;
  const auto pause = [&](const Progress& /*now*/) {
    std::call_once(once, [&] {
      inside.set_value();
      may_go_on.get_future().wait();
    });
  };
  Updater updater(oracle, {.threads = 2, .progress = pause});
  const auto apply = [&] { return updater.apply({}).info().vertices == graph.vertex_count(); };
  std::jthread applying(apply);
  inside.get_future().wait();
  CHECK(ending_of(apply) == told_to_spawn);
  CHECK(ending_of([&] { return threads_of_a_build() == 1; }) == worked);
  may_go_on.set_value();
  applying.join();
  CHECK(ending_of([&] { return apply() && threads_of_a_build() == 2; }) == worked);
}

}  // namespace
}  // namespace keyportal
