#include "core/src/read/draft.hpp"

#include "core/src/graph/merge_edges.hpp"
#include "core/src/read/text/geometry.hpp"

namespace keyportal::read {

Draft::Draft(Input text, std::filesystem::path file, const ReadOptions& chosen, bool keep_lines,
             Loops& runner)
    : own_input_(std::make_unique<Input>(std::move(text))),
      input(*own_input_),
      path(std::move(file)),
      options(chosen),
      loops(runner),
      keep_lines_(keep_lines) {}

Draft::Draft(Input& piece, const Draft& whole)
    : input(piece),
      options(whole.options),
      loops(serial_loops()),
      parts{.directed = whole.parts.directed},
      lengths_assumed(whole.lengths_assumed),
      keep_lines_(whole.keep_lines_) {}

std::uint64_t Draft::max_vertices() const {
  return std::min<std::uint64_t>(options.limits.max_vertices, UINT32_MAX - 2);
}

std::uint32_t Draft::vertex_count(std::string_view word) const {
  return input.count(word, "the number of vertices", max_vertices());
}

std::uint64_t Draft::edge_count(std::string_view word) const {
  return input.count(word, "the number of edges", options.limits.max_edges);
}

void Draft::check_vertex_count(std::uint64_t count) const {
  if (count > max_vertices())
    input.fail("there are more vertices than the limit of {}", max_vertices());
}

std::uint32_t Draft::index_in_range(std::int64_t id, std::int64_t first,
                                    std::uint64_t count) const {
  if (id < first || static_cast<std::uint64_t>(id - first) >= count) {
    input.fail("the vertex {} is out of range: there are {}, numbered from {}", id, count, first);
  }
  return id - first;
}

bool Draft::takes_length(bool given) {
  if (!has_edges()) lengths_assumed = !given;
  if (lengths_assumed && given)
    input.fail("this edge has a length, but it is missing on the lines above");
  return !lengths_assumed;
}

void Draft::expect_edges(std::uint64_t claimed) {
  constexpr std::uint64_t shortest_usual_line = 8;
  std::error_code unknown;
  const std::uint64_t bytes = std::filesystem::file_size(path, unknown);
  if (!unknown) edges.reserve(std::min(claimed, bytes / shortest_usual_line));
}

void Draft::fail_too_many_edges() const {
  input.fail("there are more edges than the limit of {}", options.limits.max_edges);
}

void Draft::read_pieces(const std::function<TakeOver(Draft& piece)>& parse) {
  struct Part {
    Draft draft;
    TakeOver take_over{};
    std::uint64_t line_shift = 0;
    /// Among those of its round.
    std::size_t first_id = 0;
  };
  std::size_t more_edges = 0;
  std::size_t more_ids = 0;
  const auto parse_piece = [&](Input& piece) {
    Part part{Draft(piece, *this)};
    part.take_over = parse(part.draft);
    return part;
  };
  const auto accept = [&](Part& part, std::uint64_t shift) {
    Draft& piece = part.draft;
    if (edges.size() + more_edges + piece.edges.size() > options.limits.max_edges ||
        named.size() + more_ids + piece.named.size() > max_vertices() || !part.take_over()) {
      return false;
    }
    for (Curve& curve : piece.parts.curves)
      parts.curves.push_back({edges.size() + more_edges + curve.edge, std::move(curve.points)});
    if (!piece.parts.kinds.empty()) parts.kinds.resize(edges.size() + more_edges);
    parts.kinds.insert(parts.kinds.end(), piece.parts.kinds.begin(), piece.parts.kinds.end());
    unread_geometries += piece.unread_geometries;
    part.line_shift = shift;
    part.first_id = std::exchange(more_ids, more_ids + piece.named.size());
    more_edges += piece.edges.size();
    return true;
  };
  input.read_in_pieces(loops, parse_piece, accept, [&](std::vector<Part>& accepted) {
    std::vector<IdCollector> ids(accepted.size());
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = std::move(accepted[i].draft.named);
    const auto number =
        more_ids == 0 ? Buffer<std::uint32_t>() : named.add_all(std::move(ids), loops);
    std::vector<Buffer<Edge>> edge_runs(accepted.size());
    std::vector<Buffer<std::uint64_t>> line_runs(accepted.size());
    for_ranges(loops, accepted.size(), 1, [&](std::size_t i, std::size_t /*end*/) {
      Part& part = accepted[i];
      edge_runs[i] = std::move(part.draft.edges);
      line_runs[i] = std::move(part.draft.lines_);
      for (std::uint64_t& line : line_runs[i]) line += part.line_shift;
      if (number.empty()) return;
      for (Edge& edge : edge_runs[i])
        edge = {number[part.first_id + edge.u], number[part.first_id + edge.v], edge.length};
    });
    append_runs(loops, edges, std::move(edge_runs));
    append_runs(loops, lines_, std::move(line_runs));
    more_edges = more_ids = 0;
  });
}

void Draft::take_raster_edges(Buffer<Edge> all,
                              const std::function<std::uint64_t(std::uint32_t)>& line_of) {
  edges = std::move(all);
  if (edges.size() > options.limits.max_edges) {
    input.set_line(line_of(edges[options.limits.max_edges].u));
    fail_too_many_edges();
  }
  if (keep_lines_)
    lines_ = tabulate(loops, edges.size(), [&](auto i) { return line_of(edges[i].u); });
}

Buffer<std::uint32_t> Draft::take_ids() {
  IdCollector::Result result = std::exchange(named, {}).finish(loops);
  parts.ids = result.ids;
  for_all(loops, edges.size(), [&](std::size_t i) {
    edges[i] = {result.index_of[edges[i].u], result.index_of[edges[i].v], edges[i].length};
  });
  return std::move(result.index_of);
}

void Draft::take_range(std::uint32_t count, std::uint32_t first) {
  parts.ids = VertexIds::range(count, first);
  for_all(loops, edges.size(), [&](std::size_t i) {
    edges[i] = {edges[i].u - first, edges[i].v - first, edges[i].length};
  });
}

void Draft::take_arcs(const Buffer<std::size_t>& arcs,
                      const std::function<double(std::size_t)>& length_of) {
  const auto first_arc_from = [&](std::size_t edge) -> std::size_t {
    return std::ranges::lower_bound(arcs, 2 * edge) - arcs.begin();
  };
  edges = tabulate(loops, arcs.size(), [&](std::size_t i) {
    const Edge& edge = edges[arcs[i] / 2];
    return arcs[i] % 2 == 0 ? Edge{edge.u, edge.v, length_of(arcs[i])}
                            : Edge{edge.v, edge.u, length_of(arcs[i])};
  });
  if (keep_lines_)
    lines_ = tabulate(loops, arcs.size(), [&](auto i) { return lines_[arcs[i] / 2]; });
  const auto kinds = tabulate(loops, first_arc_from(parts.kinds.size()),
                              [&](auto i) { return parts.kinds[arcs[i] / 2]; });
  parts.kinds.assign(kinds.begin(), kinds.end());
  for (const Curve& curve : std::exchange(parts.curves, {})) {
    for (auto i = first_arc_from(curve.edge); i < arcs.size() && arcs[i] / 2 == curve.edge; ++i)
      parts.curves.push_back({i, curve.points});
  }
}

void Draft::merge_repeated_edges() {
  if (keep_lines_) {
    // The shortest of these lengths is the first line.
    auto lines = tabulate(loops, edges.size(), [&](std::size_t i) {
      return Edge{edges[i].u, edges[i].v, static_cast<double>(lines_[i])};
    });
    lines = merge_edges(std::move(lines), false, loops).edges;
    lines_ = tabulate(loops, lines.size(),
                      [&](std::size_t i) { return static_cast<std::uint64_t>(lines[i].length); });
  }
  edges = merge_edges(std::move(edges), false, loops).edges;
}

void Draft::add_curve(std::string_view geometry, std::size_t count) {
  if (geometry.empty()) return;
  const std::vector<double> points = line_of_wkt(geometry);
  if (points.empty()) ++unread_geometries;
  for (std::size_t i = edges.size() - count; !points.empty() && i < edges.size(); ++i)
    parts.curves.push_back({i, points});
}

std::uint64_t Draft::line_of(std::uint32_t u, std::uint32_t v) const {
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    if (ends_of(edges[i]) == ends_of({u, v})) return lines_[i];
  }
  return 0;
}

}  // namespace keyportal::read
