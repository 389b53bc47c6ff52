#include "core/src/read/formats/mesh.hpp"

#include "core/src/graph/merge_edges.hpp"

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
  for (const Edge& edge : draft_.parts.edges) used[edge.u] = used[edge.v] = true;
  const auto unused = std::count(used.begin(), used.end(), false);
  if (unused > 0) draft_.note("Vertices that no face uses, kept without edges: {}.", unused);
}

void Mesh::finish(std::int64_t first_id) {
  GraphParts& parts = draft_.parts;
  parts.ids = VertexIds::range(point_count(), first_id);
  parts.coordinates = {.dimensions = 3, .values = std::move(values_)};
  parts.edges = merge_edges(std::move(parts.edges), false).edges;
  for (Edge& edge : parts.edges) {
    edge.length =
        euclidean_length(point_of(parts.coordinates, edge.u), point_of(parts.coordinates, edge.v));
  }
  draft_.note("Distances run along the edges of the mesh, not across its faces.");
  if (degenerate_faces_ > 0)
    draft_.note("Degenerate faces, whose proper sides were kept: {}.", degenerate_faces_);
  note_unused_points();
}

}  // namespace keyportal::read
