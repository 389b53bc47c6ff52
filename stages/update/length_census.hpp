// Whether a pinned plan's codes suit the lengths: they must hold each, and should not be wider than
// those of a fresh plan.
#pragma once

#include <cmath>

#include "stages/update/changes.hpp"

namespace keyportal::stages {

class LengthCensus {
 public:
  LengthCensus(const Plan& plan, const Graph& graph, Loops& loops)
      : plan_(plan), vertices_(graph.vertex_count()) {
    const std::span<const Edge> edges = graph.edges();
    short_ones_ =
        sum_over(loops, edges.size(), [&](std::size_t i) { return count_short(edges[i].length); });
    fractions_ = sum_over(loops, edges.size(),
                          [&](std::size_t i) { return count_fraction(edges[i].length); });
  }

  /// Counts the changes in, and returns whether the plan still suits.
  bool admits(std::span<const Change> changes) {
    const bool had_short = short_ones_ > 0;
    const bool had_fractions = fractions_ > 0;
    for (const Change& change : changes) {
      short_ones_ += count_short(change.after) - count_short(change.before);
      fractions_ += count_fraction(change.after) - count_fraction(change.before);
      if (!holds(change.after)) return false;
    }
    const bool whole_now = had_fractions && fractions_ == 0 && !plan_.needed.whole_lengths;
    return !(had_short && short_ones_ == 0) && !(whole_now && plan_.served.precision.doubles);
  }

 private:
  [[nodiscard]] std::uint64_t count_short(double length) const {
    return length > 0 && length < 2 * plan_.needed.shortest ? 1 : 0;
  }
  static std::uint64_t count_fraction(double length) {
    return length == std::floor(length) ? 0 : 1;
  }

  [[nodiscard]] bool holds(double length) const {
    if (length == 0 || std::isinf(length)) return true;
    const bool in_whole_numbers =
        plan_.twig_code.encoder.entry_bytes == 4 || plan_.scales[0].scale.encoder.entry_bytes == 4;
    return length >= plan_.served.shortest && !(in_whole_numbers && count_fraction(length) > 0) &&
           (plan_.served.precision.doubles ||
            fits_floats({length, (index::most_twig_vertices + 1) * length}, vertices_));
  }

  const Plan& plan_;
  std::uint32_t vertices_;
  /// The lengths below twice the shortest that the plan was made for, and those that are not whole.
  std::uint64_t short_ones_ = 0;
  std::uint64_t fractions_ = 0;
};

}  // namespace keyportal::stages
