// A picture before it has a format. Its one shape is a stroke with round ends, so that a dot is a
// stroke of no length. Places are in pixels, with y downwards.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace keyportal::picture {

/// 0xRRGGBB.
using Colour = std::uint32_t;

inline constexpr Colour paper = 0xffffff;
inline constexpr Colour ink = 0x1d2430;

struct Place {
  double x = 0;
  double y = 0;
};

struct Stroke {
  Place from{};
  Place to{};
};

struct Layer {
  Colour colour = ink;
  double width = 1;
  std::vector<Stroke> strokes{};
};

struct Caption {
  /// The left end of the baseline.
  Place place{};
  std::string text{};
};

struct Scene {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  double text_height = 0;
  /// From the bottom up.
  std::vector<Layer> layers{};
  /// The first is the title.
  std::vector<Caption> captions{};
};

/// The bytes of a file.
std::string encode_svg(const Scene& scene);
std::string encode_png(const Scene& scene);

}  // namespace keyportal::picture
