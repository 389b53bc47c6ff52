#include "core/src/questions/site_answers.hpp"

#include <memory>

#include "core/src/graph/geometry.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/questions/exit_list.hpp"

namespace keyportal {
namespace {

/// Some sources and targets, with their exits.
struct Sides {
  Sides(const Oracle& oracle, std::span<const Site> from, std::span<const Site> to)
      : sources(from),
        targets(to),
        exits(oracle, from, index::forward),
        entries(oracle, to, index::backward) {}

  /// `packed` is the least, over their exits, of a distance and the sum of two offsets.
  [[nodiscard]] Travel answer(std::size_t source, std::size_t target, double packed) const {
    if (!sources[source].location().known() || !targets[target].location().known())
      return {NAN, NAN};
    const Travel travel =
        exits.code().unpack(std::min(exits.direct(source, targets[target]), packed));
    const double walked = sources[source].approaches(targets[target]);
    return {travel.seconds + walked, travel.metres + walked * walking_speed};
  }

  std::span<const Site> sources;
  std::span<const Site> targets;
  ExitList exits;
  ExitList entries;
};

/// Calls take(i, travel) for each pair. Its metres mean nothing unless the oracle keeps them.
template <class Take>
void answer_pairs(const Oracle& oracle, std::span<const Location> sources,
                  std::span<const Location> targets, const Take& take) {
  constexpr std::size_t at_once = 1024;
  const layer::Layer* const layer = OracleAccess::state(oracle).layer;
  for (std::size_t first = 0; first < sources.size(); first += at_once) {
    const std::size_t count = std::min(at_once, sources.size() - first);
    const std::array sites{
        sites_of(oracle.graph(), sources.subspan(first, count), index::forward),
        sites_of(oracle.graph(), targets.subspan(first, count), index::backward)};
    const Sides sides(oracle, sites[0], sites[1]);
    std::vector<Vertex> from;
    std::vector<Vertex> to;
    std::vector<double> offsets;
    std::vector<std::size_t> past;
    for (std::size_t pair = 0; pair < count; ++pair) {
      for (std::size_t i = sides.exits.first(pair); i < sides.exits.first(pair + 1); ++i) {
        for (std::size_t j = sides.entries.first(pair); j < sides.entries.first(pair + 1); ++j) {
          from.push_back(sides.exits.ends()[i]);
          to.push_back(sides.entries.ends()[j]);
          offsets.push_back(sides.exits.offset(i) + sides.entries.offset(j));
        }
      }
      past.push_back(from.size());
    }
    std::vector<double> between(from.size());
    if (layer != nullptr) {
      layer->packed_distances(from, to, between);
    } else {
      oracle.distances(from, to, between);
    }
    for (std::size_t pair = 0, next = 0; pair < count; ++pair) {
      double least = HUGE_VAL;
      for (; next < past[pair]; ++next) least = std::min(least, between[next] + offsets[next]);
      take(first + pair, sides.answer(pair, pair, least));
    }
  }
}

}  // namespace

void location_distances(const Oracle& oracle, std::span<const Location> sources,
                        std::span<const Location> targets, std::span<double> out) {
  check_pair_counts(sources.size(), targets.size(), out.size());
  answer_pairs(oracle, sources, targets,
               [&](std::size_t i, const Travel& travel) { out[i] = travel.seconds; });
}

void location_travels(const Oracle& oracle, std::span<const Location> sources,
                      std::span<const Location> targets, std::span<Travel> out) {
  check_keeps_metres(oracle);
  check_pair_counts(sources.size(), targets.size(), out.size());
  answer_pairs(oracle, sources, targets,
               [&](std::size_t i, const Travel& travel) { out[i] = travel; });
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
                 const MatrixRows& out) {
  const Sides sides(oracle, sources, targets);
  const std::span<const Vertex> from = sides.exits.ends();
  const std::span<const Vertex> to = sides.entries.ends();
  if (out.metres == nullptr && std::ranges::all_of(sources, &Site::is_plain_vertex) &&
      std::ranges::all_of(targets, &Site::is_plain_vertex))
    return vertex_matrix(oracle, from, to, out.distances, out.stride);
  const auto between = std::make_unique_for_overwrite<double[]>(from.size() * to.size());
  if (const layer::Layer* const layer = OracleAccess::state(oracle).layer; layer == nullptr) {
    vertex_matrix(oracle, from, to, between.get(), to.size());
  } else if (!from.empty() && !to.empty()) {
    layer->packed_matrix({from, to, between.get(), to.size()});
  }
  std::vector<double> to_entry(to.size());
  for (std::size_t row = 0; row < sources.size(); ++row) {
    std::ranges::fill(to_entry, HUGE_VAL);
    for (std::size_t i = sides.exits.first(row); i < sides.exits.first(row + 1); ++i) {
      const double offset = sides.exits.offset(i);
      for (std::size_t j = 0; j < to.size(); ++j)
        to_entry[j] =
            std::min(to_entry[j], between[i * to.size() + j] + (offset + sides.entries.offset(j)));
    }
    for (std::size_t column = 0, j = 0; column < targets.size(); ++column) {
      double least = HUGE_VAL;
      for (; j < sides.entries.first(column + 1); ++j) least = std::min(least, to_entry[j]);
      const Travel travel = sides.answer(row, column, least);
      if (out.distances != nullptr) out.distances[row * out.stride + column] = travel.seconds;
      if (out.metres != nullptr) out.metres[row * out.stride + column] = travel.metres;
    }
  }
}

}  // namespace keyportal
