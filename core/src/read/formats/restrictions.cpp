#include "core/src/read/formats/restrictions.hpp"

#include <algorithm>

#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

using Members = std::vector<OsmObject::Member>;
using Ways = std::vector<MemberWay>;

/// Mappers have written the hours into keys of their own, too.
bool names_hours(const TagLookup& tag) {
  return !first_tagged(tag, {"hour_on", "day_on", "date_on", "time"}).empty();
}

bool binds_nobody(const TagLookup& tag) {
  for (const std::string mode :
       {"", ":motorcar", ":motor_vehicle", ":vehicle", ":bicycle", ":foot", ":hgv", ":bus", ":psv",
        ":taxi", ":motorcycle", ":moped", ":agricultural", ":caravan", ":hazmat"}) {
    const std::string key = "restriction" + mode;
    if (!first_tagged(tag, {key, key + ":conditional"}).empty()) return false;
  }
  return true;
}

/// The nodes of a way from which one may step to `via`, or to which one may step from it.
NodePath neighbours_along(const MemberWay& way, std::int64_t via, bool arriving) {
  NodePath found;
  for (std::size_t i = 0; i < way.nodes.size(); ++i) {
    if (way.nodes[i] != via) continue;
    if (i > 0 && way.passage[arriving ? 0 : 1]) found.push_back(way.nodes[i - 1]);
    if (i + 1 < way.nodes.size() && way.passage[arriving ? 1 : 0])
      found.push_back(way.nodes[i + 1]);
  }
  std::erase(found, via);
  return found;
}

/// The ways end to end from `start`, in whatever order they come; empty if they do not fit so.
NodePath chained(Ways ways, std::int64_t start) {
  NodePath path{start};
  while (!ways.empty()) {
    const auto next = std::ranges::find_if(ways, [&](const MemberWay& way) {
      return way.nodes.front() == path.back() || way.nodes.back() == path.back();
    });
    if (next == ways.end() || next->nodes.front() == next->nodes.back()) return {};
    if (next->nodes.front() != path.back()) std::ranges::reverse(next->nodes);
    path.insert(path.end(), next->nodes.begin() + 1, next->nodes.end());
    ways.erase(next);
  }
  path.erase(std::unique(path.begin(), path.end()), path.end());
  return path;
}

/// The members of one restriction.
class Manoeuvre {
 public:
  Manoeuvre(const Members& members, const FindWay& find_way) {
    for (const OsmObject::Member& member : members) {
      Ways* const ways = member.role == "from"  ? &from_
                         : member.role == "to"  ? &to_
                         : member.role == "via" ? &via_ways_
                                                : nullptr;
      if (ways == nullptr) continue;
      if (member.type == OsmObject::Type::way) {
        std::optional<MemberWay> way = find_way(member.id);
        lacks_a_way_ = lacks_a_way_ || !way;
        ways->push_back(std::move(way).value_or(MemberWay{{0}, {}}));
      } else if (member.type == OsmObject::Type::node && ways == &via_ways_) {
        via_nodes_.push_back(member.id);
      }
    }
  }

  /// Only "no_entry" comes from several ways, and only "no_exit" leads to several.
  [[nodiscard]] bool has_its_members(std::string_view value) const {
    return (from_.size() == 1 || (!from_.empty() && value == "no_entry")) &&
           (to_.size() == 1 || (!to_.empty() && value == "no_exit")) &&
           (via_ways_.empty() ? via_nodes_.size() == 1 : via_nodes_.empty());
  }
  [[nodiscard]] bool lacks_a_way() const { return lacks_a_way_; }

  /// Empty where the members do not meet, or could mean several paths.
  [[nodiscard]] std::vector<NodePath> paths(std::string_view value) const {
    std::vector<NodePath> all;
    for (const MemberWay& from : from_) {
      for (const MemberWay& to : to_) {
        std::vector<NodePath> found = paths_between(from, to);
        // Turning round on one way is the same from either side.
        const bool on_the_spot =
            value == "no_u_turn" && via_ways_.empty() && from.nodes == to.nodes;
        if (on_the_spot)
          std::erase_if(found, [](const NodePath& path) { return path[0] != path[2]; });
        if (found.size() == 1 || on_the_spot) all.insert(all.end(), found.begin(), found.end());
      }
    }
    return all;
  }

