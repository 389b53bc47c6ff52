#include "core/src/questions/site.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <memory>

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

/// The exits of all sites, and where those of each site start.
struct ExitList {
  std::vector<Vertex> vertices;
  std::vector<std::size_t> first;
  bool plain = true;

  explicit ExitList(std::span<const Site> sites) {
    for (const Site& site : sites) {
      first.push_back(vertices.size());
      for (std::uint32_t i = 0; i < site.end().count; ++i)
        vertices.push_back({site.end().exits[i]});
      plain = plain && site.is_plain_vertex();
    }
  }
};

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
    exit_shares_[end_.count++] = side;
  }
}

std::vector<Site> sites_of(const Graph& graph, std::span<const Location> locations,
                           index::Direction direction) {
  std::vector<Site> sites;
  sites.reserve(locations.size());
  for (const Location& location : locations) sites.emplace_back(graph, location, direction);
  return sites;
}

void site_distances(const Oracle& oracle, std::span<const Site> sources,
                    std::span<const Site> targets, std::span<double> out) {
  std::vector<Vertex> from;
  std::vector<Vertex> to;
  for (std::size_t i = 0; i < out.size(); ++i) {
    for_exit_pairs(sources[i].end(), targets[i].end(),
                   [&](std::uint32_t exit, std::uint32_t entry) {
                     from.push_back({sources[i].end().exits[exit]});
                     to.push_back({targets[i].end().exits[entry]});
                   });
  }
  std::vector<double> between(from.size());
  oracle.distances(from, to, between);
  const double* next = between.data();
  for (std::size_t i = 0; i < out.size(); ++i)
    out[i] =
        sources[i].distance(targets[i], [&](auto /*exit*/, auto /*entry*/) { return *next++; });
}

void location_distances(const Oracle& oracle, std::span<const Location> sources,
                        std::span<const Location> targets, std::span<double> out) {
  check_pair_counts(sources.size(), targets.size(), out.size());
  constexpr std::size_t at_once = 1024;
  for (std::size_t first = 0; first < out.size(); first += at_once) {
    const std::size_t count = std::min(at_once, out.size() - first);
    site_distances(oracle, sites_of(oracle.graph(), sources.subspan(first, count), index::forward),
                   sites_of(oracle.graph(), targets.subspan(first, count), index::backward),
                   out.subspan(first, count));
  }
}

void vertex_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, double* out, std::size_t stride) {
  if (sources.empty() || targets.empty()) return;
  const OracleAccess::State& state = OracleAccess::state(oracle);
  check_range(highest_of(sources), highest_of(targets), state.vertex_count);
  state.index->matrix({sources, targets, out, stride});
}

bool has_symmetric_answers(const Oracle& oracle) {
  return OracleAccess::state(oracle).index->is_symmetric();
}

void site_matrix(const Oracle& oracle, std::span<const Site> sources, std::span<const Site> targets,
                 double* out, std::size_t stride) {
  const ExitList exits(sources);
  const ExitList entries(targets);
  if (exits.plain && entries.plain)
    return vertex_matrix(oracle, exits.vertices, entries.vertices, out, stride);
  const std::size_t width = entries.vertices.size();
  const auto between = std::make_unique_for_overwrite<double[]>(exits.vertices.size() * width);
  vertex_matrix(oracle, exits.vertices, entries.vertices, between.get(), width);
  for (std::size_t row = 0; row < sources.size(); ++row) {
    for (std::size_t column = 0; column < targets.size(); ++column) {
      const std::size_t corner = exits.first[row] * width + entries.first[column];
      out[row * stride + column] = sources[row].distance(
          targets[column],
          [&](std::size_t i, std::size_t j) { return between[corner + i * width + j]; });
    }
  }
}

}  // namespace keyportal
