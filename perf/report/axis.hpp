// One axis of a plot: its range, its ticks, and where a value falls on it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace keyportal::perf {

enum class Scale : std::uint8_t {
  linear,  ///< always includes 0
  log2,
  log10,
};

/// Whether a value is finite, and positive where the scale is logarithmic.
bool can_show(Scale scale, double value);
/// Such as "0.05", "250", "20k" or "1.5M".
std::string tick_label(double value);

class AxisRange {
 public:
  /// The narrowest range between round numbers that holds `values`, all of which can be shown.
  AxisRange(Scale scale, std::span<const double> values);

  /// Ascending; the first and the last are the ends of the range.
  [[nodiscard]] const std::vector<double>& ticks() const { return ticks_; }
  /// From 0 at the first tick to 1 at the last.
  [[nodiscard]] double fraction(double value) const;

 private:
  Scale scale_;
  std::vector<double> ticks_;
};

}  // namespace keyportal::perf
