// PLY meshes, as text or in either byte order. The graph comes from the elements "vertex", "face",
// "edge" and "tristrips", where -1 starts a new strip. Other elements and properties are read past.
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/mesh.hpp"
#include "core/src/read/formats/ply_header.hpp"

namespace keyportal::read {
namespace {

enum class Role : std::uint8_t { x, y, z, corners, none };

Role role_of(const PlyElement& element, const PlyProperty& property) {
  const bool list = property.list_size != nullptr;
  if (element.name == "vertex" && !list && is_one_of(property.name, {"x", "y", "z"})) {
    return static_cast<Role>(property.name[0] - 'x');
  }
  const bool of_face = is_one_of(element.name, {"face", "tristrips"}) && list &&
                       is_one_of(property.name, {"vertex_indices", "vertex_index"});
  const bool of_edge =
      element.name == "edge" && is_one_of(property.name, {"vertex1", "vertex2", "vertex_indices"});
  return of_face || of_edge ? Role::corners : Role::none;
}

class PlyReader {
 public:
  explicit PlyReader(Draft& draft)
      : draft_(draft), input_(draft.input), header_(read_ply_header(draft)), mesh_(draft) {}

  void read() {
    for (const PlyElement& element : header_.elements) {
      if (element.name == "vertex") vertices_ += element.count;
    }
    for (const PlyElement& element : header_.elements) read_element(element);
    if (!header_.byte_order && input_.next_filled_line('\n'))
      input_.fail("there are more lines than the header declares");
    mesh_.finish(0);
  }

 private:
  [[nodiscard]] std::vector<Role> roles_of(const PlyElement& element) const {
    std::vector<Role> roles;
    roles.reserve(element.properties.size());
    for (const PlyProperty& property : element.properties)
      roles.push_back(role_of(element, property));
    const auto lacks = [&](Role role) {
      return element.count > 0 && std::count(roles.begin(), roles.end(), role) == 0;
    };
    if (element.name == "vertex" && (lacks(Role::x) || lacks(Role::y)))
      input_.fail("the vertices have no x and y");
    if (is_one_of(element.name, {"face", "tristrips"}) && lacks(Role::corners))
      input_.fail("the faces have no list \"vertex_indices\"");
    return roles;
  }

  void read_element(const PlyElement& element) {
    const std::vector<Role> roles = roles_of(element);
    for (std::uint64_t record = 0; record < element.count && !roles.empty(); ++record) {
      start_record(element, record);
      point_ = {};
      indexes_.clear();
      for (std::size_t place = 0; place < roles.size(); ++place)
        read_property(element.properties[place], roles[place]);
      use_record(element.name);
    }
  }

  void start_record(const PlyElement& element, std::uint64_t record) {
    const std::optional<std::string_view> line =
        header_.byte_order ? std::nullopt : input_.next_filled_line('\n');
    if (header_.byte_order ? input_.peek(1).empty() : !line) {
      input_.fail_cut_short(record, element.count,
                            fmt::format("of the element {}", shown(element.name)));
    }
    words_ = Words(line.value_or(""));
  }

  double value(PlyScalar scalar) {
    return header_.byte_order ? scalar(input_, *header_.byte_order)
                              : input_.real(words_.next(), "the value");
  }

  std::int64_t whole_value(PlyScalar scalar) {
    const double number = value(scalar);
    if (number != std::floor(number) || std::abs(number) > 0x1p53)
      input_.fail("the index or size {} is out of range", number);
    return static_cast<std::int64_t>(number);
  }

  void read_property(const PlyProperty& property, Role role) {
    const std::int64_t count = property.list_size != nullptr ? whole_value(property.list_size) : 1;
    if (count < 0) input_.fail("the size {} of a list is negative", count);
    for (std::int64_t item = 0; item < count; ++item) {
      if (role == Role::corners) {
        indexes_.push_back(whole_value(property.value));
      } else if (const double number = value(property.value); role != Role::none) {
        point_[static_cast<std::size_t>(role)] = number;
      }
    }
  }

  void use_record(std::string_view element) {
    if (element == "vertex") mesh_.add_point(point_);
    if (element == "face") mesh_.add_face(corners(indexes_));
    if (element == "edge") mesh_.add_polyline(corners(indexes_));
    if (element == "tristrips") add_strips();
  }

  /// Strips are often stitched by triangles that repeat a corner. Those are no part of the surface.
  void add_strips() {
    for (std::size_t first = 0; first + 3 <= indexes_.size(); ++first) {
      const auto three = std::span(indexes_).subspan(first, 3);
      const bool restarts = std::count(three.begin(), three.end(), -1) > 0;
      const bool stitches = three[0] == three[1] || three[1] == three[2] || three[0] == three[2];
      if (!restarts && !stitches) mesh_.add_face(corners(three));
    }
  }

  const std::vector<std::uint32_t>& corners(std::span<const std::int64_t> indexes) {
    corners_.clear();
    for (const std::int64_t index : indexes)
      corners_.push_back(draft_.index_in_range(index, 0, vertices_));
    return corners_;
  }

  Draft& draft_;
  Input& input_;
  PlyHeader header_;
  Mesh mesh_;
  std::uint64_t vertices_ = 0;
  Words words_{""};
  Point point_{};
  std::vector<std::int64_t> indexes_;
  std::vector<std::uint32_t> corners_;
};

}  // namespace

void read_ply(Draft& draft) { PlyReader(draft).read(); }

}  // namespace keyportal::read
