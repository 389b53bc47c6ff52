#include "perf/report/legend.hpp"

#include <fmt/core.h>

#include "perf/report/markup.hpp"

namespace keyportal::perf {
namespace {

constexpr double sample_width = 32;
constexpr double row_height = 18;

}  // namespace

void Legend::add(std::string_view name, std::string_view sample) {
  const double width = sample_width + text_width(name);
  if (x_ > left_ && x_ + width > right_) {
    x_ = left_;
    y_ += row_height;
  }
  svg_ += fmt::format("<g transform=\"translate({:.1f} {:.1f})\">{}{}</g>\n", x_ + sample_width / 2,
                      y_, sample, svg_text(sample_width / 2 + 2, 4, name));
  x_ += width + 10;
}

double Legend::bottom() const { return y_ + row_height; }

}  // namespace keyportal::perf
