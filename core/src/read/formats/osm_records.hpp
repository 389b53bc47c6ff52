// What one piece of an OpenStreetMap file says to a traveller, with all tags interpreted.
#pragma once

#include "core/src/read/formats/restrictions.hpp"
#include "core/src/read/formats/speeds.hpp"

namespace keyportal::read {

struct OsmRecords {
  /// One that the traveller cannot use, or that is deleted, has no passage and no stops.
  struct Way {
    std::int64_t id;
    std::uint64_t version;
    /// Among the stops.
    std::size_t begin;
    std::size_t end;
    Passage passage;
    Pace pace{};
    EdgeKind kind = EdgeKind::ordinary;
    /// Only where turns are read.
    Passage local{};
  };

  /// Most are those of buildings, so it is small.
  struct Node {
    std::int64_t id;
    /// In units of 1e-7 degrees.
    std::array<std::int32_t, 2> position;
    std::uint32_t version;
    /// As from delay_at, in whole seconds.
    std::array<std::uint8_t, 2> delay;
    bool located : 1;
    bool deleted : 1;
    bool has_tags : 1;
    bool barrier : 1;
  };
  static constexpr double units_a_degree = 1e7;

  OsmRecords() = default;
  OsmRecords(const OsmPiece& piece, const ReadOptions& options);

  std::vector<Way> ways;
  std::vector<OsmStop> stops;
  std::vector<Node> nodes;
  /// The ids and lines of nodes that are not on the globe.
  std::vector<std::pair<std::int64_t, std::uint64_t>> misplaced;
  std::vector<Restriction> restrictions;

 private:
  void add_way(const OsmObject& way, const ReadOptions& options);
  void add_node(const OsmObject& node, const ReadOptions& options);
};

}  // namespace keyportal::read
