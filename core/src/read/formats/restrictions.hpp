// The turn restrictions of an OpenStreetMap file, as paths of nodes.
#pragma once

#include "core/src/read/formats/osm_objects.hpp"

namespace keyportal::read {

/// Ids in turn, with one before the restriction's `via` and one after it.
using NodePath = std::vector<std::int64_t>;

struct RestrictedPaths {
  std::vector<NodePath> banned;
  /// Whoever takes the first step of one must follow it, or another with the same step.
  std::vector<NodePath> mandatory;
  /// How many restrictions gave these, and how many others there were.
  std::uint64_t obeyed = 0;
  std::uint64_t broken = 0;
  std::uint64_t on_other_ways = 0;
  /// Those that hold only at times are not obeyed. Those that are lifted at times always are.
  std::uint64_t holding_at_times = 0;
  std::uint64_t lifted_at_times = 0;
};

/// Any relation, as the traveller sees it.
struct Restriction {
  std::int64_t id = 0;
  std::uint64_t version = 0;
  /// Such as "no_left_turn"; empty where it does not always hold.
  std::string value{};
  bool depends_on_time = false;
  /// None where it does not bind the traveller.
  std::optional<std::vector<OsmObject::Member>> members{};
};

Restriction read_restriction(const OsmObject& relation, Highways filter);

/// Leaves those that bind the traveller. Of two with one id, the newer or else the later holds.
void keep_binding(std::vector<Restriction>& restrictions);

/// A way that the traveller uses.
struct MemberWay {
  NodePath nodes;
  Passage passage;
};
/// Empty for any other.
using FindWay = std::function<std::optional<MemberWay>(std::int64_t id)>;

RestrictedPaths restricted_paths(std::span<const Restriction> binding, const FindWay& find_way);

}  // namespace keyportal::read
