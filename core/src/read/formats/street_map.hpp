// The ways and nodes of an OpenStreetMap file that a traveller uses, on their way to a graph.
#pragma once

#include <map>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/draft.hpp"
#include "core/src/read/formats/osm_records.hpp"
#include "core/src/read/formats/street_turns.hpp"

namespace keyportal::read {

class StreetMap {
 public:
  explicit StreetMap(Draft& draft) : draft_(draft) {}

  /// With the restrictions. All ways come before any node.
  void add_ways(const OsmRecords& records);
  /// Only those that it `uses`.
  void add_nodes(const OsmRecords& records);
  /// After the last way. One stands twice in merged extracts, and in a history.
  void drop_outdated_ways();

  [[nodiscard]] bool empty() const { return ways_.empty(); }
  [[nodiscard]] bool uses(std::int64_t node) const { return ids_.find(node).has_value(); }

  /// Fills in the draft.
  void finish();

 private:
  /// Its stops are in `stops_`.
  using Way = OsmRecords::Way;

  /// What the file says of a way once, whether or not it is taken.
  struct WayState {
    std::int64_t id;
    std::uint64_t version;
    /// In `ways_`.
    std::optional<std::uint32_t> taken;
  };

  struct Node {
    double longitude = 0;
    double latitude = 0;
    std::uint32_t version = 0;
    std::array<std::uint8_t, 2> delay{};
    bool located = false;
    bool barrier = false;
    bool used = false;
  };

  /// A stretch of a way between two nodes that the file has.
  struct Segment {
    std::array<std::uint32_t, 2> ends;
    std::size_t way;
  };

  bool replaces(const WayState& last, const WayState& earlier);
  void locate(Node& node, const std::optional<Point>& position);
  std::vector<Segment> segments();
  std::uint32_t end_at(std::uint32_t place, std::uint32_t neighbour);
  std::vector<std::uint32_t> number_vertices();
  void add_edges(std::span<const Segment> segments, std::span<const std::uint32_t> vertex_of);
  void add_signs(std::span<const Segment> segments, std::span<const std::uint32_t> vertex_of);
  [[nodiscard]] RestrictedPaths paths_of_restrictions() const;
  void add_notes() const;

  Draft& draft_;
  std::vector<Way> ways_;
  std::vector<WayState> way_states_;
  /// The nodes of all ways in turn, by their places in `ids_` and `nodes_`.
  std::vector<std::uint32_t> stops_;
  IdTable<std::int64_t> ids_;
  /// The copies of barriers follow the file's own.
  std::vector<Node> nodes_;
  /// The node that stands for a barrier, as seen from one of its neighbours.
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> sides_;
  std::size_t located_ = 0;
  std::uint64_t disputed_ways_ = 0;
  std::vector<Restriction> restrictions_;
  StreetSigns signs_;
};

}  // namespace keyportal::read
