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

/// Those that a car fits through.
bool is_gate(std::string_view kind) {
  return is_one_of(kind, {"gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam",
                          "bump_gate", "hampshire_gate"});
}

bool is_unbuilt(std::string_view kind) {
  return is_one_of(kind, {"proposed", "planned", "construction", "abandoned", "disused", "razed",
                          "dismantled", "demolished", "removed", "no"});
}

/// From the least open to the most.
enum class Access : std::uint8_t {
  unstated,
  forbidden,
  /// For some of those who start or end there. It opens no footway to cars.
  limited,
  destination,
  granted,
};

/// Of a list such as "agricultural;destination", the most open value holds.
Access access_of(std::string_view values, Highways filter = Highways::all) {
  Access most = Access::unstated;
  for (const std::string_view value : listed_values(values)) {
    if (is_one_of(value, {"no", "private", "agricultural", "forestry", "military", "emergency",
                          "emergency_vehicle", "restricted", "permit", "psv", "bus", "minibus",
                          "taxi", "share_taxi", "use_sidepath"}) ||
        (value == "foot" && filter != Highways::walk)) {
      most = std::max(most, Access::forbidden);
    }
    if (is_one_of(value, {"delivery", "customers", "residents"}))
      most = std::max(most, Access::limited);
    if (value == "destination") most = std::max(most, Access::destination);
    if (is_one_of(value, {"yes", "designated", "permissive", "official"})) most = Access::granted;
  }
  return most;
}

/// What the tags say of a traveller in one direction.
struct Permission {
  Access access = Access::unstated;
  /// That of the key which decides; empty for "access".
  std::string_view key{};

  /// A general "access=yes" does not open a footway to cars; "motorcar=yes" does.
  [[nodiscard]] bool opens_any_class() const {
    return !key.empty() && access >= (key == "vehicle" ? Access::granted : Access::destination);
  }
};

/// The most specific key with a known value decides, and each key's `suffix` before the key itself.
Permission permission_of(const TagLookup& tag, Highways filter, const char* suffix = nullptr) {
  const auto value_of = [&](const char* key) {
    const std::string_view directed = suffix != nullptr ? tag(std::string(key) + suffix) : "";
    return access_of(directed, filter) != Access::unstated ? directed : tag(key);
  };
  for (const char* key : keys_of(filter)) {
    if (const Access access = access_of(value_of(key), filter); access != Access::unstated)
      return {access, key};
  }
  // For all traffic it means official vehicles, and for one kind that the way is meant for it.
  const std::string_view general = value_of("access");
  return {general == "official" && filter == Highways::drive ? Access::forbidden
                                                             : access_of(general, filter)};
}

constexpr std::array suffixes{":forward", ":backward"};

/// A ferry that names only lighter travellers takes no heavier ones.
bool ferry_takes(const TagLookup& tag, Highways filter) {
  const Permission permission = permission_of(tag, filter);
  if (filter == Highways::walk || (!permission.key.empty() && permission.access >= Access::limited))
    return true;
  if (filter == Highways::bike) return tag("foot").empty() || is_pushed(tag);
  return (tag("foot").empty() && tag("bicycle").empty()) || tag("hgv") == "yes";
}

/// It needs no highway tag to be walked on.
bool is_pier_or_platform(const TagLookup& tag) {
  return tag("man_made") == "pier" || tag("railway") == "platform";
}

bool is_open_by_default(const TagLookup& tag, Highways filter) {
  const std::string_view kind = tag("highway");
  if (kind.empty() && is_ferry(tag)) return ferry_takes(tag, filter);
  if (filter == Highways::drive)
    return is_motorway(kind) || (is_street(kind) && tag("service") != "emergency_access");
  if (tag("motorroad") == "yes") return false;
  if (is_street(kind) || is_one_of(kind, {"track", "path", "cycleway"})) return true;
  return (filter == Highways::walk || is_pushed(tag)) &&
         (kind.empty() || is_one_of(kind, {"footway", "pedestrian", "steps", "corridor", "platform",
                                           "bridleway", "elevator"}));
}

/// Whatever its access tags.
bool is_usable(const TagLookup& tag, Highways filter) {
  const std::string_view kind = tag("highway");
  if (is_unbuilt(kind) ||
      (kind.empty() && !is_ferry(tag) && !(filter == Highways::walk && is_pier_or_platform(tag))))
    return false;
  if (filter == Highways::all) return true;
  if (tag("impassable") == "yes" || tag("status") == "impassable") return false;
  if (filter == Highways::walk) return true;
  return tag("area") != "yes" && tag("smoothness") != "impassable" &&
         is_one_of(tag("construction"), {"", "no", "minor", "widening"}) &&
         (filter == Highways::bike || kind != "steps");
}

