// The ways and nodes of an OpenStreetMap file that a traveller uses, on their way to a graph.
#pragma once

#include "core/src/graph/geometry.hpp"
#include "core/src/read/draft.hpp"
#include "core/src/read/formats/speeds.hpp"

namespace keyportal::read {

class StreetMap {
 public:
  explicit StreetMap(Draft& draft) : draft_(draft) {}

  /// All ways come before any node. Returns whether the way is taken; its stops then follow.
  bool add_way(const TagLookup& tag);
  /// A way may carry the positions of its nodes.
  void add_stop(std::int64_t node, const std::optional<Point>& position);
  void add_relation(const TagLookup& tag);

  [[nodiscard]] bool empty() const { return ways_.empty(); }
  [[nodiscard]] bool uses(std::int64_t node) const { return ids_.find(node).has_value(); }
  /// For a node that it uses.
  void add_node(std::int64_t id, const Point& position, const TagLookup& tag);
  [[nodiscard]] double share_located() const { return 1.0 * located_ / (nodes_.size() + 1); }

  /// Fills in the draft.
  void finish();

 private:
  struct Way {
    /// In `stops_`.
    std::size_t begin;
    std::size_t end;
    Passage passage;
    Pace pace;
    EdgeKind kind;
  };

  struct Node {
    double longitude = 0;
    double latitude = 0;
    bool located = false;
    bool barrier = false;
    bool used = false;
  };

  /// A stretch of a way between two nodes that the file has.
  struct Segment {
    std::array<std::uint32_t, 2> ends;
    std::size_t way;
  };

  void locate(std::uint32_t place, const Point& position);
  std::vector<Segment> segments();
  std::uint32_t end_at(std::uint32_t place);
  std::vector<std::uint32_t> number_vertices();
  void add_edges(std::span<const Segment> segments, std::span<const std::uint32_t> vertex_of);
  void add_notes() const;

  Draft& draft_;
  std::vector<Way> ways_;
  /// The nodes of all ways in turn, by their places in `ids_` and `nodes_`.
  std::vector<std::uint32_t> stops_;
  IdTable<std::int64_t> ids_;
  /// The copies of barriers follow the file's own.
  std::vector<Node> nodes_;
  std::size_t located_ = 0;
  std::uint64_t restrictions_ = 0;
};

}  // namespace keyportal::read
