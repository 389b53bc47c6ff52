// The page that every picture shares: a title, the graph, and a legend below it.
#pragma once

#include <cmath>
#include <filesystem>
#include <keyportal/picture.hpp>
#include <string>

#include "core/src/picture/layout.hpp"

namespace keyportal::picture {

class Sheet {
 public:
  /// `member` chooses the component where there are no coordinates.
  Sheet(const Oracle& oracle, Vertex member, std::uint32_t width, const std::string& title);

  /// A line width that suits the density of the graph, and the size of a thousandth of the page.
  [[nodiscard]] double edge_width() const { return edge_width_; }
  [[nodiscard]] double unit() const { return scene_.width / 1000.0; }

  /// Adds the stroke between two vertices, or a dot, if they have places.
  void connect(Layer& layer, std::uint32_t u, std::uint32_t v) const;
  void add(Layer layer) { scene_.layers.push_back(std::move(layer)); }

  /// Fills the legend's row with a bar of colours, labelled from 0 to `most`.
  void add_colour_bar(std::span<const Colour> colours, double most);
  /// Adds a dot and its meaning to the legend's row.
  void add_key(Colour colour, const std::string& meaning);

  void save(const std::filesystem::path& path) const;

 private:
  void fit_layout(bool geographic);
  void choose_edge_width(const Graph& graph);
  [[nodiscard]] double margin() const { return 1.5 * scene_.text_height; }
  [[nodiscard]] double legend_y() const { return scene_.height - 2 * margin(); }

  Scene scene_;
  Layout layout_;
  double edge_width_ = 1;
  /// A wider one would go the long way round the globe.
  double widest_stroke_ = HUGE_VAL;
  unsigned keys_ = 0;
};

}  // namespace keyportal::picture
