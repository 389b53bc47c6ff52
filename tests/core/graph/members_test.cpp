// Programs take small public structs apart by structured bindings, which one more member breaks.
#include <keyportal/keyportal.hpp>

#include "tests/support/catch.hpp"

namespace keyportal::testing {
namespace {

struct AnyMember {
  template <class Member>
  operator Member() const {
    return {};
  }
};

template <class Struct, class... Members>
constexpr std::size_t members_of() {
  if constexpr (requires { Struct{Members()..., AnyMember()}; }) {
    return members_of<Struct, Members..., AnyMember>();
  } else {
    return sizeof...(Members);
  }
}

template <std::size_t count, class... Structs>
constexpr bool all_have = ((members_of<Structs>() == count) && ...);

TEST_CASE("Public values keep the members that they were released with") {
  CHECK(all_have<2, Curve, Match, NamedLocations, NearbyLimits, Neighbour, Pairs, Progress, Route,
                 Snap, SweepCounts, Travel, Turns, BenchResult>);
  CHECK(
      all_have<3, Coordinates, Edge, Landing, PointList, Position, StageReport, Trip, VertexRole>);
  CHECK(all_have<4, ScenarioQuery, Turn, Violation>);
  CHECK(all_have<5, Verification>);
  CHECK(all_have<7, Location>);
}

}  // namespace
}  // namespace keyportal::testing
