#include "core/src/read/formats/ply_header.hpp"

namespace keyportal::read {
namespace {

template <class Number>
double take_scalar(Input& input, std::endian order) {
  return input.take_number<Number>(order, "the data that its header declares");
}

PlyScalar scalar_named(const Input& input, std::string_view type) {
  if (is_one_of(type, {"char", "int8"})) return take_scalar<std::int8_t>;
  if (is_one_of(type, {"uchar", "uint8"})) return take_scalar<std::uint8_t>;
  if (is_one_of(type, {"short", "int16"})) return take_scalar<std::int16_t>;
  if (is_one_of(type, {"ushort", "uint16"})) return take_scalar<std::uint16_t>;
  if (is_one_of(type, {"int", "int32"})) return take_scalar<std::int32_t>;
  if (is_one_of(type, {"uint", "uint32"})) return take_scalar<std::uint32_t>;
  if (is_one_of(type, {"float", "float32"})) return take_scalar<float>;
  if (is_one_of(type, {"double", "float64"})) return take_scalar<double>;
  input.fail("{} is not a PLY type", shown(type));
}

std::optional<std::endian> byte_order_named(const Input& input, std::string_view format) {
  if (format == "binary_little_endian") return std::endian::little;
  if (format == "binary_big_endian") return std::endian::big;
  if (format != "ascii") input.fail("{} is not a PLY format", shown(format));
  return std::nullopt;
}

PlyElement read_element(const Draft& draft, Words words) {
  PlyElement element{.name = std::string(words.next())};
  element.count = element.name == "vertex"
                      ? draft.vertex_count(words.next())
                      : draft.input.count(words.next(), "the number of elements",
                                          draft.options.limits.max_edges);
  return element;
}

PlyProperty read_property(const Input& input, Words words) {
  PlyProperty property;
  if (words.peek() == "list") {
    words.next();
    property.list_size = scalar_named(input, words.next());
  }
  property.value = scalar_named(input, words.next());
  property.name = words.next();
  return property;
}

}  // namespace

PlyHeader read_ply_header(Draft& draft) {
  Input& input = draft.input;
  if (lower(input.next_filled_line('\n').value_or("")) != "ply")
    input.fail("a PLY file begins with \"ply\"");
  PlyHeader header;
  bool has_format = false;
  while (const std::optional<std::string_view> written = input.next_filled_line('\n')) {
    const std::string line = lower(*written);
    Words words(line);
    const std::string_view keyword = words.next();
    if (keyword == "format") {
      header.byte_order = byte_order_named(input, words.next());
      has_format = true;
    } else if (keyword == "element") {
      header.elements.push_back(read_element(draft, words));
    } else if (keyword == "property") {
      if (header.elements.empty()) input.fail("a property comes before any element");
      header.elements.back().properties.push_back(read_property(input, words));
    } else if (keyword == "end_header") {
      if (!has_format) input.fail("the header has no \"format\" line");
      return header;
    }
  }
  input.fail("the file is cut short: \"end_header\" is missing");
}

}  // namespace keyportal::read
