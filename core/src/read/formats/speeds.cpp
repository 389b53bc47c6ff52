// A car goes at the limit where there is one, and else at the speed of the road's class. Speeds are
// in km/h here.
#include "core/src/read/formats/speeds.hpp"

#include <cmath>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/text/numbers.hpp"
#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

using travel::look_up;
using travel::mile;

constexpr double knot = 1.852;
constexpr double metres_a_second = 1 / 3.6;
constexpr double on_foot = walking_speed / metres_a_second;

double usual_speed(const TagLookup& tag, Highways traveller) {
  const std::string_view kind = tag("highway");
  if (is_ferry(tag)) return travel::ferry;
  if (traveller == Highways::drive)
    return look_up(kind, travel::car_by_class).value_or(travel::car_elsewhere);
  if (kind == "steps") return travel::on_steps;
  if (traveller == Highways::walk || is_pushed(tag)) return on_foot;
  return look_up(kind, travel::bicycle_by_class).value_or(travel::bicycle_elsewhere);
}

double most_on_surface(const TagLookup& tag) {
  return std::min({look_up(tag("surface"), travel::by_surface).value_or(HUGE_VAL),
                   look_up(tag("tracktype"), travel::by_tracktype).value_or(HUGE_VAL),
                   look_up(tag("smoothness"), travel::by_smoothness).value_or(HUGE_VAL)});
}

/// Such as "50", "50 km/h", "30mph" or "10 knots".
std::optional<double> number_with_unit(std::string_view text) {
  static constexpr travel::Entry units[] = {{"", 1},     {"km/h", 1},   {"kmh", 1},     {"kph", 1},
                                            {"kmph", 1}, {"mph", mile}, {"knots", knot}};
  const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::optional<double> number = parse_plain<double>(text.substr(0, end));
  const std::optional<double> unit = look_up(trim(text.substr(end)), units);
  if (!number || !unit || !(*number >= 1 && *number < 1000)) return std::nullopt;
  return *number * *unit;
}

/// Such as "zone30", "zone:30" or "30". Any other number, as in "274.1", is that of a road sign.
std::optional<double> limit_of_zone(std::string_view zone, std::size_t digits) {
  const std::optional<double> number = number_with_unit(zone.substr(digits));
  const bool is_limit = digits == 0 ? number && *number <= travel::without_limit &&
                                          (std::fmod(*number, 5) == 0 || !is_digit(zone.back()))
                                    : is_one_of(zone.substr(0, 4), {"zone", "urba", "rura"});
  return is_limit ? number : std::nullopt;
}

/// Such as "de:urban", "be-bru:urban", "de:zone:30" or "gb:nsl_single".
std::optional<double> legal_limit(std::string_view code) {
  const std::size_t colon = code.find(':');
  const std::string country(code.substr(0, std::min<std::size_t>(colon, 2)));
  const std::string zone(code.substr(colon + 1));
  const bool in_miles = is_one_of(country, {"gb", "uk", "us"});
  if (const std::size_t digits = zone.find_first_of("0123456789"); digits != std::string::npos) {
    const std::optional<double> number = limit_of_zone(zone, digits);
    return number && in_miles && is_digit(zone.back()) ? *number * mile : number;
  }
  if (in_miles) {
    const std::optional<double> miles = look_up(zone, travel::limits_in_miles);
    return miles ? *miles * mile : miles;
  }
  const std::string national = country + ":" + zone;
  for (const std::string& name : {std::string(code), national, zone}) {
    if (const std::optional<double> limit = look_up(name, travel::legal_limits)) return limit;
  }
  return zone == "walk" ? std::optional(on_foot) : std::nullopt;
}

/// Of a list, the lowest.
std::optional<double> limit_of(std::string_view values) {
  static constexpr travel::Entry words[] = {{"none", travel::without_limit}, {"walk", on_foot}};
  std::optional<double> lowest;
  const std::string small = lower(values);
  for (const std::string_view value : listed_values(small)) {
    std::optional<double> limit = look_up(value, words);
    if (!limit) limit = contains(value, ":") ? legal_limit(value) : number_with_unit(value);
    if (limit) lowest = std::min(*limit, lowest.value_or(*limit));
  }
  return lowest;
}

