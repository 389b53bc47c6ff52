// SVG. Strokes are put on a grid of half pixels and written once each, so that the size of the file
// follows the picture's and not the graph's.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/src/picture/scene.hpp"

namespace keyportal::picture {
namespace {

constexpr double steps_per_pixel = 2;
/// XML parsers refuse very long attributes.
constexpr std::size_t strokes_per_path = 2000;

using GridStroke = std::array<long, 4>;

std::string escaped(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    if (letter == '&' || letter == '<' || letter == '>') {
      result += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      result += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
  }
  return result;
}

std::vector<GridStroke> on_grid(const std::vector<Stroke>& strokes) {
  const auto step = [](double pixels) { return std::lround(pixels * steps_per_pixel); };
  std::vector<GridStroke> grid;
  grid.reserve(strokes.size());
  for (const auto& [from, to] : strokes) {
    grid.push_back({step(from.x), step(from.y), step(to.x), step(to.y)});
  }
  std::sort(grid.begin(), grid.end());
  grid.erase(std::unique(grid.begin(), grid.end()), grid.end());
  return grid;
}

void append_layer(std::string& svg, const Layer& layer) {
  const std::vector<GridStroke> strokes = on_grid(layer.strokes);
  for (std::size_t first = 0; first < strokes.size(); first += strokes_per_path) {
    svg += fmt::format(R"(<path stroke="#{:06x}" stroke-width="{:.2f}" d=")", layer.colour,
                       layer.width * steps_per_pixel);
    for (std::size_t i = first; i < std::min(strokes.size(), first + strokes_per_path); ++i) {
      const auto [x, y, end_x, end_y] = strokes[i];
      svg += fmt::format("M{} {}l{} {}", x, y, end_x - x, end_y - y);
    }
    svg += "\"/>\n";
  }
}

}  // namespace

std::string encode_svg(const Scene& scene) {
  std::string svg = fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">
<title>{2}</title>
<rect width="{0}" height="{1}" fill="#{3:06x}"/>
<g fill="none" stroke-linecap="round" transform="scale({4})">
)svg",
      scene.width, scene.height, escaped(scene.captions.front().text), paper, 1 / steps_per_pixel);
  for (const Layer& layer : scene.layers) append_layer(svg, layer);
  svg += fmt::format("</g>\n<g fill=\"#{:06x}\" font-family=\"sans-serif\" font-size=\"{:.1f}\">\n",
                     ink, scene.text_height);
  for (const Caption& caption : scene.captions) {
    svg += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\">{}</text>\n", caption.place.x,
                       caption.place.y, escaped(caption.text));
  }
  return svg + "</g>\n</svg>\n";
}

}  // namespace keyportal::picture
