// The lines of a GeoJSON file (RFC 7946). Each feature is taken as soon as it is parsed, so the
// whole document is never held as JSON.
#include <keyportal/errors.hpp>
#include <nlohmann/json.hpp>

#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/line_network.hpp"
#include "core/src/read/text/geometry.hpp"

namespace keyportal::read {
namespace {

using Json = nlohmann::json;

/// Null where there is none.
const Json& member(const Json& object, const char* key) {
  static const Json null;
  const auto found = object.find(key);
  return found == object.end() ? null : *found;
}

/// A value as a table would have it.
std::string field_of(const Json& value) {
  if (value.is_string()) return std::string(trim(value.get_ref<const std::string&>()));
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  return value.is_null() ? "" : value.is_structured() ? "[...]" : value.dump();
}

/// Counts the lines that the parser has passed.
struct Cursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  std::uint64_t* line;

  reference operator*() const { return *at; }
  Cursor& operator++() {
    *line += *at == '\n' || (*at == '\r' && at[1] != '\n') ? 1 : 0;
    ++at;
    return *this;
  }
  bool operator==(const Cursor& other) const { return at == other.at; }
};

class GeojsonReader {
 public:
  explicit GeojsonReader(Draft& draft)
      : draft_(draft), input_(draft.input), chosen_(draft.options.columns) {
    if (chosen_.size() > 3)
      throw UsageError(
          "in GeoJSON the columns to choose are: length; source, target; or all three");
  }