 private:
  [[nodiscard]] std::vector<NodePath> paths_between(const MemberWay& from,
                                                    const MemberWay& to) const {
    std::vector<NodePath> middles{via_nodes_};
    if (!via_ways_.empty()) {
      middles = {chained(via_ways_, from.nodes.front())};
      if (from.nodes.back() != from.nodes.front())
        middles.push_back(chained(via_ways_, from.nodes.back()));
    }
    std::vector<NodePath> found;
    for (const NodePath& middle : middles) {
      if (middle.empty()) continue;
      for (const std::int64_t before : neighbours_along(from, middle.front(), true)) {
        for (const std::int64_t after : neighbours_along(to, middle.back(), false)) {
          NodePath& path = found.emplace_back(1, before);
          path.insert(path.end(), middle.begin(), middle.end());
          path.push_back(after);
        }
      }
    }
    return found;
  }

  Ways from_;
  Ways to_;
  Ways via_ways_;
  NodePath via_nodes_;
  bool lacks_a_way_ = false;
};

}  // namespace

/// The traveller's own keys come first. A walker is bound by no others.
Restriction read_restriction(const OsmObject& relation, Highways filter) {
  Restriction result{relation.id, relation.version};
  const TagLookup& tag = relation.tag;
  const std::string_view type = tag("type");
  if (relation.deleted || !type.starts_with("restriction")) return result;
  std::vector<std::string> keys;
  bool is_of_own_type = false;
  for (const std::string_view mode : keys_of(filter)) {
    if (std::ranges::count(listed_values(tag("except")), mode) > 0) return result;
    keys.push_back("restriction:" + std::string(mode));
    is_of_own_type = is_of_own_type || type == keys.back();
  }
  if (is_of_own_type || (type == "restriction" && filter != Highways::walk))
    keys.emplace_back("restriction");
  for (auto key = keys.begin(); key != keys.end() && result.value.empty(); ++key) {
    result.depends_on_time |= !tag(*key + ":conditional").empty();
    result.value = trim(tag(*key));
  }
  if (keys.back() == "restriction" && binds_nobody(tag)) result.value = "missing";
  // These forbid no turn.
  if (is_one_of(result.value, {"none", "give_way", "stop"}) || result.value.ends_with("_on_red"))
    result.value.clear();
  if (result.value.empty() && !result.depends_on_time) return result;
  result.depends_on_time |= names_hours(tag);
  result.members = relation.members();
  return result;
}

void keep_binding(std::vector<Restriction>& restrictions) {
  std::ranges::stable_sort(restrictions, {},
                           [](const Restriction& of) { return std::pair(of.id, of.version); });
  for (std::size_t i = 1; i < restrictions.size(); ++i) {
    if (restrictions[i].id != 0 && restrictions[i].id == restrictions[i - 1].id)
      restrictions[i - 1].members.reset();
  }
  std::erase_if(restrictions, [](const Restriction& one) { return !one.members; });
}

RestrictedPaths restricted_paths(std::span<const Restriction> binding, const FindWay& find_way) {
  RestrictedPaths result;
  for (const Restriction& relation : binding) {
    if (relation.value.empty()) {
      ++result.holding_at_times;
      continue;
    }
    const bool bans = relation.value.starts_with("no_");
    const Manoeuvre manoeuvre(relation.members.value(), find_way);
    const bool is_whole =
        (bans || relation.value.starts_with("only_")) && manoeuvre.has_its_members(relation.value);
    const std::vector<NodePath> paths =
        is_whole ? manoeuvre.paths(relation.value) : std::vector<NodePath>();
    if (paths.empty()) {
      ++(is_whole && manoeuvre.lacks_a_way() ? result.on_other_ways : result.broken);
      continue;
    }
    ++result.obeyed;
    result.lifted_at_times += relation.depends_on_time ? 1 : 0;
    std::vector<NodePath>& list = bans ? result.banned : result.mandatory;
    list.insert(list.end(), paths.begin(), paths.end());
  }
  return result;
}

}  // namespace keyportal::read
