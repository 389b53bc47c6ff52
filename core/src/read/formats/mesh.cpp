#include "core/src/read/formats/mesh.hpp"

namespace keyportal::read {

void Mesh::add_point(const Point& point) {
  for (const double value : point) {
    if (is_usable_coordinate(value)) continue;
    draft_.input.fail("point {} of the mesh has the coordinate {}, which is out of range",
                      point_count() + 1, value);
  }
  draft_.check_vertex_count(std::uint64_t{point_count()} + 1);
  values_.insert(values_.end(), point.begin(), point.end());
}

Point Mesh::read_point(Words& words) {
  Point point{};
  for (double& value : point) value = draft_.input.finite(words.next(), "the coordinate");
  return point;
}

void Mesh::add_face(std::span<const std::uint32_t> corners) {
  add_polyline(corners);
  const bool closes = corners.size() > 2 && corners.back() != corners.front();
  if (closes) draft_.add_edge(corners.back(), corners.front(), 0);
  if (!closes || std::adjacent_find(corners.begin(), corners.end()) != corners.end())
    ++degenerate_faces_;
}

void Mesh::add_polyline(std::span<const std::uint32_t> corners) {
  for (std::size_t next = 1; next < corners.size(); ++next) {
    if (corners[next - 1] != corners[next]) draft_.add_edge(corners[next - 1], corners[next], 0);
  }
}

void Mesh::note_unused_points() {
  std::vector<bool> used(draft_.parts.ids.size());
  for (const Edge& edge : draft_.edges) used[edge.u] = used[edge.v] = true;
  const auto unused = std::count(used.begin(), used.end(), false);
  if (unused > 0) draft_.note("Vertices that no face uses, kept without edges: {}.", unused);
}

/// Exporters split a mesh along the seams of its textures and normals, and no path crosses those.
void Mesh::weld_or_note_seams() {
  GraphParts& parts = draft_.parts;
  std::vector<std::pair<Point, std::uint32_t>> order(parts.ids.size());
  for (std::uint32_t v = 0; v < order.size(); ++v) order[v] = {point_of(parts.coordinates, v), v};
  std::sort(order.begin(), order.end());
  std::uint64_t count = 0;
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (order[i].first != order[i - 1].first) continue;
    ++count;
    if (draft_.options.weld) draft_.add_edge(order[i - 1].second, order[i].second, 0);
  }
  if (count == 0) return;
  draft_.note("Vertices that coincide with another: {}. {}", count,
              draft_.options.weld ? "They were welded."
                                  : "No path crosses such a seam; --weld joins them.");
}

void Mesh::finish(std::int64_t first_id) {
  GraphParts& parts = draft_.parts;
  parts.ids = VertexIds::range(point_count(), first_id);
  parts.coordinates = {.dimensions = 3, .values = std::move(values_)};
  weld_or_note_seams();
  draft_.merge_repeated_edges();
  for (Edge& edge : draft_.edges) {
    edge.length =
        euclidean_length(point_of(parts.coordinates, edge.u), point_of(parts.coordinates, edge.v));
  }
  draft_.note("Distances run along the edges of the mesh, not across its faces.");
  if (degenerate_faces_ > 0)
    draft_.note("Degenerate faces, whose proper sides were kept: {}.", degenerate_faces_);
  note_unused_points();
}

}  // namespace keyportal::read
