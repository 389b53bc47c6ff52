// What the mesh formats share: points and faces in, the graph of the faces' sides out.
//
// No more is asked of a mesh than that its indexes exist. A side that two faces share, or twenty,
// is one edge, and is not reported as parallel.
#pragma once

#include <span>

#include "core/src/graph/geometry.hpp"
#include "core/src/read/draft.hpp"

namespace keyportal::read {

class Mesh {
 public:
  explicit Mesh(Draft& draft) : draft_(draft) {}

  [[nodiscard]] std::uint32_t point_count() const { return values_.size() / 3; }
  void add_point(const Point& point);
  /// The next three words.
  Point read_point(Words& words);

  /// Corners are indexes from 0, which the caller checks before `finish`.
  void add_face(std::span<const std::uint32_t> corners);
  void add_polyline(std::span<const std::uint32_t> corners);

  /// Ids are the indexes, plus `first_id`.
  void finish(std::int64_t first_id);

 private:
  void note_unused_points();
  void weld_or_note_seams();

  Draft& draft_;
  std::vector<double> values_;
  std::uint64_t degenerate_faces_ = 0;
};

}  // namespace keyportal::read
