// The error ledger: the one place where epsilon is spent. docs/guarantee.md has the proof.
//
// For a pair at distance d <= hi, some portal gives a walk of at most w = d + 2 radius. Where the
// shortcuts are those of Dijkstra sweeps, w = d + 4 radius. Key lines may take another portal,
// whose walk is at most `stretch` times as long, as measured in their own code. A scale answers at
// least d, and at most
//
//   growth * w'               all relative rounding of that walk w'
//   + 2 (growth - 1) * bias   the absolute rounding of two entries
//   + correction              for contracted edges
//
// and the ledger keeps that within d + eps * max(d, lo). The default's scales bound their rounding
// more closely, octave by octave.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/src/index/records/section.hpp"
#include "stages/customise/precision.hpp"
#include "stages/support/kernels/encoder.hpp"

namespace keyportal::stages {

/// The precision of Dijkstra sweeps, whose sums are as deep as a walk within reach has edges.
Precision search_precision(double epsilon, double hi, const Shape& shape,
                           const LengthRange& lengths);

/// An answer of at least this much shows that a pair is not too near for a scale from `lo` on.
double certified_from(double epsilon, double lo);

/// The edges that a scale may contract: all together they take a small share of its error.
double negligible_length(double epsilon, double lo, std::uint32_t vertices);

/// What a scale must do.
struct Requirement {
  double epsilon = 0;
  double lo = 0;
  /// Finite.
  double hi = 0;
  /// No distance is shorter than this, except zero.
  double shortest = 1;
  Precision precision{};
  double correction = 0;
  /// Allow eps * lo for every pair, and no more for far ones.
  bool additive = false;
  bool key_lines = false;
  /// The shortcuts go through portals, and so may be twice the radius too long.
  bool detours_in_shortcuts = false;
  /// Every length is a whole number.
  bool whole_lengths = false;
  /// The radius is half a round trip, and one direction may be all of that.
  bool directed = false;
};

/// What key lines may spend. They compare the walks through two portals in a code of two bytes or
/// more, since the rounding of one byte would hide the differences between neighbouring portals.
struct KeyLineBudget {
  /// A portal may stand in for one whose walk is at most this many times shorter.
  double stretch = 1;
  /// The best walk of a pair of this scale is at most this long, in that code.
  double longest_walk = 0;
  index::Code code{};
  Encoder encoder{};
};

/// How a scale does it.
struct Scale {
  double lo = 0;
  double hi = 0;
  /// The round trip from each separator vertex to a portal is at most twice this, as computed. It
  /// is half the paper's spacing.
  double radius = 0;
  /// A vertex needs no portal beyond this computed distance.
  double reach = 0;
  /// An answer of at least this much shows that the pair is not too near for this scale.
  double certified_from = 0;
  /// The factor by which rounding may lengthen a stored distance.
  double growth = 1;
  index::Code code{};
  Encoder encoder{};
  std::optional<KeyLineBudget> key_lines{};
  /// Longer distances are stored as infinity. Where `reach` has been given room, this is what it
  /// was.
  double cut_off = index::infinity;
};

/// Empty where entries of this width would round away too much of the error that is allowed.
/// Four bytes hold only whole numbers that fit, and eight always do.
std::optional<Scale> scale_with_entries(const Requirement& requirement, std::uint32_t entry_bytes);

/// With the narrowest entries of `least_entry_bytes` or more that do.
Scale narrowest_scale(const Requirement& requirement, std::uint32_t least_entry_bytes = 1);

/// The default method's table of centres. If two centres are between `lower` and `upper` apart and
/// two vertices' offsets add up to s, then lower - s <= d <= upper + s. The table answers upper + s
/// only where that is at most (1 + eps) (lower - s).
struct CentreBudget {
  /// A computed distance from a separator to a centre, times this and rounded up, is in Units.
  double units_factor = 0;
  /// From the sum of two such numbers to an entry.
  Encoder encoder;
  std::vector<index::CentreBound> bounds;
  double offset_unit = 0;
  double offset_factor = 0;
  /// In offset units: two such offsets leave the nearest pairs that the table is made for no error.
  double usual_offset = 0;

  /// Rounds a computed distance up. The sum of two offsets is no less than that of their distances.
  [[nodiscard]] std::uint16_t offset(double distance) const {
    return std::min(distance * offset_factor + 1, 65535.0);
  }
};

/// What it costs the table, as a sum of two offsets, that any distance may have risen or fallen by
/// this much: the upper bounds rise, and the lower ones fall.
double offsets_lost(double epsilon, double rise, double fall);

/// The most by which a distance can have changed that is computed as `computed` before and after.
inline double hidden_change(const Precision& precision, double computed) {
  return 2 * precision.error * computed / (1 - precision.error);
}

/// Empty where the table would not answer a pair at the typical distance, with typical offsets.
std::optional<CentreBudget> budget_centres(const Requirement& requirement, double typical_offset,
                                           double typical_distance);

/// Thorup's labels, which spend most of epsilon on leaving connections out.
struct ConnectionBudget {
  /// A connection may stand in for a vertex of its separator that it reaches at most this much
  /// later.
  double stretch = 1;
  /// A computed step along a separator, times this, is no shorter than the true one.
  double step_margin = 1;
  Scale storage;
};

ConnectionBudget budget_connections(const Requirement& requirement);

}  // namespace keyportal::stages
