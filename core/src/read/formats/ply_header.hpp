// The header of a PLY file, which declares the layout of the rest.
#pragma once

#include <bit>
#include <optional>
#include <string>
#include <vector>

#include "core/src/read/draft.hpp"

namespace keyportal::read {

/// Reads one binary value of a property's type.
using PlyScalar = double (*)(Input&, std::endian);

struct PlyProperty {
  std::string name;
  PlyScalar value = nullptr;
  /// Null unless the property is a list.
  PlyScalar list_size = nullptr;
};

struct PlyElement {
  std::string name;
  std::uint64_t count = 0;
  std::vector<PlyProperty> properties{};
};

/// Names are in lower case.
struct PlyHeader {
  /// Empty for text.
  std::optional<std::endian> byte_order;
  std::vector<PlyElement> elements;
};

PlyHeader read_ply_header(Draft& draft);

}  // namespace keyportal::read
