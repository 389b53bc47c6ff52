// The most specific access tag decides, and without one the kind of highway does.
#include "core/src/read/formats/highways.hpp"

#include "core/src/read/table/address_columns.hpp"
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
  return is_one_of(kind, {"proposed", "planned", "construction", "abandoned", "disused", "razed",
                          "dismantled", "demolished", "removed", "no"});
}

/// From the least open to the most.
enum class Access : std::uint8_t {
  unstated,
  forbidden,
  /// It keeps a street open, and opens no footway to cars.
  limited,
  granted,
};

/// Of a list such as "agricultural;destination", the most open value holds.
Access access_of(std::string_view values) {
  Access most = Access::unstated;
  for (const std::string_view value : listed_values(values)) {
    if (is_one_of(value, {"no", "private", "agricultural", "forestry", "military", "emergency",
                          "restricted", "permit", "psv", "bus", "use_sidepath"})) {
      most = std::max(most, Access::forbidden);
    }
    if (is_one_of(value, {"delivery", "customers"})) most = std::max(most, Access::limited);
    if (is_one_of(value, {"yes", "designated", "permissive", "destination", "official"}))
      most = Access::granted;
  }
  return most;
}

/// The first key with a known value decides.
Access access_by(const TagLookup& tag, std::initializer_list<const char*> keys,
                 const char* suffix) {
  for (const char* key : keys) {
    const Access access = access_of(tag((std::string(key) + suffix).c_str()));
    if (access != Access::unstated) return access;
  }
  return Access::unstated;
}

/// By the keys that name the traveller.
Access own_access(const TagLookup& tag, Highways filter, const char* suffix = "") {
  if (filter == Highways::drive) return access_by(tag, {"motorcar", "motor_vehicle"}, suffix);
  return access_by(tag, {filter == Highways::bike ? "bicycle" : "foot"}, suffix);
}

/// By those, or else by the general ones.
Access any_access(const TagLookup& tag, Highways filter, const char* suffix = "") {
  if (const Access own = own_access(tag, filter, suffix); own != Access::unstated) return own;
  return filter == Highways::walk ? access_by(tag, {"access"}, suffix)
                                  : access_by(tag, {"vehicle", "access"}, suffix);
}

/// A ferry that names only lighter travellers takes no heavier ones.
bool ferry_takes(const TagLookup& tag, Highways filter) {
  if (filter == Highways::walk || own_access(tag, filter) == Access::limited ||
      access_of(tag("vehicle")) == Access::granted) {
    return true;
  }
  if (filter == Highways::bike) return tag("foot").empty() || tag("bicycle") == "dismount";
  return (tag("foot").empty() && tag("bicycle").empty()) || tag("hgv") == "yes";
}

bool is_open_by_default(const TagLookup& tag, Highways filter) {
  if (is_ferry(tag)) return ferry_takes(tag, filter);
  const std::string_view kind = tag("highway");
  if (filter == Highways::drive)
    return is_motorway(kind) || (is_street(kind) && tag("service") != "emergency_access");
  if (tag("motorroad") == "yes") return false;
  if (is_street(kind) || is_one_of(kind, {"track", "path", "cycleway"})) return true;
  return filter == Highways::walk && is_one_of(kind, {"footway", "pedestrian", "steps", "corridor",
                                                      "platform", "bridleway", "elevator"});
}

/// A general "access=yes" does not open a footway to cars; "motorcar=yes" does.
bool is_open(const TagLookup& tag, Highways filter) {
  if ((tag("highway").empty() && !is_ferry(tag)) || is_unbuilt(tag("highway"))) return false;
  if (filter == Highways::all) return true;
  if ((filter != Highways::walk && tag("area") == "yes") || tag("impassable") == "yes")
    return false;
  if (own_access(tag, filter) == Access::granted) return true;
  return any_access(tag, filter) != Access::forbidden && is_open_by_default(tag, filter);
}

