// Files that a release saved must open, whole, in every later one. Never write these again.
#include "tests/core/index/saved_files.hpp"

#include <keyportal/oracle.hpp>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

struct Saved {
  const char* name;
  Method method;
  double epsilon;
  std::optional<unsigned> eta;
  std::uint64_t vertices;
  /// The least number of scales and of tables that the file exercises.
  std::uint64_t scales;
  std::uint64_t tables;
};

TEST_CASE("The saved files of format version 1 open and keep their promise") {
  for (const Saved& saved : {Saved{"ladder", Method::gu_xu, 2, {}, 400, 2, 1},
                             Saved{"exact", Method::gu_xu, 0, {}, 36, 1, 0},
                             Saved{"eta", Method::gu_xu, 0.5, 1, 60, 2, 0},
                             Saved{"key-portals", Method::gu_xu, 0, 1, 40, 1, 1},
                             Saved{"additive", Method::additive, 0.01, {}, 64, 1, 0},
                             Saved{"thorup", Method::thorup, 0.1, {}, 64, 1, 0}}) {
    INFO(saved.name);
    const Oracle oracle = Oracle::open(saved_file(saved.name));
    const OracleInfo& info = oracle.info();
    CHECK(info.format_version == 1);
    CHECK((info.method == saved.method && info.epsilon == saved.epsilon && info.eta == saved.eta));
    CHECK(info.vertices == saved.vertices);
    CHECK(info.scales >= saved.scales);
    CHECK(info.key_portal_tables >= saved.tables);
    const AllPairs truth(oracle.graph());
    CHECK(info.components == truth.components());
    CHECK(truth.first_fault(oracle) == no_fault);
    CHECK(oracle.roles(0).size() == saved.vertices);
  }
}

}  // namespace
}  // namespace keyportal::testing
