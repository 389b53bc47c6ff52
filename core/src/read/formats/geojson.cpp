// The lines of a GeoJSON file.
#include <keyportal/errors.hpp>
#include <unordered_map>

#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/geojson_features.hpp"
#include "core/src/read/formats/line_network.hpp"
#include "core/src/read/table/address_columns.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::read {
namespace {

class GeojsonReader {
 public:
  explicit GeojsonReader(Draft& draft)
      : draft_(draft), input_(draft.input), chosen_(draft.options.columns) {
    if (chosen_.size() > 3)
      throw UsageError(
          "in GeoJSON the columns to choose are: length; source, target; or all three");
    if (chosen_.size() > 1 && draft.options.join_within > 0)
      throw UsageError(
          "lines whose ends are named are joined by those names, not by their distance");
  }

  void read() {
    const std::string system = features_.read([&](const Json& feature) { add(feature); });
    if (lines_.empty()) input_.fail_at(0, "the graph is empty: the file holds no lines");
    const Surface surface = surface_of(system);
    (chosen_.size() > 1 ? join_at_named_ends : join_at_shared_points)(draft_, lines_, surface,
                                                                      directions_);
    if (chosen_.size() % 2 == 1) {
      draft_.note("Took the property {} as length.", shown(chosen_.back()));
    } else {
      draft_.note(
          "Lengths are measured along the lines, {}; --columns takes a property instead.",
          surface == Surface::plane ? "in the unit of the coordinates" : "in metres on the ground");
    }
    if (others_ > 0) draft_.note("Geometries that are no lines, passed over: {}.", others_);
  }

 private:
  struct Meaning {
    DirectionColumn direction;
    AddressColumn address;
  };

  const Meaning& meaning_of(const std::string& name) {
    const auto [at, is_new] = meanings_.try_emplace(name);
    if (is_new) {
      at->second = {directions_.column_named(name, chosen_.size() % 2 == 1 ? chosen_.back() : ""),
                    address_column(name)};
    }
    return at->second;
  }

  void add(const Json& feature) {
    MapLine line{.line = input_.line()};
    add_parts(member(feature, "geometry"), line);
    if (line.parts.empty()) return;
    const Json& properties = member(feature, "properties");
    DirectedRow row;
    std::string twin_field;
    for (auto at = properties.begin(); properties.is_object() && at != properties.end(); ++at) {
      const auto [direction, address] = meaning_of(at.key());
      if (direction == DirectionColumn::none && address == AddressColumn::none) continue;
      const std::string field = field_of(*at);
      directions_.take(direction, field, row);
      if (direction == row.twin) row.twin_field = twin_field = field;
      if (rules_out_address(address, field)) line.kind = EdgeKind::no_address;
    }
    line.flags = row.flags;
    const auto filled = [&](const std::string& name) {
      std::string field = features_.property(properties, name);
      if (field.empty()) features_.fail("its property {} is empty", shown(name));
      return field;
    };
    if (chosen_.size() > 1) line.ends = {filled(chosen_[0]), filled(chosen_[1])};
    if (row.twin != DirectionColumn::none) {
      line.lengths = directions_.twin_lengths(features_.property(properties, chosen_.back()), row);
    } else if (chosen_.size() % 2 == 1) {
      line.lengths.emplace().fill(input_.length(filled(chosen_.back())));
    }
    lines_.push_back(std::move(line));
  }

  void add_parts(const Json& geometry, MapLine& line) {
    const std::string type = lower(field_of(member(geometry, "type")));
    const Json& coordinates = member(geometry, "coordinates");
    if (type == "linestring") {
      add_part(coordinates, line);
    } else if (type == "multilinestring") {
      for (const Json& part : coordinates) add_part(part, line);
    } else if (type == "geometrycollection") {
      for (const Json& part : member(geometry, "geometries")) add_parts(part, line);
    } else {
      ++others_;
    }
  }

  void add_part(const Json& positions, MapLine& line) {
    if (!positions.is_array() || positions.size() == 1)
      features_.fail("a line needs two positions or more");
    others_ += positions.empty() ? 1 : 0;
    if (!positions.empty()) line.parts.emplace_back().reserve(positions.size());
    for (const Json& position : positions) {
      const Point point = features_.position(position);
      if (!fits_the_globe(point) && line_off_the_globe_ == 0) line_off_the_globe_ = input_.line();
      line.parts.back().push_back(point);
    }
  }

  /// By the member "crs" of older GeoJSON, which GDAL still writes.
  [[nodiscard]] Surface surface_of(const std::string& system) const {
    if (system.empty() && line_off_the_globe_ != 0) {
      input_.fail_at(line_off_the_globe_,
                     "a position is not longitude and latitude, and the file names no other "
                     "system; convert it with: ogr2ogr -s_srs EPSG:NUMBER -t_srs EPSG:4326");
    }
    return surface_of_system(system, line_off_the_globe_ == 0);
  }

  Draft& draft_;
  Input& input_;
  const std::vector<std::string>& chosen_;
  std::vector<MapLine> lines_;
  Features features_{input_};
  RowDirections directions_{draft_, Heading::both};
  std::unordered_map<std::string, Meaning> meanings_;
  std::uint64_t others_ = 0;
  std::uint64_t line_off_the_globe_ = 0;
};

}  // namespace

void read_geojson(Draft& draft) { GeojsonReader(draft).read(); }

}  // namespace keyportal::read