  void read() {
    const Json root = parse(input_.rest(','));
    input_.set_line(1);
    if (member(root, "type") == "Feature") {
      add_feature(root);
    } else if (!member(root, "features").is_array()) {
      if (!root.contains("coordinates") && !root.contains("geometries"))
        input_.fail("this JSON is not GeoJSON: it has no features and no coordinates");
      add(root, {});
    }
    if (lines_.empty()) input_.fail_at(0, "the graph is empty: the file holds no lines");
    const Surface surface =
        surface_of(lower(field_of(member(member(member(root, "crs"), "properties"), "name"))));
    (chosen_.size() > 1 ? join_at_named_ends : join_at_shared_points)(draft_, lines_, surface);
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
  static constexpr int deepest = 64;

  Json parse(const std::string& text) {
    std::uint64_t line = 1;
    bool in_features = false;
    const auto take = [&](int depth, Json::parse_event_t event, const Json& value) {
      if (depth > deepest) input_.fail_at(line, "the JSON is nested too deeply");
      if (depth == 1 && event == Json::parse_event_t::key) in_features = value == "features";
      if (depth != 2 || !in_features) return true;
      if (event == Json::parse_event_t::object_start) {
        input_.set_line(line);
        return true;
      }
      if (event != Json::parse_event_t::object_end)
        input_.fail_at(line, "a feature must be an object");
      add_feature(value);
      return false;
    };
    try {
      return Json::parse(Cursor{text.data(), &line}, Cursor{text.data() + text.size(), &line},
                         take);
    } catch (const Json::exception& error) {
      if (!is_utf8(text))
        input_.fail_at(
            line,
            "the text is not UTF-8; name the file's code page, as in --encoding windows-1252");
      const std::string_view cause = error.what();
      const std::size_t start =
          contains(cause, " - ") ? cause.find(" - ") + 3 : cause.find(' ') + 1;
      input_.fail_at(line, "the JSON is broken or cut short: " +
                               shown(cause.substr(start, cause.find(';', start) - start)));
    }
  }

  template <class... Arguments>
  [[noreturn]] void fail(fmt::format_string<Arguments...> cause, Arguments&&... arguments) const {
    input_.fail("feature {}: {}", std::max<std::uint64_t>(features_, 1),
                fmt::format(cause, std::forward<Arguments>(arguments)...));
  }

  void add_feature(const Json& feature) {
    ++features_;
    add(member(feature, "geometry"), member(feature, "properties"));
  }

  void add(const Json& geometry, const Json& properties) {
    MapLine line{.line = input_.line()};
    add_parts(geometry, line);
    if (line.parts.empty()) return;
    std::vector<std::string> names;
    for (auto at = properties.begin(); properties.is_object() && at != properties.end(); ++at)
      names.push_back(at.key());
    const auto property = [&](const std::string& name) {
      const std::vector<std::size_t> places = places_of_name(names, name);
      if (places.empty())
        fail("it has no property {}, but {}", shown(name),
             names.empty() ? "none at all" : shown(joined(names)));
      std::string field = field_of(properties[names[places[0]]]);
      if (field.empty()) fail("its property {} is empty", shown(name));
      return field;
    };
    if (chosen_.size() > 1) line.ends = {property(chosen_[0]), property(chosen_[1])};
    const auto is_reverse = [&](const std::string& name) {
      return is_reverse_of(name, chosen_.back());
    };
    if (chosen_.size() % 2 == 1) {
      if (const auto reverse = std::find_if(names.begin(), names.end(), is_reverse);
          reverse != names.end())
        return add_both_ways(std::move(line), {property(chosen_.back()), property(*reverse)});
      line.length = input_.length(property(chosen_.back()));
    }
    for (const std::string& name : names) {
      if (name.size() >= 6 && fit_of(name, Column::one_way) == Fit::strong)
        line.heading = heading_in(field_of(properties[name]));
    }
    lines_.push_back(std::move(line));
  }

  /// As in pgRouting's tables, a negative cost beside a reverse cost is no arc.
  void add_both_ways(MapLine line, const std::array<std::string, 2>& costs) {
    for (const std::size_t way : {0, 1}) {
      if (parse_real(costs[way]).value_or(0) < 0) continue;
      line.length = input_.length(costs[way]);
      line.heading = way == 0 ? Heading::forward : Heading::backward;
      lines_.push_back(line);
    }
  }

  /// "F" and "T" stand for false and true in some maps, and for two directions in others.
  [[nodiscard]] Heading heading_in(const std::string& flag) const {
    const std::optional<Heading> heading =
        is_one_of(flag, {"F", "T"}) ? std::nullopt : heading_of(flag);
    if (!heading && !flag.empty() && draft_.options.directed)
      fail("the one-way property {} is not yes, no, or -1 for the opposite direction", shown(flag));
    return heading.value_or(Heading::both);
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
    if (!positions.is_array() || positions.size() == 1) fail("a line needs two positions or more");
    others_ += positions.empty() ? 1 : 0;
    if (!positions.empty()) line.parts.emplace_back();
    for (const Json& position : positions) {
      if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
          !position[1].is_number())
        fail("a position needs two numbers");
      const Point point{position[0].get<double>(), position[1].get<double>(), 0};
      if (!is_usable_coordinate(point[0]) || !is_usable_coordinate(point[1]))
        fail("a position is out of range");
      if (!fits_the_globe(point) && line_off_the_globe_ == 0) line_off_the_globe_ = input_.line();
      line.parts.back().push_back(point);
    }
  }

  /// By the member "crs" of older GeoJSON, which GDAL still writes. There are hundreds of systems
  /// of longitude and latitude, and projected positions hardly ever fit the globe.
  [[nodiscard]] Surface surface_of(const std::string& system) const {
    if (system.empty() && line_off_the_globe_ != 0) {
      input_.fail_at(line_off_the_globe_,
                     "a position is not longitude and latitude, and the file names no other "
                     "system; convert it with: ogr2ogr -s_srs EPSG:NUMBER -t_srs EPSG:4326");
    }
    if (is_web_mercator(system)) return Surface::web_mercator;
    const int code = parse_plain<int>(system.substr(system.find_last_of(":/") + 1)).value_or(0);
    const bool projected = system == "plane" || (code > 32'600 && code <= 32'760);
    return projected || line_off_the_globe_ != 0 ? Surface::plane : Surface::sphere;
  }

  Draft& draft_;
  Input& input_;
  const std::vector<std::string>& chosen_;
  std::vector<MapLine> lines_;
  std::uint64_t features_ = 0;
  std::uint64_t others_ = 0;
  std::uint64_t line_off_the_globe_ = 0;
};

}  // namespace

void read_geojson(Draft& draft) { GeojsonReader(draft).read(); }

}  // namespace keyportal::read