/// As in "P1DT2H30M".
double iso_seconds(std::string_view text) {
  static constexpr travel::Entry of_date[] = {
      {"Y", 3e7}, {"M", 3e7}, {"W", 604'800}, {"D", 86'400}};
  static constexpr travel::Entry of_time[] = {{"H", 3600}, {"M", 60}, {"S", 1}};
  std::span<const travel::Entry> units = of_date;
  double seconds = 0;
  for (std::size_t start = 1, end = 0; start < text.size(); start = end + 1) {
    if (text[end = start] == 'T') {
      units = of_time;
      continue;
    }
    end = std::min(text.find_first_not_of("0123456789.", start), text.size());
    seconds += look_up(text.substr(end, 1), units).value_or(NAN) *
               parse_plain<double>(text.substr(start, end - start)).value_or(NAN);
  }
  return seconds;
}

/// "mm", "hh:mm" or "hh:mm:ss".
double clock_seconds(std::string_view text) {
  double unit = contains(text, ":") ? 3600 : 60;
  double seconds = 0;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1, unit /= 60) {
    end = std::min(text.find(':', start), text.size());
    seconds += unit * parse_plain<double>(text.substr(start, end - start)).value_or(NAN);
  }
  return seconds;
}

/// No crossing takes months.
std::optional<double> seconds_of(std::string_view text) {
  const double seconds = text.starts_with('P') ? iso_seconds(text) : clock_seconds(text);
  return seconds > 0 && seconds < 1e7 ? std::optional(seconds) : std::nullopt;
}

Highways fastest_traveller(const TagLookup& tag) {
  for (const Highways traveller : {Highways::drive, Highways::bike}) {
    if (passage_along(tag, traveller) != neither_way) return traveller;
  }
  return Highways::walk;
}

}  // namespace

Pace pace_along(const TagLookup& tag, Highways filter, double maxspeed_factor) {
  const Highways traveller = filter == Highways::all ? fastest_traveller(tag) : filter;
  const double usual = usual_speed(tag, traveller);
  const bool ferried = is_ferry(tag);
  Pace pace{.duration = ferried ? seconds_of(tag("duration")) : std::nullopt};
  const double most = traveller == Highways::drive ? most_on_surface(tag) : usual;
  for (const std::size_t way : {0, 1}) {
    const std::string_view written =
        first_tagged(tag, {way == 0 ? "maxspeed:forward" : "maxspeed:backward", "maxspeed"});
    std::optional<double> limit = limit_of(written);
    pace.unread_limit |= !limit && !is_one_of(written, {"", "signals", "variable"});
    if (!limit)
      limit = limit_of(first_tagged(tag, {"maxspeed:type", "zone:maxspeed", "source:maxspeed"}));
    if (const auto advised = limit_of(first_tagged(
            tag, {way == 0 ? "maxspeed:advisory:forward" : "maxspeed:advisory:backward",
                  "maxspeed:advisory"})))
      limit = std::min(*advised, limit.value_or(*advised));
    if (limit && traveller == Highways::drive && !ferried) *limit *= maxspeed_factor;
    pace.speed[way] = metres_a_second * std::min(limit.value_or(usual), ferried ? HUGE_VAL : most);
  }
  return pace;
}

const travel::Delays& delays_of(Highways filter) {
  if (filter == Highways::walk) return travel::foot_delays;
  return filter == Highways::bike ? travel::bicycle_delays : travel::car_delays;
}

std::array<double, 2> delay_at(const TagLookup& tag, Highways filter) {
  const travel::Delays& delays = delays_of(filter);
  const double gate = is_unsigned_gate(tag, filter) ? delays.gate : 0;
  const double signal = tag("highway") == "traffic_signals" ? delays.signal : 0;
  const std::string_view facing = first_tagged(tag, {"traffic_signals:direction", "direction"});
  return {gate + (facing == "backward" ? 0 : signal), gate + (facing == "forward" ? 0 : signal)};
}

double turn_seconds(double half_turns, const travel::Delays& delays) {
  const double bias = half_turns < 0 ? delays.bias : 1 / delays.bias;
  return delays.sharpest /
         (1 + std::exp(travel::steepness * (travel::middle / bias - bias * std::abs(half_turns))));
}

}  // namespace keyportal::read
