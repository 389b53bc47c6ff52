// The records that an index section starts with, one for each layout.
#pragma once

#include <cstdint>

#include "core/src/index/records/centre_table.hpp"
#include "core/src/index/records/connections.hpp"
#include "core/src/index/records/covers.hpp"
#include "core/src/index/records/exit_labels.hpp"
#include "core/src/index/records/twigs.hpp"

namespace keyportal::index {

enum class Kind : std::uint32_t {
  /// These two are no longer written.
  labels = 1,
  key_portals = 2,
  connections = 3,
  /// These two came with format version 2.
  junction_labels = 4,
  covers = 5,
};

/// How every layout starts.
struct SectionStart {
  Kind kind = Kind::labels;
  /// Written as 0. Only old_formats/ reads it.
  std::int32_t retired = 0;
  std::uint64_t components = 0;
  std::uint64_t max_probes = 0;
};
static_assert(is_record<SectionStart, 24>);

struct KeyPortalCover;

/// Of the first three kinds, each of which uses some of its parts.
struct SectionHeader {
  SectionStart start;
  Array<LabelsHeader> labels;
  Array<ConnectionsHeader> connections;
  Array<KeyPortalCover> covers;
  CentreTableHeader centre_table;
};
static_assert(is_record<SectionHeader, 136>);

/// For a directed graph, the heads and rows of the labels and the entries of the twigs are there
/// twice: first with the distances from each vertex, and then with those to it.
struct JunctionLabelsHeader {
  SectionHeader plain;
  /// One for each scale, or none.
  Array<KeyLinesHeader> key_lines;
  TwigsHeader twigs;
  /// In place of the labels of `plain`.
  ExitLabelsHeader exit_labels;
};
static_assert(is_record<JunctionLabelsHeader, 384>);

struct CoversHeader {
  SectionStart start;
  /// From the lowest up.
  Array<CoverScaleRecord> scales;
  Array<ClusterRecord> clusters;
  /// For each vertex; empty with a single scale.
  Array<LandmarkDistances> landmarks;
};
static_assert(is_record<CoversHeader, 72>);

}  // namespace keyportal::index
