// A car goes at the limit where there is one, and else at the speed of the road's class. Speeds are
// in km/h here.
#include "core/src/read/formats/speeds.hpp"

#include <cmath>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/text/numbers.hpp"
#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

constexpr double mile = 1.609344;
constexpr double knot = 1.852;
constexpr double metres_a_second = 1 / 3.6;
constexpr double on_foot = walking_speed / metres_a_second;

using SpeedTable = std::initializer_list<std::pair<std::string_view, double>>;

std::optional<double> look_up(std::string_view name, SpeedTable table) {
  for (const auto& [known, speed] : table) {
    if (known == name) return speed;
  }
  return std::nullopt;
}

double usual_speed(const TagLookup& tag, Highways traveller) {
  const std::string_view kind = tag("highway");
  if (is_ferry(tag)) return 10;
  if (traveller == Highways::walk) return kind == "steps" ? on_foot / 2 : on_foot;
  if (traveller == Highways::bike) {
    return look_up(kind, {{"steps", on_foot / 2},
                          {"footway", 10},
                          {"pedestrian", 10},
                          {"living_street", 10},
                          {"path", 12},
                          {"track", 12}})
        .value_or(15);
  }
  return look_up(kind, {{"motorway", 100},
                        {"motorway_link", 60},
                        {"trunk", 80},
                        {"trunk_link", 50},
                        {"primary", 60},
                        {"primary_link", 40},
                        {"secondary", 50},
                        {"secondary_link", 40},
                        {"tertiary", 40},
                        {"tertiary_link", 30},
                        {"unclassified", 30},
                        {"residential", 25},
                        {"road", 25},
                        {"service", 15},
                        {"track", 15}})
      .value_or(10);
}

/// Such as "50", "50 km/h", "30mph" or "10 knots".
std::optional<double> number_with_unit(std::string_view text) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::optional<double> number = parse_plain<double>(text.substr(0, end));
  const std::optional<double> unit = look_up(
      trim(text.substr(end)),
      {{"", 1}, {"km/h", 1}, {"kmh", 1}, {"kph", 1}, {"kmph", 1}, {"mph", mile}, {"knots", knot}});
  if (!number || !unit || !(*number >= 1 && *number < 1000)) return std::nullopt;
  return *number * *unit;
}

/// Such as "de:urban", "de:zone:30" or "gb:nsl_single".
std::optional<double> legal_limit(std::string_view code) {
  const std::size_t colon = code.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::string_view country = code.substr(0, std::min<std::size_t>(colon, 2));
  const std::string_view zone = code.substr(colon + 1);
  const bool in_miles = is_one_of(country, {"gb", "uk", "us"});
  if (const std::size_t digits = zone.find_first_of("0123456789");
      digits != std::string_view::npos) {
    const std::optional<double> number = number_with_unit(zone.substr(digits));
    return number && in_miles && is_digit(zone.back()) ? *number * mile : number;
  }
  if (in_miles) {
    return look_up(zone, {{"urban", 30 * mile},
                          {"nsl_restricted", 30 * mile},
                          {"nsl_single", 60 * mile},
                          {"nsl_dual", 70 * mile},
                          {"motorway", 70 * mile}});
  }
  const double rural = is_one_of(country, {"de", "at"})                           ? 100
                       : is_one_of(country, {"ch", "dk", "fi", "fr", "nl", "no"}) ? 80
                                                                                  : 90;
  return look_up(zone, {{"urban", is_one_of(country, {"ru", "by"}) ? 60 : 50},
                        {"rural", rural},
                        {"trunk", 100},
                        {"motorway", 130},
                        {"living_street", 10},
                        {"bicycle_road", 30},
                        {"walk", on_foot}});
}

/// Of a list, the lowest.
std::optional<double> limit_of(std::string_view values) {
  std::optional<double> lowest;
  const std::string small = lower(values);
  for (const std::string_view value : listed_values(small)) {
    std::optional<double> limit = look_up(value, {{"none", 130}, {"walk", on_foot}});
    if (!limit) limit = contains(value, ":") ? legal_limit(value) : number_with_unit(value);
    if (limit) lowest = std::min(*limit, lowest.value_or(*limit));
  }
  return lowest;
}

/// "mm", "hh:mm", "hh:mm:ss", or as in "PT1H30M".
std::optional<double> seconds_of(std::string_view text) {
  const bool iso = text.starts_with("PT");
  double unit = contains(text, ":") ? 3600 : 60;
  double seconds = 0;
  for (std::size_t start = iso ? 2 : 0, end = 0; start < text.size(); start = end + 1, unit /= 60) {
    end = std::min(text.find_first_of(iso ? "HMS" : ":", start), text.size());
    if (iso) unit = look_up(text.substr(end, 1), {{"H", 3600}, {"M", 60}, {"S", 1}}).value_or(NAN);
    seconds += unit * parse_plain<double>(text.substr(start, end - start)).value_or(NAN);
  }
  return seconds > 0 && seconds < 1e7 ? std::optional(seconds) : std::nullopt;
}

Highways fastest_traveller(const TagLookup& tag) {
  for (const Highways traveller : {Highways::drive, Highways::bike}) {
    if (passage_along(tag, traveller) != Passage{false, false}) return traveller;
  }
  return Highways::walk;
}

}  // namespace

Pace pace_along(const TagLookup& tag, Highways filter) {
  const Highways traveller = filter == Highways::all ? fastest_traveller(tag) : filter;
  const double usual = usual_speed(tag, traveller);
  const bool carried = traveller == Highways::drive || is_ferry(tag);
  Pace pace{.duration = is_ferry(tag) ? seconds_of(tag("duration")) : std::nullopt};
  for (const std::size_t way : {0, 1}) {
    const std::string_view written =
        first_tagged(tag, {way == 0 ? "maxspeed:forward" : "maxspeed:backward", "maxspeed"});
    std::optional<double> limit = limit_of(written);
    pace.unread_limit |= !limit && !is_one_of(written, {"", "signals", "variable"});
    if (!limit)
      limit = limit_of(first_tagged(tag, {"maxspeed:type", "zone:maxspeed", "source:maxspeed"}));
    pace.speed[way] = metres_a_second *
                      (carried ? limit.value_or(usual) : std::min(usual, limit.value_or(usual)));
  }
  return pace;
}

}  // namespace keyportal::read
