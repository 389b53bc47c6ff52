// The record that an index section starts with.
#pragma once

#include <cstdint>

#include "core/src/index/records/centre_table.hpp"
#include "core/src/index/records/connections.hpp"
#include "core/src/index/records/covers.hpp"

namespace keyportal::index {

enum class Kind : std::uint32_t { labels = 1, clusters = 2, connections = 3 };

struct SectionHeader {
  Kind kind = Kind::labels;
  /// With several covers, the lowest serves distances below 2 to this power.
  std::int32_t first_octave = 0;
  std::uint64_t components = 0;
  std::uint64_t max_probes = 0;
  Array<LabelsHeader> labels;
  Array<ConnectionsHeader> connections;
  Array<CoverRecord> covers;
  CentreTableHeader centre_table;
};
static_assert(is_record<SectionHeader, 136>);

}  // namespace keyportal::index