/// A reversible road runs one way for hours, and then the other, so neither can be relied on.
Passage signposted(const TagLookup& tag, Highways filter) {
  std::string_view one_way = tag("oneway");
  if (filter == Highways::bike)
    one_way = first_tagged(tag, {"oneway:bicycle", "oneway:vehicle", "oneway"});
  if (filter == Highways::drive)
    one_way =
        first_tagged(tag, {"oneway:motorcar", "oneway:motor_vehicle", "oneway:vehicle", "oneway"});
  if (is_one_of(one_way, {"yes", "true", "1"})) return {true, false};
  if (is_one_of(one_way, {"-1", "reverse"})) return {false, true};
  if (one_way == "reversible" && filter != Highways::all) return {false, false};
  const bool implied =
      is_one_of(tag("junction"), {"roundabout", "circular"}) || tag("highway") == "motorway";
  return {true, !(one_way.empty() && implied)};
}

/// `against` is the value of a lane's own one-way tag that opposes the street's.
bool has_contraflow(const TagLookup& tag, std::string_view against) {
  if (!tag("oneway:bicycle").empty()) return false;
  for (const std::string lane : {"cycleway", "cycleway:left", "cycleway:right", "cycleway:both"}) {
    if (tag(lane.c_str()).starts_with("opposite") ||
        is_one_of(tag((lane + ":oneway").c_str()), {"no", against}))
      return true;
  }
  return false;
}

}  // namespace

std::string_view first_tagged(const TagLookup& tag, std::initializer_list<const char*> keys) {
  for (const char* key : keys) {
    if (const std::string_view value = tag(key); !value.empty()) return value;
  }
  return {};
}

std::vector<std::string_view> listed_values(std::string_view values) {
  std::vector<std::string_view> all;
  for (std::size_t start = 0, end = 0; start < values.size(); start = end + 1) {
    end = std::min(values.find(';', start), values.size());
    all.push_back(trim(values.substr(start, end - start)));
  }
  return all;
}

bool is_ferry(const TagLookup& tag) {
  return tag("highway").empty() && is_one_of(tag("route"), {"ferry", "shuttle_train"});
}

EdgeKind kind_of_way(const TagLookup& tag) {
  return rules_out_address(AddressColumn::tunnel, tag("tunnel")) || is_motorway(tag("highway")) ||
                 is_one_of(tag("route"), {"ferry", "shuttle_train"})
             ? EdgeKind::no_address
             : EdgeKind::ordinary;
}

Passage passage_along(const TagLookup& tag, Highways filter) {
  if (!is_open(tag, filter)) return {false, false};
  if (filter == Highways::walk) return {true, true};
  Passage passage = signposted(tag, filter);
  if (filter == Highways::all) return passage;
  if (filter == Highways::bike && has_contraflow(tag, passage[0] ? "-1" : "yes"))
    passage = {true, true};
  for (const std::size_t way : {0, 1}) {
    const char* const suffix = way == 0 ? ":forward" : ":backward";
    if (any_access(tag, filter, suffix) == Access::forbidden) passage[way] = false;
    if (filter == Highways::bike && own_access(tag, filter, suffix) == Access::granted)
      passage[way] = true;
  }
  return passage;
}

bool is_barrier(const TagLookup& tag, Highways filter) {
  const std::string_view kind = tag("barrier");
  if (filter == Highways::all || kind.empty() || kind == "no") return false;
  if (tag("locked") == "yes" && own_access(tag, filter) != Access::granted) return true;
  if (const Access access = any_access(tag, filter); access != Access::unstated)
    return access == Access::forbidden;
  if (is_one_of(kind, {"fence", "wall"})) return true;
  return filter == Highways::drive && tag("bollard") != "rising" &&
         is_one_of(kind, {"bollard", "block", "bus_trap", "chain", "cycle_barrier", "debris",
                          "full-height_turnstile", "jersey_barrier", "kissing_gate", "log",
                          "motorcycle_barrier", "planter", "stile", "sump_buster", "turnstile"});
}

}  // namespace keyportal::read
