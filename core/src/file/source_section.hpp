// The part of a file that an oracle can be built again from: graph, ids, coordinates and recipe.
// Its layout is given in docs/file-format.md. A later format version only adds to its end.
#pragma once

#include <cstddef>
#include <keyportal/graph.hpp>
#include <span>
#include <vector>

#include "core/src/file/image_writer.hpp"

namespace keyportal::file {

struct Source {
  Graph graph;
  Recipe recipe;
};

std::vector<std::byte> encode_source(const Source& source);
/// Throws OracleFileError. Allocates no more than a constant times the size of `bytes`.
Source decode_source(std::span<const std::byte> bytes);

}  // namespace keyportal::file
