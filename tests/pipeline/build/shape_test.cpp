// An oracle and its rebuilds share one shape, and an oracle that is only queried holds none.
#include <algorithm>
#include <future>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>

#include "core/src/oracle_state.hpp"
#include "tests/core/index/saved_files.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

std::weak_ptr<const stages::Shape> shape_of(const Oracle& oracle) {
  return OracleAccess::state(oracle).kept_shape();
}

bool ran(const BuildReport& report, std::string_view stage) {
  return std::any_of(report.stages.begin(), report.stages.end(),
                     [&](const StageReport& one) { return one.name == stage; });
}

std::vector<Edge> every_third_doubled(const Graph& graph) {
  std::vector<Edge> changes;
  for (std::size_t i = 0; i < graph.edges().size(); i += 3) {
    changes.push_back(graph.edges()[i]);
    changes.back().length *= 2;
  }
  return changes;
}

TEST_CASE("The shape is made once, shared by all rebuilds, and freed with the last of them") {
  std::weak_ptr<const stages::Shape> shape;
  {
    const Oracle first = build(generate_terrain(3000));
    CHECK(shape_of(first).expired());
    const std::vector<Edge> changes = every_third_doubled(first.graph());

    BuildReport report;
    const Oracle second = rebuild(first, changes, {.report = &report});
    CHECK(ran(report, "shape"));
    CHECK_FALSE(ran(report, "subdivide"));
    shape = shape_of(first);
    REQUIRE_FALSE(shape.expired());

    for (const Oracle& earlier : {first, second}) {
      const Oracle next = rebuild(earlier, changes, {.report = &report});
      CHECK(shape_of(next).lock() == shape.lock());
      CHECK(ran(report, "eliminate"));
      for (const char* stage : {"normalise", "subdivide", "restore", "shape"})
        CHECK_FALSE(ran(report, stage));
      CHECK((saved_bytes(next) == saved_bytes(build(next.graph()))));
    }
  }
  CHECK(shape.expired());
}

TEST_CASE("An oracle that is opened holds no shape, and rebuilds side by side agree on one") {
  const ScratchFolder folder;
  build(generate_terrain(3000)).save(folder / "a.kpo");
  const Oracle opened = Oracle::open(folder / "a.kpo");
  CHECK(opened.distance({0}, {2999}) > 0);
  CHECK(shape_of(opened).expired());
  const auto again = [&] { return rebuild(opened, every_third_doubled(opened.graph())); };
  auto beside = std::async(std::launch::async, again);
  const Oracle one = again();
  const Oracle other = beside.get();
  CHECK(shape_of(one).lock() == shape_of(other).lock());
  CHECK((saved_bytes(one) == saved_bytes(other)));
}

TEST_CASE("A rebuild that fails leaves the oracle fit for the next") {
  const Oracle oracle = build(generate_terrain(3000));
  for (int round = 0; round < 2; ++round) {
    CHECK_THROWS_AS(rebuild(oracle, {}, {.memory_limit = 500'000}), MemoryLimitError);
    CHECK((saved_bytes(rebuild(oracle, {})) == saved_bytes(oracle)));
  }
}

TEST_CASE("Changes count in any order, the later of two holds, and zero lengths are reported") {
  const Oracle oracle = build(generate_terrain(400));
  std::vector<Edge> changes = every_third_doubled(oracle.graph());
  const Oracle in_order = rebuild(oracle, changes);
  std::reverse(changes.begin(), changes.end());
  std::rotate(changes.begin(), changes.begin() + 100, changes.end());
  changes.insert(changes.begin(), {changes[7].v, changes[7].u, -1});
  CHECK((saved_bytes(rebuild(oracle, changes)) == saved_bytes(in_order)));
  changes.back().length = -0.0;
  const Oracle with_zero = rebuild(oracle, changes);
  CHECK(with_zero.graph().report().zero_lengths == 1);
  CHECK(rebuild(with_zero, every_third_doubled(oracle.graph())).graph().report().zero_lengths == 0);
}

TEST_CASE("Every saved file of format version 1 can be rebuilt, to the bytes of a fresh build") {
  for (const char* name : {"ladder", "exact", "eta", "key-portals", "additive", "thorup"}) {
    INFO(name);
    const Oracle old = Oracle::open(saved_file(1, name));
    const Oracle next = rebuild(old, every_third_doubled(old.graph()));
    CHECK(AllPairs(next.graph()).first_fault(next) == no_fault);
    const OracleInfo& info = old.info();
    const Oracle fresh = build(next.graph(), {info.epsilon, info.method, info.eta});
    CHECK((saved_bytes(next) == saved_bytes(fresh)));
  }
}

}  // namespace
}  // namespace keyportal::testing
