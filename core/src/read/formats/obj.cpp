// Wavefront OBJ meshes: "v x y z" points, "f" faces and "l" polylines. A corner is an index from 1,
// or counts back from the latest point when negative, and "/texture/normal" may follow it. A
// backslash continues a line. Other statements do not bear on distances.
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/mesh.hpp"

namespace keyportal::read {
namespace {

class ObjReader {
 public:
  explicit ObjReader(Draft& draft) : draft_(draft), input_(draft.input), mesh_(draft) {}

  void read() {
    while (const std::optional<std::string_view> line = input_.next_filled_line('#')) {
      read_statement(Words(line->ends_with('\\') ? continued(*line) : *line));
    }
    // A face may come before its points.
    input_.set_line(highest_corner_line_);
    if (highest_corner_ > 0) (void)draft_.index_in_range(highest_corner_, 1, mesh_.point_count());
    if (has_surfaces_) draft_.note("Free-form curves and surfaces were passed over.");
    mesh_.finish(1);
  }

 private:
  std::string_view continued(std::string_view first_line) {
    statement_ = first_line;
    while (statement_.ends_with('\\')) {
      statement_.back() = ' ';
      statement_ += input_.next_filled_line('#').value_or("");
      if (statement_.size() > input_.limits().max_line_bytes) {
        input_.fail("the continued line is longer than the limit of {} bytes",
                    input_.limits().max_line_bytes);
      }
    }
    return statement_;
  }

  void read_statement(Words words) {
    const std::string keyword = lower(words.next());
    if (keyword == "v") {
      mesh_.add_point(mesh_.read_point(words));
    } else if (keyword == "f" || keyword == "fo") {
      mesh_.add_face(read_corners(words));
    } else if (keyword == "l") {
      mesh_.add_polyline(read_corners(words));
    } else if (keyword == "curv" || keyword == "surf") {
      has_surfaces_ = true;
    }
  }

  const std::vector<std::uint32_t>& read_corners(Words words) {
    corners_.clear();
    for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
      corners_.push_back(index_of(input_.integer(word.substr(0, word.find('/')), "the corner")));
    }
    return corners_;
  }

  std::uint32_t index_of(std::int64_t corner) {
    if (corner > highest_corner_) {
      highest_corner_ = corner;
      highest_corner_line_ = input_.line();
    }
    if (corner > 0) return corner - 1;
    if (corner == 0 || corner + mesh_.point_count() < 0) {
      input_.fail("the vertex {} is out of range: there are {} so far, numbered from 1", corner,
                  mesh_.point_count());
    }
    return corner + mesh_.point_count();
  }

  Draft& draft_;
  Input& input_;
  Mesh mesh_;
  std::string statement_;
  std::vector<std::uint32_t> corners_;
  std::int64_t highest_corner_ = 0;
  std::uint64_t highest_corner_line_ = 0;
  bool has_surfaces_ = false;
};

}  // namespace

void read_obj(Draft& draft) { ObjReader(draft).read(); }

}  // namespace keyportal::read
