// The points of a GeoJSON file, as a list to ask about.
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/geojson_features.hpp"
#include "core/src/read/table/column_names.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::read {
namespace {

/// A layer that was clipped or dissolved has its points as MultiPoints of one.
Point point_in(const Json& geometry, const Features& features) {
  const std::string type = lower(field_of(member(geometry, "type")));
  const Json& numbers = member(geometry, "coordinates");
  if (numbers.empty() && type != "geometrycollection") features.fail("it has no position");
  if (type == "multipoint" && numbers.is_array() && numbers.size() == 1)
    return features.position(numbers[0]);
  if (type != "point") {
    features.fail("it is a {}, not one point; give a point for each feature, such as its centroid",
                  shown(field_of(member(geometry, "type"))));
  }
  return features.position(numbers);
}

class FeatureIds {
 public:
  FeatureIds(const Features& features, const std::string& chosen)
      : features_(features), chosen_(chosen) {}

  /// The property that the user names, or else one that a table would take, or else its own id.
  std::string of(const Json& feature) {
    const Json& properties = member(feature, "properties");
    if (!chosen_.empty()) return features_.property(properties, chosen_);
    if (!usual_) {
      const std::vector<std::string> names = names_of(properties);
      const std::optional<std::size_t> place = place_of_row_ids(names);
      usual_ = place ? names[*place] : "";
    }
    const Json& property = member(properties, usual_->c_str());
    return field_of(property.is_null() ? member(feature, "id") : property);
  }

 private:
  const Features& features_;
  const std::string& chosen_;
  /// As the first feature shows it.
  std::optional<std::string> usual_;
};

}  // namespace

PointList read_geojson_points(Input& input, const ReadOptions& options) {
  if (!options.columns.empty())
    throw UsageError(fmt::format(
        "a choice of columns does not apply to the points of {}, which is GeoJSON", input.name()));
  Features features(input);
  FeatureIds ids(features, options.id_column);
  PointList list;
  std::vector<Point> points;
  const std::string system = features.read([&](const Json& feature) {
    list.ids.push_back(ids.of(feature));
    list.lines.push_back(input.line());
    points.push_back({NAN, NAN, NAN});
    try {
      points.back() = point_in(member(feature, "geometry"), features);
    } catch (const InputError& error) {
      if (!options.skip_bad) throw;
      options.skip_bad(error, "");
    }
  });
  if (points.empty()) input.fail_at(0, "the file is empty: it holds no points");
  if (std::ranges::all_of(list.ids, &std::string::empty)) list.ids.clear();
  const bool heights = !options.ignore_heights && std::ranges::any_of(points, [](const Point& at) {
    return !std::isnan(at[2]);
  });
  const bool fit = std::ranges::all_of(
      points, [](const Point& at) { return std::isnan(at[0]) || fits_the_globe(at); });
  list.points = {heights ? 3U : 2U, {}, surface_of_system(system, fit) == Surface::sphere};
  for (const Point& point : points)
    std::copy_n(point.begin(), list.points.dimensions, std::back_inserter(list.points.values));
  return list;
}

}  // namespace keyportal::read
