// The most specific access tag decides, and without one the kind of highway does.
#include "core/src/read/formats/highways.hpp"

#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

bool is_motorway(std::string_view kind) { return is_one_of(kind, {"motorway", "motorway_link"}); }

bool is_street(std::string_view kind) {
  return is_one_of(kind, {"trunk", "trunk_link", "primary", "primary_link", "secondary",
                          "secondary_link", "tertiary", "tertiary_link", "unclassified",
                          "residential", "living_street", "service", "road"});
}

bool is_unbuilt(std::string_view kind) {
  return is_one_of(kind,
                   {"proposed", "planned", "construction", "abandoned", "disused", "razed", "no"});
}

bool is_open_by_default(const TagLookup& tag, Highways filter) {
  const std::string_view kind = tag("highway");
  if (filter == Highways::drive) return is_motorway(kind) || is_street(kind);
  if (tag("motorroad") == "yes") return false;
  if (is_street(kind) || is_one_of(kind, {"track", "path", "cycleway"})) return true;
  return filter == Highways::walk && is_one_of(kind, {"footway", "pedestrian", "steps", "corridor",
                                                      "platform", "bridleway", "elevator"});
}

std::string_view first_tagged(const TagLookup& tag, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (const std::string_view value = tag(key); !value.empty()) return value;
  }
  return {};
}

bool forbids(std::string_view access) {
  return is_one_of(access, {"no", "private", "agricultural", "forestry", "military", "emergency",
                            "use_sidepath"});
}

/// A general "access=yes" does not open a footway to cars; "motorcar=yes" does.
bool is_open(const TagLookup& tag, Highways filter) {
  if (filter == Highways::all) return true;
  if (is_unbuilt(tag("highway")) || (filter != Highways::walk && tag("area") == "yes"))
    return false;
  const std::string_view own = filter == Highways::drive
                                   ? first_tagged(tag, {"motorcar", "motor_vehicle"})
                                   : tag(filter == Highways::bike ? "bicycle" : "foot");
  if (forbids(own)) return false;
  if (is_one_of(own, {"yes", "designated", "permissive", "destination"})) return true;
  const std::string_view general =
      filter == Highways::walk ? tag("access") : first_tagged(tag, {"vehicle", "access"});
  return !forbids(general) && is_open_by_default(tag, filter);
}

Passage direction(const TagLookup& tag, Highways filter) {
  if (filter == Highways::walk) return Passage::both_ways;
  const std::string_view one_way =
      filter == Highways::bike ? first_tagged(tag, {"oneway:bicycle", "oneway"}) : tag("oneway");
  if (is_one_of(one_way, {"yes", "true", "1"})) return Passage::forwards;
  if (is_one_of(one_way, {"-1", "reverse"})) return Passage::backwards;
  const bool implied = tag("junction") == "roundabout" || tag("highway") == "motorway";
  return one_way.empty() && implied ? Passage::forwards : Passage::both_ways;
}

}  // namespace

Passage passage_along(const TagLookup& tag, Highways filter) {
  if (tag("highway").empty() || !is_open(tag, filter)) return Passage::none;
  return direction(tag, filter);
}

}  // namespace keyportal::read
