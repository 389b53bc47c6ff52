// Ids go to the oracle or the list readers, and points to a Snapper.
#include "apps/cli/locator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>

namespace keyportal::cli {
namespace {

Position position_of(std::span<const double> values) {
  const bool has_height = values.size() == 3 && !std::isnan(values[2]);
  return {values[0], values[1], has_height ? std::optional(values[2]) : std::nullopt};
}

Position parse_position(std::string text) {
  std::erase(text, ' ');
  const auto commas = std::count(text.begin(), text.end(), ',');
  if (commas != 1 && commas != 2) {
    throw UsageError(fmt::format("'{}' is not a point such as 13.40,52.52", text));
  }
  std::vector<double> values;
  parse_value(text, values);
  return position_of(values);
}

void check_needs_no_points(const Naming& naming) {
  const SnapOptions& snapping = naming.snapping;
  if (snapping.radius || snapping.largest_component)
    throw UsageError("--snap-radius and --largest-component need --points");
  if (snapping.anywhere) throw UsageError("--snap-anywhere needs --points");
  if (naming.on_streets()) throw UsageError("--snap street needs --points");
  if (snapping.add_distance) throw UsageError("--add-snap-distance needs --points");
  if (naming.wants_point_ids()) throw UsageError("--point-ids and --id-column need --points");
}

}  // namespace

Options Naming::radius_options() {
  return {
      option("--snap-radius", "R", snapping.radius,
             "Refuse a point farther than this from the network; in metres for\n"
             "longitude and latitude (default: about the longest street)"),
      flag("--largest-component", snapping.largest_component,
           "Snap only to it, so that all points can reach each other"),
      flag("--snap-anywhere", snapping.anywhere, "Also in a tunnel, on a ferry or on a motorway")};
}

Option Naming::snap_option() {
  return choice_option("--snap", snapping.to, parse_snap_to,
                       "A point lands on the nearest vertex (default), or the nearest street");
}

Option Naming::points_option() {
  return flag("--points", points, "Vertices are named by points: x,y or longitude,latitude");
}

Option Naming::point_ids_option(std::string help) {
  return flag("--point-ids", point_ids, std::move(help));
}

Option Naming::id_column_option() {
  return option("--id-column", "NAME", reading.id_column,
                "The column with the points' own ids (default: by the header)");
}

Options Naming::options() {
  return join(
      {{points_option(), snap_option()},
       radius_options(),
       {flag("--add-snap-distance", snapping.add_distance, "Count the way to the network and back"),
        id_column_option(), skip_bad_option(skip_bad)},
       list_options(reading)});
}

std::string Located::point_id(std::size_t row) const {
  return ids.empty() ? std::to_string(row + 1) : ids[row];
}

Locator::Locator(Oracle oracle, Naming naming)
    : oracle_(std::move(oracle)), naming_(std::move(naming)) {
  if (naming_.points) {
    snapper_.emplace(oracle_.graph(), naming_.snapping);
    naming_.reading.ignore_heights = oracle_.graph().coordinates().dimensions < 3;
  } else {
    check_needs_no_points(naming_);
  }
}

Located Locator::of_arguments(const std::vector<std::string>& texts) {
  Located rows;
  for (const std::string& text : texts) {
    try {
      if (snapper_) {
        land(parse_position(text), rows);
      } else {
        rows.locations.push_back(Location::at(oracle_.vertex(text)));
      }
    } catch (const InputError& error) {
      if (!naming_.skip_bad) throw;
      skipped_.add(error);
      rows.locations.emplace_back();
      rows.landings.emplace_back();
      if (!snapper_) rows.unknown.push_back(text);
    }
    const Location& at = rows.locations.back();
    if (!snapper_ || !at.known() || quiet_) continue;
    const std::string place = at.share == 0 ? "vertex " + oracle_.id(at.from)
                                            : fmt::format("the street between {} and {}",
                                                          oracle_.id(at.from), oracle_.id(at.to));
    note(fmt::format("{} snapped to {}, {} away", text, place,
                     readable_length(rows.landings.back().distance)));
  }
  return rows;
}

Located Locator::of_file(const std::string& path) {
  if (snapper_) return land_all(path, read_point_list(path, reading(nullptr)));
  Located rows;
  for (const Vertex vertex : read_ids(path, oracle_.graph().ids(), reading(&rows.unknown)))
    rows.locations.push_back(Location::at(vertex));
  return rows;
}

void Locator::stream_pairs(const std::string& path,
                           const std::function<void(const Pairs&)>& consume) {
  keyportal::stream_pairs(path, oracle_.graph().ids(), consume, reading(nullptr));
}

Located Locator::of_point_pairs(const std::string& path) {
  return land_all(path, read_point_pairs(path, reading(nullptr)));
}

std::vector<std::string> Locator::vertex_names(const Located& rows) const {
  std::vector<std::string> names;
  names.reserve(rows.locations.size());
  auto unknown = rows.unknown.begin();
  for (const Location& at : rows.locations)
    names.push_back(at.known() ? oracle_.id(at.nearer_end()) : snapper_ ? "nan" : *unknown++);
  return names;
}

ReadOptions Locator::reading(std::vector<std::string>* unknown) {
  ReadOptions options = naming_.reading;
  if (!naming_.skip_bad) return options;
  options.skip_bad = [this, unknown](const InputError& error, std::string_view written) {
    // The reader of points tells of each row once, and GeoJSON may have all on one line.
    skipped_.add(error, snapper_.has_value());
    if (unknown != nullptr) unknown->emplace_back(written);
  };
  return options;
}

void Locator::land(const Position& position, Located& rows) {
  rows.points.push_back(position);
  rows.landings.push_back(snapper_.value().land(position));
  rows.locations.push_back(rows.landings.back().location);
}

Located Locator::land_all(const std::string& path, PointList list) {
  const std::span<const double> values = list.points.values;
  const std::size_t axes = list.points.dimensions;
  const std::size_t points_a_row = values.size() / axes / list.lines.size();
  Located rows{.ids = std::move(list.ids)};
  std::size_t landed = 0;
  double total = 0;
  double farthest = 0;
  for (std::size_t i = 0; i < values.size() / axes; ++i) {
    const std::size_t row = i / points_a_row;
    try {
      land(position_of(values.subspan(i * axes, axes)), rows);
      ++landed;
      total += rows.landings.back().distance;
      farthest = std::max(farthest, rows.landings.back().distance);
    } catch (const InputError& error) {
      rows.locations.emplace_back();
      rows.landings.emplace_back();
      // The reader has counted a row that lacks a coordinate.
      bool lacking = false;
      for (std::size_t at = row * points_a_row; at < (row + 1) * points_a_row; ++at)
        lacking = lacking || std::isnan(values[at * axes] + values[at * axes + 1]);
      if (lacking) continue;
      if (!naming_.skip_bad) {
        throw InputError(
            path, 0,
            fmt::format("point {}: on line {}, {}", row + 1, list.lines[row], error.cause()));
      }
      skipped_.add(
          InputError(path == "-" ? "standard input" : path, list.lines[row], error.cause()),
          points_a_row == 1);
    }
  }
  if (landed == 0 || quiet_) return rows;
  note(fmt::format("{}: {} snapped, by {} on average and {} at most", path,
                   counted(landed, "point"), readable_length(total / landed),
                   readable_length(farthest)));
  return rows;
}

std::string Locator::readable_length(double length) const {
  return oracle_.graph().coordinates().geographic ? fmt::format("{:.1f} m", length)
                                                  : fmt::format("{:.6g}", length);
}

}  // namespace keyportal::cli
