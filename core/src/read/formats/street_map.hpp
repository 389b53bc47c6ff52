// The ways and nodes of an OpenStreetMap file that a traveller uses, on their way to a graph.
#pragma once

#include <map>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/draft.hpp"
#include "core/src/read/formats/osm_objects.hpp"
#include "core/src/read/formats/speeds.hpp"
#include "core/src/read/formats/street_turns.hpp"

namespace keyportal::read {

class StreetMap {
 public:
  explicit StreetMap(Draft& draft) : draft_(draft), restrictions_(draft.options.highways) {}

  /// All ways come before any node, and only the nodes that it `uses` come at all.
  void add(const OsmObject& object);
  /// After the last way. One stands twice in merged extracts, and in a history.
  void drop_outdated_ways();

  [[nodiscard]] bool empty() const { return ways_.empty(); }
  [[nodiscard]] bool uses(std::int64_t node) const { return ids_.find(node).has_value(); }
  [[nodiscard]] double share_located() const { return 1.0 * located_ / (nodes_.size() + 1); }

  /// Fills in the draft.
  void finish();

 private:
  struct Way {
    std::int64_t id;
    /// In `stops_`.
    std::size_t begin;
    std::size_t end;
    Passage passage;
    Pace pace;
    EdgeKind kind;
    /// Only where turns are read.
    Passage local;
  };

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
    std::uint64_t version = 0;
    bool located = false;
    bool barrier = false;
    bool used = false;
  };

  /// A stretch of a way between two nodes that the file has.
  struct Segment {
    std::array<std::uint32_t, 2> ends;
    std::size_t way;
  };

  void add_way(const OsmObject& way);
  void add_node(const OsmObject& node);
  bool replaces(const WayState& last, const WayState& earlier);
  void locate(Node& node, const std::optional<Point>& position);
  std::vector<Segment> segments();
  std::uint32_t end_at(std::uint32_t place, std::uint32_t neighbour);
  std::vector<std::uint32_t> number_vertices();
  void add_edges(std::span<const Segment> segments, std::span<const std::uint32_t> vertex_of);
  void add_signs(std::span<const Segment> segments, std::span<const std::uint32_t> vertex_of);
  [[nodiscard]] RestrictedPaths restricted_paths() const;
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
  Restrictions restrictions_;
  /// As delay_at gives them, for the places of the few nodes that have any.
  std::map<std::uint32_t, std::array<double, 2>> delays_;
  StreetSigns signs_;
};

}  // namespace keyportal::read
