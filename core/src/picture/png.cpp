// PNG. A pixel's coverage is its distance from a stroke's edge; stb gives the font and the file.
#include <algorithm>
#include <cmath>
#include <memory>
#include <new>

#include "core/src/picture/scene.hpp"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#define STBI_WRITE_NO_STDIO
#include <stb/stb_easy_font.h>
#include <stb/stb_image_write.h>

namespace keyportal::picture {
namespace {

constexpr int channels = 3;

/// As stb_easy_font writes them, four to a rectangle.
struct FontCorner {
  float x;
  float y;
  float z;
  std::uint32_t colour;
};
constexpr double font_height = 8.5;
constexpr double font_baseline = 7;
constexpr std::size_t most_corners_per_letter = 64;

/// The font has only ASCII.
std::string in_ascii(const std::string& text) {
  std::string ascii;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool continues_a_character = (code & 0xc0U) == 0x80;
    if (!continues_a_character) ascii += code >= ' ' && code <= '~' ? letter : '?';
  }
  return ascii;
}

double distance_to(const Stroke& stroke, Place place) {
  const Place along{stroke.to.x - stroke.from.x, stroke.to.y - stroke.from.y};
  const Place offset{place.x - stroke.from.x, place.y - stroke.from.y};
  const double square = std::max(along.x * along.x + along.y * along.y, 1e-12);
  const double share = std::clamp((offset.x * along.x + offset.y * along.y) / square, 0.0, 1.0);
  const Place away{offset.x - share * along.x, offset.y - share * along.y};
  return std::sqrt(away.x * away.x + away.y * away.y);
}

class Canvas {
 public:
  Canvas(int width, int height)
      : width_(width), height_(height), pixels_(std::size_t{1} * width * height * channels, 0xff) {}

  /// Long strokes are visited in short pieces, whose boxes hold few pixels.
  void stroke(const Stroke& whole, double width, Colour colour) {
    const Place along{whole.to.x - whole.from.x, whole.to.y - whole.from.y};
    const int pieces = 1 + static_cast<int>(std::min(std::abs(along.x), std::abs(along.y)) / 64);
    const double reach = width / 2 + 0.5;
    for (int piece = 0; piece < pieces; ++piece) {
      const auto [left, right] = std::minmax(
          {whole.from.x + along.x * piece / pieces, whole.from.x + along.x * (piece + 1) / pieces});
      const auto [top, bottom] = std::minmax(
          {whole.from.y + along.y * piece / pieces, whole.from.y + along.y * (piece + 1) / pieces});
      paint({left - reach, top - reach}, {right + reach, bottom + reach}, colour,
            [&](Place centre) { return reach - distance_to(whole, centre); });
    }
  }

  void write(const Caption& caption, double text_height) {
    std::string text = in_ascii(caption.text);
    std::vector<FontCorner> corners(most_corners_per_letter * text.size());
    const int rectangles =
        stb_easy_font_print(0, 0, text.data(), nullptr, corners.data(),
                            static_cast<int>(corners.size() * sizeof corners[0]));
    const double zoom = std::max(1.0, std::round(text_height / font_height));
    const auto place = [&](const FontCorner& corner) {
      return Place{std::round(caption.place.x) + zoom * corner.x,
                   std::round(caption.place.y) + zoom * (corner.y - font_baseline)};
    };
    for (int i = 0; i < rectangles; ++i) {
      paint(place(corners[4 * i]), place(corners[4 * i + 2]), ink, [](Place) { return 1.0; });
    }
  }

  [[nodiscard]] std::string encode() const {
    int size = 0;
    unsigned char* bytes =
        stbi_write_png_to_mem(pixels_.data(), 0, width_, height_, channels, &size);
    if (bytes == nullptr) throw std::bad_alloc();
    const std::unique_ptr<unsigned char, void (*)(void*)> owner(bytes, std::free);
    return {bytes, bytes + size};
  }

 private:
  template <typename Coverage>
  void paint(Place low, Place high, Colour colour, const Coverage& coverage) {
    for (int y = std::max(0, static_cast<int>(low.y)); y < height_ && y < high.y; ++y) {
      for (int x = std::max(0, static_cast<int>(low.x)); x < width_ && x < high.x; ++x) {
        const double share = std::min(1.0, coverage(Place{x + 0.5, y + 0.5}));
        if (share > 0) blend(&pixels_[(std::size_t{1} * y * width_ + x) * channels], colour, share);
      }
    }
  }

  static void blend(unsigned char* pixel, Colour colour, double share) {
    for (int channel = 0; channel < channels; ++channel) {
      const double wanted = (colour >> (16 - 8 * channel)) & 0xffU;
      pixel[channel] = std::lround(pixel[channel] + share * (wanted - pixel[channel]));
    }
  }

  int width_;
  int height_;
  std::vector<unsigned char> pixels_;
};

}  // namespace

std::string encode_png(const Scene& scene) {
  Canvas canvas(static_cast<int>(scene.width), static_cast<int>(scene.height));
  for (const Layer& layer : scene.layers) {
    for (const Stroke& stroke : layer.strokes) canvas.stroke(stroke, layer.width, layer.colour);
  }
  for (const Caption& caption : scene.captions) canvas.write(caption, scene.text_height);
  return canvas.encode();
}

}  // namespace keyportal::picture
