// Files that a release saved must open, whole, in every later one. Never write these again.
#include "tests/core/index/saved_files.hpp"

#include <bit>
#include <keyportal/oracle.hpp>
#include <keyportal/route.hpp>
#include <keyportal/snap.hpp>
#include <keyportal/verify.hpp>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

struct Saved {
  unsigned version;
  const char* name;
  Method method;
  double epsilon;
  std::optional<unsigned> eta;
  std::uint64_t vertices;
  /// The least number of scales and of tables that the file exercises.
  std::uint64_t scales;
  std::uint64_t tables;
  /// Of the answers that the release which saved it gave.
  std::uint64_t fingerprint;
};

std::uint64_t fingerprint_of_all_pairs(const Oracle& oracle) {
  std::uint64_t hash = 0;
  for (std::uint32_t u = 0; u < oracle.info().vertices; ++u) {
    for (std::uint32_t v = 0; v < oracle.info().vertices; ++v) {
      const auto answer = std::bit_cast<std::uint64_t>(oracle.distance({u}, {v}));
      hash = (std::rotl(hash, 7) ^ answer) * 0x9e3779b97f4a7c15;
    }
  }
  return hash;
}

TEST_CASE("The saved files of every format version give the very answers that they always gave") {
  for (const Saved& saved :
       {Saved{1, "ladder", Method::gu_xu, 2, {}, 400, 2, 0, 0x6f26e3e2e741f2d9},
        Saved{1, "exact", Method::gu_xu, 0, {}, 36, 1, 0, 0x4cb00672944c07c6},
        Saved{1, "eta", Method::gu_xu, 0.5, 1, 60, 2, 0, 0x7f0eabb4e18c7e1a},
        Saved{1, "key-portals", Method::gu_xu, 0, 1, 40, 1, 1, 0x2658b74f022b9638},
        Saved{1, "additive", Method::additive, 0.01, {}, 64, 1, 0, 0xe55ab80e8fe07cb0},
        Saved{1, "thorup", Method::thorup, 0.1, {}, 64, 1, 0, 0x682828760c3398b2},
        Saved{2, "labels", Method::gu_xu, 0.1, {}, 36, 1, 0, 0xe11c9b2b92c710ed},
        Saved{2, "keyed-labels", Method::gu_xu, 0.01, {}, 110, 1, 2, 0x0e6f58bc7067ce6f},
        Saved{2, "exits", Method::gu_xu, 4, {}, 300, 1, 0, 0xa2affadd9933ba03},
        Saved{2, "exact-exits", Method::gu_xu, 0, {}, 60, 1, 0, 0x885f58b0a0545686},
        Saved{2, "junctions", Method::gu_xu, 0.5, {}, 150, 3, 0, 0x3fa3e563254a64a9},
        Saved{2, "borrowing", Method::gu_xu, 0.5, {}, 144, 3, 0, 0x875ea8bc8f17d250},
        Saved{2, "directed-exits", Method::gu_xu, 4, {}, 120, 1, 0, 0x79705fc08937066c},
        Saved{2, "directed-junctions", Method::gu_xu, 2, {}, 120, 3, 0, 0x0429a04e4b61b04c},
        Saved{2, "directed-centres", Method::gu_xu, 1, {}, 129, 1, 0, 0x9db6606516bf1bb4},
        Saved{2, "covers", Method::gu_xu, 2, 1, 150, 5, 0, 0x1d838dc0be4e1fde},
        Saved{2, "key-lines", Method::gu_xu, 0.004, 1, 110, 1, 1, 0x89378307cb7bc424},
        Saved{2, "additive", Method::additive, 0.01, {}, 64, 1, 0, 0x0eb85f3dc392301a},
        Saved{2, "thorup", Method::thorup, 0.01, {}, 50, 1, 0, 0x64d402c611c97dcd},
        Saved{3, "labels", Method::gu_xu, 0.5, {}, 144, 1, 0, 0x37ba34d12238fc56},
        Saved{3, "exits", Method::gu_xu, 4, {}, 300, 1, 0, 0xa2affadd9933ba03},
        Saved{3, "directed-exits", Method::gu_xu, 2, {}, 120, 1, 0, 0xa5d6b4f7610d2781},
        Saved{3, "dijkstra", Method::gu_xu, 0.004, 1, 110, 1, 2, 0x89378307cb7bc424},
        Saved{3, "thorup", Method::thorup, 0.01, {}, 50, 1, 0, 0x8f09e8eaadc14199}}) {
    INFO(saved.name << ", version " << saved.version);
    const Oracle oracle = Oracle::open(saved_file(saved.version, saved.name));
    const OracleInfo& info = oracle.info();
    CHECK(info.format_version == saved.version);
    CHECK((info.method == saved.method && info.epsilon == saved.epsilon && info.eta == saved.eta));
    CHECK(info.vertices == saved.vertices);
    CHECK(info.scales >= saved.scales);
    CHECK(info.key_portal_tables >= saved.tables);
    const std::string name = saved.name;
    CHECK((info.classes > 0) ==
          (saved.tables > 0 || name == "ladder" || name == "directed-centres"));
    CHECK(info.directed == name.starts_with("directed"));
    CHECK(info.sweeps == (name == "dijkstra" ? Sweeps::dijkstra : Sweeps::automatic));
    const AllPairs truth(oracle.graph());
    CHECK(info.components == truth.components());
    CHECK(truth.first_fault(oracle) == no_fault);
    CHECK(fingerprint_of_all_pairs(oracle) == saved.fingerprint);
    CHECK(oracle.roles(0).size() == saved.vertices);
  }
}

TEST_CASE("A saved file keeps its turns and its metres") {
  const Oracle oracle = Oracle::open(saved_file(3, "turns"));
  CHECK(verify(oracle).violations == 0);
  const Travel round_the_ban = oracle.travel(oracle.vertex(1), oracle.vertex(3));
  CHECK(round_the_ban.seconds == Approx(95.1).margin(0.05));
  CHECK(round_the_ban.metres == Approx(627.4).margin(0.05));
  CHECK(Router(oracle).route(oracle.vertex(1), oracle.vertex(3)).vertices.size() == 6);
}

TEST_CASE("A saved file keeps the kinds of its edges") {
  const Oracle oracle = Oracle::open(saved_file(3, "tunnel"));
  const Position above{10.003, 50.0002};
  CHECK(Snapper(oracle, {.to = SnapTo::street}).snap(above).vertex == oracle.vertex(2));
  CHECK(Snapper(oracle, {.to = SnapTo::street, .anywhere = true}).snap(above).vertex ==
        oracle.vertex(4));
}

}  // namespace
}  // namespace keyportal::testing
