#include "core/src/read/formats/geojson_features.hpp"

#include "core/src/read/table/column_names.hpp"

namespace keyportal::read {
namespace {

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

}  // namespace

const Json& member(const Json& object, const char* key) {
  static const Json null;
  const auto found = object.find(key);
  return found == object.end() ? null : *found;
}

std::string field_of(const Json& value) {
  if (value.is_string()) return std::string(trim(value.get_ref<const std::string&>()));
  if (value.is_number_float()) return fmt::format("{}", value.get<double>());
  return value.is_null() ? "" : value.dump();
}

std::vector<std::string> names_of(const Json& properties) {
  std::vector<std::string> names;
  for (auto at = properties.begin(); properties.is_object() && at != properties.end(); ++at)
    names.push_back(at.key());
  return names;
}

Json Features::parse(const std::string& text, const std::function<void(const Json&)>& take) {
  constexpr int deepest = 64;
  std::uint64_t line = 1;
  bool in_features = false;
  const auto on_event = [&](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > deepest) input_.fail_at(line, "the JSON is nested too deeply");
    if (depth == 1 && event == Json::parse_event_t::key) in_features = value == "features";
    if (depth != 2 || !in_features) return true;
    if (event == Json::parse_event_t::object_start) {
      input_.set_line(line);
      return true;
    }
    if (event != Json::parse_event_t::object_end)
      input_.fail_at(line, "a feature must be an object");
    ++count_;
    take(value);
    return false;
  };
  try {
    return Json::parse(Cursor{text.data(), &line}, Cursor{text.data() + text.size(), &line},
                       on_event);
  } catch (const Json::exception& error) {
    if (!is_utf8(text))
      input_.fail_at(
          line, "the text is not UTF-8; name the file's code page, as in --encoding windows-1252");
    const std::string_view cause = error.what();
    const std::size_t start = contains(cause, " - ") ? cause.find(" - ") + 3 : cause.find(' ') + 1;
    input_.fail_at(line, "the JSON is broken or cut short: " +
                             shown(cause.substr(start, cause.find(';', start) - start)));
  }
}

std::string Features::read(const std::function<void(const Json&)>& take) {
  const Json root = parse(input_.rest(','), take);
  input_.set_line(1);
  const bool is_feature = member(root, "type") == "Feature";
  if (is_feature || !member(root, "features").is_array()) {
    if (!is_feature && !root.contains("coordinates") && !root.contains("geometries"))
      input_.fail("this JSON is not GeoJSON: it has no features and no coordinates");
    ++count_;
    take(is_feature ? root : Json{{"geometry", root}});
  }
  return field_of(member(member(member(root, "crs"), "properties"), "name"));
}

Point Features::position(const Json& numbers) const {
  if (!numbers.is_array() || numbers.size() < 2 || !numbers[0].is_number() ||
      !numbers[1].is_number())
    fail("a position needs two numbers");
  const bool has_height = numbers.size() > 2 && numbers[2].is_number();
  const Point point{numbers[0].get<double>(), numbers[1].get<double>(),
                    has_height ? numbers[2].get<double>() : NAN};
  if (!is_usable_coordinate(point[0]) || !is_usable_coordinate(point[1]) ||
      (has_height && !is_usable_coordinate(point[2])))
    fail("a position is out of range");
  return point;
}

std::string Features::property(const Json& properties, const std::string& name) const {
  if (const auto found = properties.find(name); found != properties.end()) return field_of(*found);
  const std::vector<std::string> names = names_of(properties);
  const std::vector<std::size_t> places = places_of_name(names, name);
  if (places.empty())
    fail("it has no property {}, but {}", shown(name),
         names.empty() ? "none at all" : shown(joined(names)));
  return field_of(properties[names[places[0]]]);
}

}  // namespace keyportal::read
