// STL meshes, as text or binary. Each facet spells out its corners, so corners at exactly the same
// place are welded into one vertex. Vertices are numbered from 0 in the order that they appear.
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/mesh.hpp"

namespace keyportal::read {
namespace {

struct PointHash {
  /// Adding zero gives -0.0 the bits of 0.
  std::uint64_t operator()(const Point& point) const {
    std::uint64_t hash = 0;
    for (const double value : point)
      hash = mix_bits(hash ^ std::bit_cast<std::uint64_t>(value + 0.0));
    return hash;
  }
};

class Welder {
 public:
  explicit Welder(Mesh& mesh) : mesh_(mesh) {}

  void add_corner(const Point& point) {
    if (!points_.find(point)) mesh_.add_point(point);
    corners_.push_back(points_.insert(point));
  }

  void end_facet() {
    mesh_.add_face(corners_);
    corners_.clear();
  }

  [[nodiscard]] bool inside_facet() const { return !corners_.empty(); }

 private:
  Mesh& mesh_;
  IdTable<Point, PointHash> points_;
  std::vector<std::uint32_t> corners_;
};

void read_binary(Input& input, Mesh& mesh) {
  constexpr std::size_t header_bytes = 80;
  constexpr std::size_t facet_bytes = 50;
  Welder welder(mesh);
  input.take(header_bytes, "the header of a binary STL mesh");
  const auto facets = input.take_number<std::uint32_t>(std::endian::little, "the number of facets");
  for (std::uint32_t facet = 0; facet < facets; ++facet) {
    if (input.peek(facet_bytes).size() < facet_bytes) input.fail_cut_short(facet, facets, "facets");
    input.take(3 * sizeof(float), "a normal");
    for (int corner = 0; corner < 3; ++corner) {
      Point point{};
      for (double& value : point) value = input.take_number<float>(std::endian::little, "a corner");
      welder.add_corner(point);
    }
    input.take(2, "a facet's attributes");
    welder.end_facet();
  }
  if (input.peek(facet_bytes).size() == facet_bytes)
    input.fail("there are more facets than the {} declared", facets);
}

void read_text(Input& input, Mesh& mesh) {
  Welder welder(mesh);
  bool inside_solid = false;
  while (const std::optional<std::string_view> line = input.next_line()) {
    const std::string lowered = lower(*line);
    const bool holds_facets = contains(lowered, "endloop");
    Words words(lowered);
    for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
      if (word == "vertex") welder.add_corner(mesh.read_point(words));
      if (word == "endloop") welder.end_facet();
      if (!is_one_of(word, {"solid", "endsolid", "facet"})) continue;
      if (welder.inside_facet()) input.fail("\"endloop\" is missing before {}", shown(word));
      inside_solid = word != "endsolid";
      // The rest of the line is a name, unless the whole solid stands on it.
      if (word != "facet" && !holds_facets) break;
    }
  }
  if (inside_solid) input.fail("the file is cut short: \"endsolid\" is missing");
}

}  // namespace

void read_stl(Draft& draft) {
  Mesh mesh(draft);
  if (is_text_stl(draft.input.peek(head_bytes))) {
    read_text(draft.input, mesh);
  } else {
    read_binary(draft.input, mesh);
  }
  draft.note(
      "Corners at the same place were welded into {} vertices, numbered from 0 as they appear.",
      mesh.point_count());
  mesh.finish(0);
}

}  // namespace keyportal::read
