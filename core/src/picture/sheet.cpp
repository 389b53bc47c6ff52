// Fitting a layout to the page, and the legend.
#include "core/src/picture/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <keyportal/errors.hpp>

#include "core/src/file/atomic_file.hpp"

namespace keyportal::picture {
namespace {

constexpr std::uint32_t least_width = 400;
constexpr std::uint32_t most_width = 8000;
constexpr double lines_of_text_across = 60;
constexpr double least_edges_per_mesh_vertex = 1.8;
constexpr unsigned keys_across = 4;
constexpr unsigned bar_labels = 4;

std::string short_number(double value) {
  return value >= 1000 && value < 1e9 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

}  // namespace

Sheet::Sheet(const Oracle& oracle, Vertex member, std::uint32_t width, const std::string& title)
    : scene_{.width = width, .text_height = width / lines_of_text_across} {
  if (width < least_width || width > most_width) {
    throw UsageError(fmt::format("the width must be from {} to {} pixels, not {}", least_width,
                                 most_width, width));
  }
  layout_ = lay_out(oracle, member);
  fit_layout(oracle.graph().coordinates().geographic);
  choose_edge_width(oracle.graph());
  scene_.captions.push_back({{margin(), 1.2 * margin()}, title});
}

void Sheet::fit_layout(bool geographic) {
  Place low{HUGE_VAL, HUGE_VAL};
  Place high{-HUGE_VAL, -HUGE_VAL};
  for (const std::optional<Place>& place : layout_) {
    if (!place) continue;
    low = {std::min(low.x, place->x), std::min(low.y, place->y)};
    high = {std::max(high.x, place->x), std::max(high.y, place->y)};
  }
  const double room = scene_.width - 2 * margin();
  const Place half{high.x / 2 - low.x / 2, high.y / 2 - low.y / 2};
  const double longer = std::max({half.x, half.y, std::numeric_limits<double>::min()});
  const auto pixels = [&](double from, double to) { return (to / 2 - from / 2) / longer * room; };
  const double left = margin() + (room - pixels(low.x, high.x)) / 2;
  for (std::optional<Place>& place : layout_) {
    if (place)
      place = Place{left + pixels(low.x, place->x), 2 * margin() + pixels(low.y, place->y)};
  }
  if (geographic) widest_stroke_ = pixels(0, 180);
  scene_.height = static_cast<std::uint32_t>(pixels(low.y, high.y) + 5 * margin());
}

void Sheet::choose_edge_width(const Graph& graph) {
  Layer edges;
  for (const Edge& edge : graph.edges()) connect(edges, edge.u, edge.v);
  double total = 0;
  for (const auto& [from, to] : edges.strokes) total += std::hypot(to.x - from.x, to.y - from.y);
  const auto count = static_cast<double>(edges.strokes.size());
  const double mean = total / std::max(count, 1.0);
  // A mesh too fine to be seen is painted solid, or its lines would shimmer.
  if (count > least_edges_per_mesh_vertex * graph.vertex_count() && mean < 12 * unit()) {
    edge_width_ = std::max(1.0, 1.2 * mean);
    return;
  }
  const double covering_half_the_page = 0.5 * scene_.width * scene_.height / std::max(total, 1.0);
  edge_width_ = std::clamp(covering_half_the_page, 1.0, std::max(1.0, 1.6 * unit()));
}

void Sheet::connect(Layer& layer, std::uint32_t u, std::uint32_t v) const {
  if (layout_[u] && layout_[v] && std::abs(layout_[u]->x - layout_[v]->x) <= widest_stroke_)
    layer.strokes.push_back({*layout_[u], *layout_[v]});
}

void Sheet::add_colour_bar(std::span<const Colour> colours, double most) {
  const double length = 0.8 * (scene_.width - 2 * margin());
  const double step = length / static_cast<double>(colours.size());
  const double half_height = scene_.text_height / 3;
  for (std::size_t band = 0; band < colours.size(); ++band) {
    Layer block{.colour = colours[band], .width = 2};
    for (int column = 0; column <= step; ++column) {
      const double x = margin() + step * static_cast<double>(band) + column;
      block.strokes.push_back({{x, legend_y() - half_height}, {x, legend_y() + half_height}});
    }
    add(std::move(block));
  }
  for (unsigned label = 0; label <= bar_labels; ++label) {
    const double x = margin() + length * label / bar_labels;
    add({ink, unit(), {{{x, legend_y() - half_height}, {x, legend_y() + margin()}}}});
    scene_.captions.push_back(
        {{x + 5 * unit(), legend_y() + margin()}, short_number(most * label / bar_labels)});
  }
}

void Sheet::add_key(Colour colour, const std::string& meaning) {
  const double size = scene_.text_height;
  const double x = margin() + (scene_.width - 2 * margin()) * keys_++ / keys_across;
  const Place dot{x + size / 2, legend_y() + size / 2};
  add({colour, 0.8 * size, {{dot, dot}}});
  scene_.captions.push_back({{x + 1.3 * size, dot.y + 0.35 * size}, meaning});
}

void Sheet::save(const std::filesystem::path& path) const {
  std::string ending = path.extension().string();
  for (char& letter : ending) letter = std::tolower(static_cast<unsigned char>(letter));
  if (ending != ".svg" && ending != ".png") {
    throw UsageError(fmt::format("{}: a picture's name must end in .svg or .png", path.string()));
  }
  file::AtomicFile output(path);
  output.write(ending == ".svg" ? encode_svg(scene_) : encode_png(scene_));
  output.commit();
}

}  // namespace keyportal::picture
