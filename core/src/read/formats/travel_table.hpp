// Every number that a travel time rests on, with its source. docs/driving.md has the same table.
// Speeds are in km/h, and delays in seconds.
//
// "OSRM" is the profile of that traveller in OSRM 26.10, and "ours" is this project's estimate.
// None of them is a measurement.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace keyportal::read::travel {

struct Entry {
  std::string_view name;
  double value;
};

inline std::optional<double> look_up(std::string_view name, std::span<const Entry> table) {
  for (const Entry& entry : table) {
    if (entry.name == name) return entry.value;
  }
  return std::nullopt;
}

inline constexpr double mile = 1.609344;

// Ours: by the class of a way without a limit.
inline constexpr Entry car_by_class[] = {
    {"motorway", 100}, {"motorway_link", 60}, {"trunk", 80},        {"trunk_link", 50},
    {"primary", 60},   {"primary_link", 40},  {"secondary", 50},    {"secondary_link", 40},
    {"tertiary", 40},  {"tertiary_link", 30}, {"unclassified", 30}, {"residential", 25},
    {"road", 25},      {"service", 15},       {"track", 15}};
inline constexpr double car_elsewhere = 10;
inline constexpr Entry bicycle_by_class[] = {
    {"footway", 10}, {"pedestrian", 10}, {"living_street", 10}, {"path", 12}, {"track", 12}};
inline constexpr double bicycle_elsewhere = 15;
inline constexpr double on_steps = 2.5;
inline constexpr double ferry = 10;
inline constexpr double without_limit = 130;

// The limits that codes stand for; the most specific code holds. OSRM, but ours for Finland and
// for the general limits of trunk roads, living streets and bicycle roads.
inline constexpr Entry legal_limits[] = {{"urban", 50},
                                         {"rural", 90},
                                         {"trunk", 100},
                                         {"motorway", 130},
                                         {"living_street", 10},
                                         {"bicycle_road", 30},
                                         {"ar:urban", 40},
                                         {"ar:rural", 110},
                                         {"at:rural", 100},
                                         {"be:motorway", 120},
                                         {"be-bru:urban", 30},
                                         {"be-bru:rural", 70},
                                         {"be-vlg:rural", 70},
                                         {"bg:motorway", 140},
                                         {"by:urban", 60},
                                         {"by:motorway", 110},
                                         {"ca-on:rural", 80},
                                         {"ch:rural", 80},
                                         {"ch:motorway", 120},
                                         {"de:rural", 100},
                                         {"dk:rural", 80},
                                         {"es:trunk", 90},
                                         {"fi:rural", 80},
                                         {"fr:rural", 80},
                                         {"lv:living_street", 20},
                                         {"nl:rural", 80},
                                         {"no:rural", 80},
                                         {"no:motorway", 110},
                                         {"ph:urban", 40},
                                         {"ph:rural", 80},
                                         {"ph:motorway", 100},
                                         {"pl:expressway", 120},
                                         {"pl:motorway", 140},
                                         {"ru:urban", 60},
                                         {"ru:living_street", 20},
                                         {"ru:motorway", 110},
                                         {"za:urban", 60},
                                         {"za:rural", 100}};
/// In miles an hour, for GB, UK and US. OSRM, but ours in towns.
inline constexpr Entry limits_in_miles[] = {
    {"urban", 30}, {"nsl_restricted", 30}, {"nsl_single", 60}, {"nsl_dual", 70}, {"motorway", 70}};

// OSRM: the most that a car makes on a surface, whatever the limit.
inline constexpr Entry by_surface[] = {
    {"cement", 80},      {"compacted", 80},   {"fine_gravel", 80}, {"paving_stones", 60},
    {"metal", 60},       {"bricks", 60},      {"grass", 40},       {"wood", 40},
    {"sett", 40},        {"grass_paver", 40}, {"gravel", 40},      {"unpaved", 40},
    {"ground", 40},      {"dirt", 40},        {"pebblestone", 40}, {"tartan", 40},
    {"cobblestone", 30}, {"clay", 30},        {"snow", 30},        {"earth", 20},
    {"stone", 20},       {"rocky", 20},       {"sand", 20},        {"ice", 20},
    {"laterite", 15},    {"mud", 10}};
inline constexpr Entry by_tracktype[] = {
    {"grade1", 60}, {"grade2", 40}, {"grade3", 30}, {"grade4", 25}, {"grade5", 20}};
inline constexpr Entry by_smoothness[] = {
    {"intermediate", 80}, {"bad", 40}, {"very_bad", 20}, {"horrible", 10}, {"very_horrible", 5}};

/// A turn costs `sharpest / (1 + exp(steepness (middle - angle)))`, for an angle from 0 to 1 half
/// turns. Across the oncoming traffic the curve is `bias` times steeper and its middle comes
/// earlier by the square of that. To the other side it is the other way round.
struct Delays {
  double sharpest;
  double bias;
  /// On top of the angle.
  double turning_round;
  double signal;
  /// One without an access tag.
  double gate;
};
// OSRM's curve for cars.
inline constexpr double steepness = 13;
inline constexpr double middle = 0.5;
// OSRM, but ours are that a bicycle's turns follow a car's curve, and that a walker's are all free.
inline constexpr Delays car_delays{7.5, 1.075, 20, 2, 60};
inline constexpr Delays bicycle_delays{6, 1.075, 20, 2, 0};
inline constexpr Delays foot_delays{0, 1, 0, 2, 0};

}  // namespace keyportal::read::travel
