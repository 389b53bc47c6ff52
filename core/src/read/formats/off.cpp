// Geomview's OFF meshes, as text or binary.
//
//   [ST][C][N][4][n]OFF     the keyword is optional; "n" puts the dimension before the counts
//   vertices faces edges
//   x y z ...               "4" adds a homogeneous divisor; normals and colours are passed over
//   3 0 1 2 ...             the number of corners, their indexes from 0, and perhaps a colour
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/formats/mesh.hpp"

namespace keyportal::read {
namespace {

class OffReader {
 public:
  explicit OffReader(Draft& draft) : draft_(draft), input_(draft.input), mesh_(draft) {}

  void read() {
    read_keyword();
    if (has_dimension_) dimensions_ = header_count("the dimension", 3);
    if (dimensions_ < 2) input_.fail("a mesh has 2 or 3 dimensions, not {}", dimensions_);
    const std::uint64_t vertices = header_count("the number of vertices", draft_.max_vertices());
    const std::uint64_t faces = header_count("the number of faces", input_.limits().max_edges);
    if (binary_) whole_number("the number of edges");
    for (std::uint64_t vertex = 0; vertex < vertices; ++vertex) {
      start_record(vertex, vertices, "vertices");
      read_vertex();
      end_record("coordinate");
    }
    for (std::uint64_t face = 0; face < faces; ++face) {
      start_record(face, faces, "faces");
      read_face();
      end_record("corner");
    }
    if (!binary_ && input_.next_filled_line('#'))
      draft_.note("The text after the last declared face, from line {}, was passed over.",
                  input_.line());
    mesh_.finish(0);
  }

 private:
  /// Some exporters leave no space between the keyword and the first count.
  void read_keyword() {
    const std::string_view line = input_.next_filled_line('#').value_or("");
    const std::string lowered = lower(line);
    const std::size_t at = lowered.find("off");
    words_ = Words(line.substr(at == std::string::npos ? 0 : at + 3));
    if (at == std::string::npos) return;
    if (!is_off_keyword(lowered.substr(0, at + 3)))
      input_.fail("{} is not an OFF header", shown(line));
    const std::string_view prefix = line.substr(0, at);
    binary_ = lower(words_.peek()) == "binary";
    homogeneous_ = contains(prefix, "4");
    has_dimension_ = prefix.ends_with('n');
    extra_values_ = (contains(prefix, "N") ? 3 : 0) + (contains(prefix, "C") ? 4 : 0) +
                    (contains(prefix, "ST") ? 2 : 0);
  }

  std::uint64_t header_count(std::string_view what, std::uint64_t limit) {
    return input_.count(std::to_string(whole_number(what)), what, limit);
  }

  void start_record(std::uint64_t found, std::uint64_t declared, std::string_view things) {
    if (binary_) return;
    broken_at_ = 0;
    const std::optional<std::string_view> line = input_.next_filled_line('#');
    if (!line) input_.fail_cut_short(found, declared, things);
    words_ = Words(*line);
  }

  /// A record may go on in the next line. It must then end with a line, or else it was rather too
  /// short and has run into the next.
  Words& words() {
    if (!words_.done()) return words_;
    const std::uint64_t line = input_.line();
    const std::optional<std::string_view> next = input_.next_filled_line('#');
    if (!next) input_.set_line(line);
    if (broken_at_ == 0) broken_at_ = line;
    return words_ = Words(next.value_or(""));
  }

  void end_record(std::string_view part) {
    if (broken_at_ != 0 && !words_.done())
      input_.fail_at(broken_at_, fmt::format("the {} is missing", part));
  }

  std::int64_t whole_number(std::string_view what) {
    return binary_ ? input_.take_number<std::int32_t>(std::endian::big, what)
                   : input_.integer(words(), what);
  }

  double coordinate() {
    constexpr std::string_view what = "the coordinate";
    return binary_ ? input_.take_number<float>(std::endian::big, what)
                   : input_.finite(words().next(), what);
  }

  void read_vertex() {
    Point point{};
    for (std::size_t axis = 0; axis < dimensions_; ++axis) point[axis] = coordinate();
    const double divisor = homogeneous_ ? coordinate() : 1;
    if (divisor == 0) input_.fail("the point lies at infinity");
    mesh_.add_point({point[0] / divisor, point[1] / divisor, point[2] / divisor});
    if (binary_) input_.take(sizeof(float) * extra_values_, "a vertex");
  }

  void read_face() {
    const std::int64_t count = whole_number("the number of corners");
    if (count < 0) input_.fail("the number of corners {} is negative", count);
    corners_.clear();
    while (std::ssize(corners_) < count) {
      corners_.push_back(draft_.index_in_range(whole_number("the corner"), 0, mesh_.point_count()));
    }
    mesh_.add_face(corners_);
    if (binary_)
      input_.take(sizeof(float) * header_count("the number of colour values", 4), "a colour");
  }

  Draft& draft_;
  Input& input_;
  Mesh mesh_;
  Words words_{""};
  std::uint64_t broken_at_ = 0;
  bool binary_ = false;
  bool homogeneous_ = false;
  bool has_dimension_ = false;
  std::size_t dimensions_ = 3;
  std::size_t extra_values_ = 0;
  std::vector<std::uint32_t> corners_;
};

}  // namespace

void read_off(Draft& draft) { OffReader(draft).read(); }

}  // namespace keyportal::read
