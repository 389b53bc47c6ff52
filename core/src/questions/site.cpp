#include "core/src/questions/site.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"

namespace keyportal {
namespace {

void check_location(const Graph& graph, const Location& location) {
  check_range(location.from, location.to, graph.vertex_count());
  if (!(location.share >= 0 && location.share <= 1) || length_fault(location.approach) != nullptr) {
    throw InputError(
        "", 0,
        fmt::format(
            "a location has a share from 0 to 1 and an approach of 0 or more, not {} and {}",
            location.share, location.approach));
  }
  const std::uint32_t u = location.from.index;
  const std::uint32_t v = location.to.index;
  const Courses& courses = GraphAccess::courses(graph);
  if (location.curve == Location::plain) {
    if (u != v && find_edge(graph, u, v) == nullptr && find_edge(graph, v, u) == nullptr)
      throw InputError("", 0, missing_edge(graph, u, v));
  } else if (location.curve >= courses.size() || courses[location.curve].low != std::min(u, v) ||
             courses[location.curve].high != std::max(u, v)) {
    throw InputError("", 0,
                     fmt::format("the graph has no curve {} between {} and {}", location.curve,
                                 graph.ids().name({u}), graph.ids().name({v})));
  }
}

}  // namespace

std::array<double, 2> street_lengths(const Graph& graph, std::uint32_t u, std::uint32_t v,
                                     std::uint32_t curve) {
  std::array<double, 2> lengths{};
  for (const std::size_t direction : {0, 1}) {
    const Edge* const edge = direction == 0 ? find_edge(graph, u, v) : find_edge(graph, v, u);
    lengths[direction] = u == v ? 0 : edge != nullptr ? edge->length : HUGE_VAL;
    if (curve != Location::plain)
      lengths[direction] +=
          GraphAccess::courses(graph)[curve].surplus[u > v ? 1 - direction : direction];
  }
  return lengths;
}

Site::Site(const Graph& graph, const Location& location, index::Direction direction)
    : location_(location) {
  if (!location.known()) return;
  check_location(graph, location);
  Location& at = location_;
  if (at.share == 0 || at.share == 1 || (at.from == at.to && at.curve == Location::plain)) {
    at.from = at.to = at.nearer_end();
    at.share = 0;
    at.curve = Location::plain;
    end_ = index::End::at(at.from.index);
    return;
  }
  shares_ = {at.share, 1 - at.share};
  if (at.from.index > at.to.index) {
    std::swap(at.from, at.to);
    std::swap(shares_[0], shares_[1]);
    at.share = shares_[0];
  }
  lengths_ = street_lengths(graph, at.from.index, at.to.index, at.curve);
  for (const std::size_t side : {0, 1}) {
    const double offset = shares_[side] * lengths_[side == 0 ? opposite(direction) : direction];
    if (!(offset < HUGE_VAL)) continue;
    end_.exits[end_.count] = (side == 0 ? at.from : at.to).index;
    end_.offsets[end_.count] = offset;
    exit_sides_[end_.count++] = side;
  }
}

std::vector<Site> sites_of(const Graph& graph, std::span<const Location> locations,
                           index::Direction direction) {
  std::vector<Site> sites;
  sites.reserve(locations.size());
  for (const Location& location : locations) sites.emplace_back(graph, location, direction);
  return sites;
}

}  // namespace keyportal
