// The part of a file that an oracle can be built again from: graph, ids, coordinates and recipe.
// Its layout is given in docs/file-format.md. A later format version only adds to its end.
#pragma once

#include <cstddef>
#include <keyportal/oracle.hpp>
#include <span>

#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// The options that decide an oracle's bytes.
struct Recipe {
  Method method = Method::gu_xu;
  double epsilon = 0;
  std::optional<unsigned> eta{};
  Sweeps sweeps = Sweeps::automatic;
  bool keep_metres = false;
};

namespace file {

struct Source {
  Graph graph;
  Recipe recipe;

  /// Whether its index is that of another graph, as in layer.hpp.
  [[nodiscard]] bool is_layered() const { return graph.has_turns() || recipe.keep_metres; }
};

/// `earlier` saves time, if it is given: a section of the current format version, whose graph
/// differs only in its lengths.
Buffer<std::byte> encode_source(const Source& source, Loops& loops,
                                std::span<const std::byte> earlier = {});
/// Throws OracleFileError. Allocates no more than a constant times the size of `bytes`.
Source decode_source(std::span<const std::byte> bytes, std::uint32_t version, Loops& loops);

}  // namespace file
}  // namespace keyportal
