// The pairs of a batch that the table of centres has left to the labels.
#pragma once

#include <cstdint>
#include <keyportal/ids.hpp>
#include <span>

#include "core/src/index/records/centre_table.hpp"

namespace keyportal::index {

struct OpenPair {
  std::uint32_t pair;
  ScaleRange likely;
};

/// Asks for out[i] = distance(sources[i], targets[i]), for each pair i in `open`.
struct Batch {
  const Vertex* sources;
  const Vertex* targets;
  double* out;
  std::span<const OpenPair> open;
};

}  // namespace keyportal::index
