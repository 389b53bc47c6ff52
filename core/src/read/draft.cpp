#include "core/src/read/draft.hpp"

#include <numeric>

#include "core/src/graph/merge_edges.hpp"
#include "core/src/read/text/geometry.hpp"

namespace keyportal::read {

std::uint32_t IdCollector::size() const {
  return std::max(numbers_.ids().size(), names_.ids().size());
}

std::uint32_t IdCollector::add(std::string_view id) {
  if (names_.ids().empty()) {
    if (const std::optional<std::int64_t> number = canonical_integer(id)) return add(*number);
    for (const std::int64_t number : numbers_.ids()) names_.insert(std::to_string(number));
    numbers_ = {};
  }
  return names_.insert(id);
}

IdCollector::Result IdCollector::finish() && {
  std::vector<std::uint32_t> index_of(size());
  if (numbers_.ids().empty()) {
    std::iota(index_of.begin(), index_of.end(), 0);
    return {VertexIds::text(std::move(names_).release()), std::move(index_of)};
  }
  std::vector<std::int64_t> sorted = numbers_.ids();
  std::sort(sorted.begin(), sorted.end());
  for (std::uint32_t index = 0; index < sorted.size(); ++index) {
    index_of[numbers_.insert(sorted[index])] = index;
  }
  const bool consecutive = sorted.back() == sorted.front() + std::int64_t{size() - 1};
  return {consecutive ? VertexIds::range(size(), sorted.front())
                      : VertexIds::integers(std::move(sorted)),
          std::move(index_of)};
}

Draft::Draft(Input text, std::filesystem::path file, const ReadOptions& chosen, bool keep_lines)
    : input(std::move(text)), path(std::move(file)), options(chosen), keep_lines_(keep_lines) {}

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
  if (parts.edges.empty()) lengths_assumed = !given;
  if (lengths_assumed && given)
    input.fail("this edge has a length, but it is missing on the lines above");
  return !lengths_assumed;
}

void Draft::expect_edges(std::uint64_t claimed) {
  constexpr std::uint64_t shortest_usual_line = 8;
  std::error_code unknown;
  const std::uint64_t bytes = std::filesystem::file_size(path, unknown);
  if (!unknown) parts.edges.reserve(std::min(claimed, bytes / shortest_usual_line));
}

void Draft::fail_too_many_edges() const {
  input.fail("there are more edges than the limit of {}", options.limits.max_edges);
}

template <class Map>
void Draft::renumber(const Map& new_index) {
  for (Edge& edge : parts.edges) edge = {new_index(edge.u), new_index(edge.v), edge.length};
  for (Mention& seen : mentions_) seen = {new_index(seen.u), new_index(seen.v), seen.line};
}

std::vector<std::uint32_t> Draft::take_ids(IdCollector collector) {
  IdCollector::Result result = std::move(collector).finish();
  parts.ids = result.ids;
  renumber([&](std::uint32_t index) { return result.index_of[index]; });
  return std::move(result.index_of);
}

void Draft::take_range(std::uint32_t count, std::uint32_t first) {
  parts.ids = VertexIds::range(count, first);
  renumber([&](std::uint32_t id) { return id - first; });
}

void Draft::merge_repeated_edges() {
  parts.edges = merge_edges(std::move(parts.edges), false).edges;
  const auto ends = [](const Mention& seen) { return std::minmax(seen.u, seen.v); };
  std::erase_if(mentions_, [](const Mention& seen) { return seen.u == seen.v; });
  std::stable_sort(mentions_.begin(), mentions_.end(),
                   [&](auto& a, auto& b) { return ends(a) < ends(b); });
  mentions_.erase(std::unique(mentions_.begin(), mentions_.end(),
                              [&](auto& a, auto& b) { return ends(a) == ends(b); }),
                  mentions_.end());
}

void Draft::add_curve(std::string_view geometry, std::size_t edges) {
  if (geometry.empty()) return;
  const std::vector<double> points = line_of_wkt(geometry);
  if (points.empty()) ++unread_geometries;
  for (std::size_t i = parts.edges.size() - edges; !points.empty() && i < parts.edges.size(); ++i)
    parts.curves.push_back({i, points});
}

std::uint64_t Draft::line_of(std::uint32_t u, std::uint32_t v) const {
  for (const Mention& seen : mentions_) {
    if (std::minmax(seen.u, seen.v) == std::minmax(u, v)) return seen.line;
  }
  return 0;
}

}  // namespace keyportal::read
