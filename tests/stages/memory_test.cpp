// Working memory does not grow with the tasks and the threads that hold a piece of it.
#include <deque>

#include "stages/support/pool.hpp"
#include "stages/support/scratch.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::stages {
namespace {

struct CountingAccount final : Account {
  void take(std::uint64_t bytes, std::string_view /*purpose*/,
            std::string_view /*advice*/) override {
    held += bytes;
  }
  void give_back(std::uint64_t bytes) noexcept override { held -= bytes; }
  void foresee(std::uint64_t /*bytes*/, std::string_view /*purpose*/,
               std::string_view /*advice*/) override {}

  std::uint64_t held = 0;
};

TEST_CASE("Writers that wait hold little of a large pool") {
  CountingAccount account;
  Pool pool(account, "a test");
  PoolWriter busy(pool);
  for (int i = 0; i < 1000; ++i) busy.allocate<std::byte>(8192);
  const std::uint64_t before = account.held;
  std::deque<PoolWriter> waiting;
  for (int i = 0; i < 200; ++i) waiting.emplace_back(pool).allocate<std::byte>(100);
  CHECK(account.held <= before + 2 * huge_page);
}

TEST_CASE("Threads that take large matrices in turn share their memory") {
  CountingAccount account;
  SpareChunks spares(account);
  std::deque<Scratch> of_thread;
  for (int thread = 0; thread < 32; ++thread) {
    Workspace workspace(of_thread.emplace_back(spares));
    workspace.take<std::byte>(100);
    workspace.take<std::byte>(2 * huge_page);
  }
  CHECK(account.held < 3 * huge_page);
}

}  // namespace
}  // namespace keyportal::stages
