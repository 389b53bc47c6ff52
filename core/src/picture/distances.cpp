// Distances from a vertex, in bands whose borders read as contour lines.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/src/picture/sheet.hpp"

namespace keyportal {
namespace {

using namespace picture;

/// Lightness falls from each band to the next, so that the order survives colour blindness.
constexpr std::array<Colour, 12> band_colours{0xf6d746, 0xf9b52f, 0xf7932a, 0xee7336,
                                              0xdf5749, 0xc9405d, 0xac326e, 0x8c2a79,
                                              0x6b257d, 0x4a2175, 0x2c1c5c, 0x15133a};
constexpr Colour unreachable_colour = 0xcfd3d9;
constexpr Colour source_colour = 0x0a7d8c;

}  // namespace

void draw_distances(const Oracle& oracle, Vertex source, const std::filesystem::path& path,
                    const PictureOptions& options) {
  Sheet sheet(oracle, source, options.width, "Distances from " + oracle.id(source));
  std::vector<double> distances(oracle.graph().vertex_count());
  double most = 0;
  for (std::uint32_t vertex = 0; vertex < distances.size(); ++vertex) {
    distances[vertex] = oracle.distance(source, {vertex});
    if (std::isfinite(distances[vertex])) most = std::max(most, distances[vertex]);
  }

  std::vector<Layer> bands{{unreachable_colour, sheet.edge_width()}};
  for (const Colour colour : band_colours) bands.push_back({colour, sheet.edge_width()});
  for (const Edge& edge : oracle.graph().edges()) {
    if (std::isinf(edge.length)) continue;
    const double middle = (distances[edge.u] + distances[edge.v]) / 2;
    const double band = middle > 0 ? middle / most * band_colours.size() : 0;
    const double layer = std::isinf(middle) ? 0 : std::min<double>(1 + band, band_colours.size());
    sheet.connect(bands[static_cast<std::size_t>(layer)], edge.u, edge.v);
  }
  for (Layer& band : bands) sheet.add(std::move(band));

  for (Layer dot : {Layer{paper, 18 * sheet.unit()}, Layer{source_colour, 13 * sheet.unit()}}) {
    sheet.connect(dot, source.index, source.index);
    sheet.add(std::move(dot));
  }
  sheet.add_colour_bar(band_colours, most);
  sheet.save(path);
}

}  // namespace keyportal