/// An escalator or a moving walkway goes one way too.
Passage signposted_on_foot(const TagLookup& tag) {
  const std::string_view one_way = first_tagged(tag, {"oneway:foot", "conveying"});
  const bool forward = is_one_of(one_way, {"yes", "true", "1"}) && !tag("oneway:foot").empty();
  return {!is_one_of(one_way, {"-1", "reverse", "backward"}), !forward && one_way != "forward"};
}

/// A reversible road runs one way for hours, and then the other, so neither can be relied on.
Passage signposted(const TagLookup& tag, Highways filter) {
  if (filter == Highways::walk) return signposted_on_foot(tag);
  if (filter == Highways::bike && is_pushed(tag)) return {true, true};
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
    if (tag(lane).starts_with("opposite") || is_one_of(tag(lane + ":oneway"), {"no", against}))
      return true;
  }
  return false;
}

}  // namespace

std::string_view first_tagged(const TagLookup& tag, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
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

std::span<const char* const> keys_of(Highways filter) {
  static constexpr std::array of_car{"motorcar", "motor_vehicle", "vehicle"};
  static constexpr std::array of_bicycle{"bicycle", "vehicle"};
  static constexpr std::array on_foot{"foot"};
  if (filter == Highways::walk) return on_foot;
  return filter == Highways::bike ? std::span<const char* const>(of_bicycle) : of_car;
}

bool is_ferry(const TagLookup& tag) { return is_one_of(tag("route"), {"ferry", "shuttle_train"}); }

bool is_pushed(const TagLookup& tag) { return tag("bicycle") == "dismount"; }

EdgeKind kind_of_way(const TagLookup& tag) {
  return rules_out_address(AddressColumn::tunnel, tag("tunnel")) || is_motorway(tag("highway")) ||
                 is_ferry(tag)
             ? EdgeKind::no_address
             : EdgeKind::ordinary;
}

Passage passage_along(const TagLookup& tag, Highways filter) {
  if (!is_usable(tag, filter)) return {false, false};
  Passage passage = signposted(tag, filter);
  if (filter == Highways::all) return passage;
  if (filter == Highways::bike && has_contraflow(tag, passage[0] ? "-1" : "yes"))
    passage = {true, true};
  const bool by_default = is_open_by_default(tag, filter);
  // Whoever pushes a bicycle may go where walkers may.
  const Highways judged = filter == Highways::bike && is_pushed(tag) ? Highways::walk : filter;
  for (const std::size_t way : {0, 1}) {
    if (filter == Highways::bike &&
        access_of(tag(way == 0 ? "bicycle:forward" : "bicycle:backward")) >= Access::destination) {
      passage[way] = true;
      continue;
    }
    const Permission permission = permission_of(tag, judged, suffixes[way]);
    passage[way] = passage[way] && permission.access != Access::forbidden &&
                   (by_default || permission.opens_any_class());
  }
  return passage;
}

Passage destination_only(const TagLookup& tag, Highways filter) {
  const auto is_local = [&](const char* suffix) {
    const Access access = permission_of(tag, filter, suffix).access;
    return filter != Highways::all && (access == Access::limited || access == Access::destination);
  };
  return {is_local(suffixes[0]), is_local(suffixes[1])};
}

/// The access tags of a crossing are about the path that crosses.
bool is_barrier(const TagLookup& tag, Highways filter) {
  if (filter == Highways::all) return false;
  const std::string_view kind = tag("barrier");
  const bool is_crossing = tag("highway") == "crossing" || !tag("crossing").empty();
  const Permission permission = permission_of(tag, filter);
  if (is_one_of(kind, {"", "no"})) return permission.access == Access::forbidden && !is_crossing;
  if (tag("locked") == "yes" && !permission.opens_any_class()) return true;
  if (permission.access != Access::unstated) return permission.access == Access::forbidden;
  if (kind == "fence") return !is_one_of(tag("sensory"), {"audible", "audio"});
  if (filter != Highways::drive) return kind == "wall";
  if (kind == "kerb") return !is_crossing && is_one_of(tag("kerb"), {"raised", "regular", "yes"});
  return tag("bollard") != "rising" && !is_gate(kind) &&
         !is_one_of(kind, {"cattle_grid", "border_control", "checkpoint", "toll_booth",
                           "sally_port", "entrance", "height_restrictor", "arch"});
}

bool is_unsigned_gate(const TagLookup& tag, Highways filter) {
  return is_gate(tag("barrier")) && permission_of(tag, filter).access == Access::unstated;
}

}  // namespace keyportal::read
