#include "perf/report/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace keyportal::perf {
namespace {

using Ticks = std::vector<double>;

constexpr double most_steps = 10;
/// Lets a value that is round but for its last bits count as round.
constexpr double tolerance = 1e-9;

/// The multiples of `step` from just below `low` to just above `high`; at least two.
Ticks multiples(double step, double low, double high) {
  Ticks ticks;
  for (double count = std::floor(low / step + tolerance);
       ticks.size() < 2 || ticks.back() < high - tolerance * step; ++count) {
    ticks.push_back(count * step);
  }
  return ticks;
}

Ticks linear_ticks(double low, double high) {
  const double least_step = (high > low ? high - low : 1) / 6;
  const double power = std::pow(10, std::floor(std::log10(least_step)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least_step) return multiples(factor * power, low, high);
  }
  return multiples(10 * power, low, high);
}

Ticks powers(double base, double low, double high) {
  const double first = std::log(low) / std::log(base);
  const double last = std::log(high) / std::log(base);
  Ticks ticks = multiples(std::max(1.0, std::ceil((last - first) / most_steps)), first, last);
  for (double& tick : ticks) tick = std::pow(base, tick);
  return ticks;
}

/// 1, 2, 5, 10, 20, ... while there are few enough of them.
Ticks decimal_ticks(double low, double high) {
  if (high / low > 1000) return powers(10, low, high);
  Ticks ticks;
  for (const double power : powers(10, low, 10 * high)) {
    for (const double tick : {power, 2 * power, 5 * power}) {
      if (ticks.size() >= 2 && ticks.back() >= high * (1 - tolerance)) return ticks;
      if (tick <= low * (1 + tolerance)) ticks.clear();
      ticks.push_back(tick);
    }
  }
  return ticks;
}

}  // namespace

bool can_show(Scale scale, double value) {
  return std::isfinite(value) && (scale == Scale::linear || value > 0);
}

std::string tick_label(double value) {
  const double size = std::abs(value);
  if (size >= 1e6 && size < 1e10) return fmt::format("{:g}M", value / 1e6);
  if (size >= 1e4 && size < 1e6) return fmt::format("{:g}k", value / 1e3);
  return fmt::format("{:.4g}", value);
}

AxisRange::AxisRange(Scale scale, std::span<const double> values) : scale_(scale) {
  const double low = values.empty() ? 1 : *std::min_element(values.begin(), values.end());
  const double high = values.empty() ? 1 : *std::max_element(values.begin(), values.end());
  if (scale == Scale::linear) ticks_ = linear_ticks(std::min(low, 0.0), std::max(high, 0.0));
  if (scale == Scale::log2) ticks_ = powers(2, low, high);
  if (scale == Scale::log10) ticks_ = decimal_ticks(low, high);
}

double AxisRange::fraction(double value) const {
  const auto place = [&](double x) { return scale_ == Scale::linear ? x : std::log(x); };
  return (place(value) - place(ticks_.front())) / (place(ticks_.back()) - place(ticks_.front()));
}

}  // namespace keyportal::perf
