// Ids go to the oracle or the list readers, and points to a Snapper.
#include "apps/cli/locator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>

namespace keyportal::cli {
namespace {

Position position_of(std::span<const double> values) {
  return {values[0], values[1], values.size() == 3 ? std::optional(values[2]) : std::nullopt};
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

/// The columns of one of the two points on a line.
ReadOptions half_of_line(ReadOptions reading, bool second) {
  std::vector<std::string>& columns = reading.columns;
  if (columns.empty()) columns = {"1", "2", "3", "4"};
  if (columns.size() != 4 && columns.size() != 6) {
    throw UsageError("--columns: a pair of points takes four columns, or six with heights");
  }
  const auto middle = columns.begin() + static_cast<std::ptrdiff_t>(columns.size() / 2);
  columns.erase(second ? columns.begin() : middle, second ? middle : columns.end());
  return reading;
}

}  // namespace

Options Naming::snap_options() {
  return {option("--snap-radius", "R", snapping.radius,
                 "Refuse a point farther than this from every vertex; in metres for\n"
                 "longitude and latitude (default: about the longest edge)"),
          flag("--largest-component", snapping.largest_component,
               "Snap only to it, so that all points are connected")};
}

Options Naming::options() {
  return join(
      {{flag("--points", points, "Vertices are named by points: x,y or longitude,latitude")},
       snap_options()});
}

Locator::Locator(Oracle oracle, const Naming& naming)
    : oracle_(std::move(oracle)), reading_(naming.reading) {
  if (naming.points) {
    snapper_.emplace(oracle_.graph(), naming.snapping);
  } else if (naming.snapping.radius || naming.snapping.largest_component) {
    throw UsageError("--snap-radius and --largest-component need --points");
  }
}

Vertex Locator::vertex(const std::string& text) const {
  if (!snapper_) return oracle_.vertex(text);
  const Snap snap = snap_text(text).snap;
  note(fmt::format("{} snapped to vertex {}, {} away", text, oracle_.id(snap.vertex),
                   readable_length(snap.distance)));
  return snap.vertex;
}

std::vector<Vertex> Locator::vertices(const std::string& path) const {
  return snapper_ ? snap_aloud(path, reading_) : read_ids(path, oracle_.graph().ids(), reading_);
}

void Locator::stream_pairs(const std::string& path,
                           const std::function<void(const Pairs&)>& consume) const {
  if (!snapper_) return keyportal::stream_pairs(path, oracle_.graph().ids(), consume, reading_);
  if (path == "-" || std::filesystem::is_other(path)) {
    throw UsageError("pairs of points must come from a file, not from a pipe");
  }
  consume({snap_aloud(path, half_of_line(reading_, false)),
           snap_aloud(path, half_of_line(reading_, true))});
}

SnappedPoint Locator::snap_text(const std::string& text) const {
  const Position position = parse_position(text);
  return {position, snapper_.value().snap(position)};
}

std::vector<SnappedPoint> Locator::snap_file(const std::string& path,
                                             const ReadOptions& reading) const {
  const Coordinates points = read_points(path, reading);
  std::vector<SnappedPoint> snapped;
  try {
    for (std::size_t first = 0; first < points.values.size(); first += points.dimensions) {
      const Position position = position_of({&points.values[first], points.dimensions});
      snapped.push_back({position, snapper_.value().snap(position)});
    }
  } catch (const InputError& error) {
    throw InputError(path, 0, fmt::format("point {}: {}", snapped.size() + 1, error.cause()));
  }
  return snapped;
}

std::vector<Vertex> Locator::snap_aloud(const std::string& path, const ReadOptions& reading) const {
  std::vector<Vertex> vertices;
  double total = 0;
  double farthest = 0;
  for (const SnappedPoint& point : snap_file(path, reading)) {
    vertices.push_back(point.snap.vertex);
    total += point.snap.distance;
    farthest = std::max(farthest, point.snap.distance);
  }
  if (vertices.empty()) return vertices;
  note(fmt::format("{}: {} snapped, by {} on average and {} at most", path,
                   counted(vertices.size(), "point"), readable_length(total / vertices.size()),
                   readable_length(farthest)));
  return vertices;
}

std::string Locator::readable_length(double length) const {
  return oracle_.graph().coordinates().geographic ? fmt::format("{:.1f} m", length)
                                                  : fmt::format("{:.6g}", length);
}

}  // namespace keyportal::cli
