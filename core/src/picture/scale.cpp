// One scale: clusters as pale colours, separators thinner with each level, and portals as dots.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <keyportal/errors.hpp>

#include "core/src/picture/sheet.hpp"
#include "core/src/search/components.hpp"

namespace keyportal {
namespace {

using namespace picture;
using Roles = std::span<const VertexRole>;

constexpr std::array<Colour, 11> cluster_colours{0x9cc3e6, 0xf4c790, 0xa9d8a0, 0xd2b3e3,
                                                 0xf0e08a, 0x93d6d0, 0xf2b3c6, 0xc9bba3,
                                                 0xb4b8f0, 0xcbdf8c, 0xf5b49c};
constexpr Colour no_cluster_colour = 0xe4e6ea;
constexpr Colour portal_colour = 0xe0301e;

/// Returns how many clusters have an edge in the picture.
std::size_t draw_clusters(Sheet& sheet, const Graph& graph, Roles roles) {
  std::vector<Layer> layers{{no_cluster_colour, sheet.edge_width()}};
  for (const Colour colour : cluster_colours) layers.push_back({colour, sheet.edge_width()});
  std::vector<std::uint32_t> clusters;
  for (const Edge& edge : graph.edges()) {
    if (edge.length > Graph::max_length) continue;
    const std::uint32_t cluster = roles[edge.u].cluster;
    const bool inside = cluster != VertexRole::none && cluster == roles[edge.v].cluster;
    sheet.connect(layers[inside ? 1 + cluster % cluster_colours.size() : 0], edge.u, edge.v);
    if (inside && (clusters.empty() || clusters.back() != cluster)) clusters.push_back(cluster);
  }
  for (Layer& layer : layers) sheet.add(std::move(layer));
  std::sort(clusters.begin(), clusters.end());
  return std::unique(clusters.begin(), clusters.end()) - clusters.begin();
}

double separator_width(const Sheet& sheet, std::uint32_t level) {
  return sheet.unit() * (1.2 + 3.2 / (1 + level));
}

void draw_level(Sheet& sheet, const Graph& graph, Roles roles, std::uint32_t level) {
  Layer separators{ink, separator_width(sheet, level)};
  Layer portals{portal_colour, separators.width + 3.5 * sheet.unit()};
  for (const Edge& edge : graph.edges()) {
    const VertexRole& u = roles[edge.u];
    const VertexRole& v = roles[edge.v];
    if (u.separator_level == level && v.separator_level == level && u.cluster == v.cluster) {
      sheet.connect(separators, edge.u, edge.v);
    }
  }
  for (std::uint32_t vertex = 0; vertex < roles.size(); ++vertex) {
    if (roles[vertex].separator_level != level) continue;
    sheet.connect(roles[vertex].portal ? portals : separators, vertex, vertex);
  }
  sheet.add(std::move(separators));
  sheet.add(std::move(portals));
}

std::uint32_t level_count(Roles roles) {
  std::uint32_t count = 0;
  for (const VertexRole& role : roles) {
    if (role.separator_level != VertexRole::none) count = std::max(count, role.separator_level + 1);
  }
  return count;
}

}  // namespace

void draw_scale(const Oracle& oracle, std::uint64_t scale, const std::filesystem::path& path,
                const PictureOptions& options) {
  const std::vector<VertexRole> roles = oracle.roles(scale);
  if (roles.empty()) throw UsageError("there is nothing to draw: the graph has no vertices");
  const Graph& graph = oracle.graph();
  const std::uint32_t levels = std::min(options.levels, level_count(roles));
  Sheet sheet(
      oracle, search::largest_component(graph).front(), options.width,
      fmt::format("Scale {} (of 0 to {}) at epsilon {}: {} of {} levels of separators", scale,
                  oracle.info().scales - 1, oracle.info().epsilon, levels, level_count(roles)));
  const std::size_t clusters = draw_clusters(sheet, graph, roles);
  for (std::uint32_t level = levels; level-- > 0;) draw_level(sheet, graph, roles, level);
  sheet.add_key(cluster_colours[0],
                clusters == 1 ? "1 cluster" : fmt::format("{} clusters", clusters));
  sheet.add_key(ink, "separator");
  sheet.add_key(portal_colour, "portal");
  sheet.save(path);
}

}  // namespace keyportal
