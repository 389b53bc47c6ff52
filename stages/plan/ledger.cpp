// Only + - * / and bit operations decide anything here, so every machine decides the same.
#include "stages/plan/ledger.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {
namespace {

/// A larger epsilon would buy next to nothing, and could overflow.
constexpr double most_epsilon = 4;
/// Shares of the allowed error. The first is too small to thicken the portals by a tenth. An entry
/// of one byte is kept while it leaves the portals 40%, since two bytes would double a row.
constexpr double contraction_share = 1.0 / 32;
constexpr double most_entry_share = 0.6;
constexpr double connection_entry_share = 1.0 / 8;
/// Of what rounding and contraction leave. A block of portals is far wider than this slack, which
/// only has to outweigh rounding where many walks tie, as on a grid.
constexpr double key_line_share = 1.0 / 8;
/// The lowest scale spends nothing on portals, and rounding may take all but that share.
constexpr double most_entry_share_with_key_lines = 1 - key_line_share;
/// Doubles must not tell apart two sums that differ only in their rounding.
constexpr double least_stretch = 1 + 1e-12;

/// The codes that are tried for a scale of the default; widest_detour proves whichever is taken. An
/// octave ends at one of these times the longest walk of a pair at `lo`, since its entries are up
/// to a step or two longer than the walk. It is the first to the fourth octave, which ends at 15
/// units, as more would leave one byte too few steps in each.
constexpr std::array<double, 4> octave_ends{1.03, 1.07, 1.12, 1.2};
constexpr double most_units_to_an_octave_end = 15;

/// Products below this may be subnormal, and round by a large share. Nothing is spent on them.
constexpr double least_spent = 1e-290;
/// Covers the few float operations that encode two entries and add them.
constexpr double float_margin = 1 + 0x1p-20;
constexpr std::int32_t octave = 1 << 23;
constexpr auto bits_of_one = std::bit_cast<std::int32_t>(1.0F);

/// A storage for distances, and what it costs.
struct Storage {
  index::Code code;
  Encoder encoder;
  double growth = 1;
  /// Absolute, in one entry.
  double error = 0;
};

double upward(const Precision& precision) { return 1 / (1 - precision.error); }

/// Sweeps in doubles are left as they are: their error is within the rounding that the guarantee
/// allows, for sums of up to 9 million terms as in any Dijkstra search, and whole numbers stay
/// whole.
Storage in_doubles(const Requirement& requirement) {
  if (requirement.precision.doubles) return {};
  Storage storage;
  storage.encoder.factor = upward(requirement.precision);
  storage.growth = storage.encoder.factor * (1 + requirement.precision.error);
  return storage;
}

/// Doubles add whole numbers of this size exactly.
std::optional<Storage> in_whole_numbers(const Requirement& requirement, double longest_answer) {
  if (!requirement.whole_lengths || !requirement.precision.doubles ||
      !(longest_answer < index::too_far)) {
    return std::nullopt;
  }
  return Storage{{}, {.entry_bytes = 4}};
}

/// The relative rounding of the sweeps, and of the few operations that encode and add entries.
double margin_of_code(const Precision& precision) {
  return upward(precision) * float_margin * (1 + precision.error) * float_margin;
}

/// With a bias, the code is linear up to about `unit`. Without, `unit` is the least distance.
std::optional<Storage> in_code(const Requirement& requirement, std::uint32_t entry_bytes,
                               double unit, bool biased, double longest_answer) {
  const double span = (longest_answer / unit + (biased ? 2 : 0)) * (1 + 1e-5);
  if (!(unit > 1e-100 && unit < 1e100 && span < 1e36)) return std::nullopt;
  const std::int32_t origin = biased ? bits_of_one : bits_of_one - octave;
  const std::int32_t largest = entry_bytes == 1 ? 0xff : 0xffff;
  const std::int32_t step =
      (std::bit_cast<std::int32_t>(static_cast<float>(span)) - origin) / largest + 1;
  if (step > octave) return std::nullopt;
  Storage storage;
  const double margin = upward(requirement.precision) * float_margin;
  storage.encoder =
      Encoder::of(entry_bytes, margin / unit, biased ? float{float_margin} : 0.0F, origin, step);
  storage.code = {biased ? std::uint32_t{bits_of_one} : 0, static_cast<std::uint32_t>(step), 0,
                  biased ? 1.0 : 0.0, biased ? unit : std::ldexp(unit, 126)};
  storage.code.limit = storage.code.raw(static_cast<std::uint32_t>(largest));
  const double most_steps = step + 2.0 * Encoder::overshoot(storage.encoder.top);
  storage.growth = margin_of_code(requirement.precision) * (1 + most_steps / octave);
  storage.error = biased ? (storage.growth - 1) * unit : 0;
  return storage;
}

/// What rounding costs where the allowance is tightest.
double rounding(const Requirement& requirement, const Storage& storage) {
  return (storage.growth - 1) * (requirement.additive ? requirement.hi : requirement.lo) +
         2 * storage.error;
}

std::optional<Storage> best_storage(const Requirement& requirement, std::uint32_t entry_bytes,
                                    double longest_answer) {
  if (entry_bytes == 8) return in_doubles(requirement);
  if (entry_bytes == 4) return in_whole_numbers(requirement, longest_answer);
  if (requirement.lo == 0) {
    const double longest = std::max(longest_answer, requirement.shortest);
    return in_code(requirement, entry_bytes, requirement.shortest, false, longest);
  }
  std::optional<Storage> best;
  for (int tried = 0; tried < 20; ++tried) {
    const double unit = std::ldexp(requirement.lo * (tried % 2 == 0 ? 1 : 1.4), tried / 2 - 5);
    const auto storage = in_code(requirement, entry_bytes, unit, true, longest_answer);
    if (storage && (!best || rounding(requirement, *storage) < rounding(requirement, *best)))
      best = storage;
  }
  return best;
}

/// The sweeps compare computed distances, which may be off by this share, above or below.
double comparing_error(const Requirement& requirement) {
  return requirement.precision.error + 0x1p-23;
}

Scale scale_of_radius(const Requirement& requirement, const Storage& storage, double radius) {
  const double error = comparing_error(requirement);
  const double radii = requirement.detours_in_shortcuts ? 3 : requirement.directed ? 2 : 1;
  return {.lo = requirement.lo,
          .hi = requirement.hi,
          .radius = radius * (1 - error),
          .reach = (requirement.hi + radii * radius) * (1 + error),
          .certified_from = certified_from(requirement.epsilon, requirement.lo),
          .growth = storage.growth,
          .code = storage.code,
          .encoder = storage.encoder};
}

/// The widest detour, twice the radius, that a code with a bias leaves to the portals. Its entries
/// are evenly spaced within each octave of their raw values. So the rounding of a walk is known
/// from the octaves of its two halves, and these also show how long the pair's distance is at
/// least.
double widest_detour(const Requirement& requirement, const Storage& storage) {
  const double margin = margin_of_code(requirement.precision);
  const double slack = 1 + std::min(requirement.epsilon, most_epsilon) - margin;
  const double unit = storage.code.unit;
  const double step = storage.growth / margin - 1;
  const auto start = [&](double of) {
    return std::max(unit * (of * (1 - step) / margin - 1), 0.0);
  };
  double widest = slack > 0 ? index::infinity : 0;
  for (double high = 1; high <= storage.code.limit; high *= 2) {
    for (double low = 1; low <= high; low *= 2) {
      const double walk = start(high) + start(low);
      const double error = unit * (2 * (margin - 1) + margin * step * (high + low));
      widest = std::min(widest, std::max((slack * requirement.lo - error) / margin,
                                         (slack * walk - error) / (margin + slack)));
    }
  }
  return widest;
}

/// For a scale above the lowest that spends epsilon on rounding and portals alone. An octave that
/// ends just above the longest walk of a pair at `lo` gives all such pairs its finer steps.
std::optional<Scale> aligned_scale(const Requirement& requirement, std::uint32_t entry_bytes) {
  const double epsilon = std::min(requirement.epsilon, most_epsilon);
  const double lo = requirement.lo;
  const double longest_answer = (1 + epsilon) * std::max(requirement.hi, lo);
  std::optional<Storage> best;
  double widest = (1 - most_entry_share) * epsilon * lo;
  for (double units = 1; units <= most_units_to_an_octave_end; units = 2 * units + 1) {
    for (const double above : octave_ends) {
      const double unit = above * (1 + epsilon) * lo / units;
      // A sum with a saturated entry has the other one's bias too.
      auto storage = in_code(requirement, entry_bytes, unit, true, longest_answer - unit);
      if (!storage) continue;
      storage->code.limit = static_cast<float>(storage->code.limit) + 1.0F;
      const double detour = widest_detour(requirement, *storage);
      if (detour <= widest) continue;
      widest = detour;
      best = storage;
    }
  }
  if (!best) return std::nullopt;
  return scale_of_radius(requirement, *best, widest / 2);
}

/// An answer is at most `factor` times a walk through a portal, plus `absolute`.
struct Rounding {
  double factor;
  double absolute;
};

/// Takes the key lines' share, and adds their stretch and their code to `total`.
KeyLineBudget budget_key_lines(const Requirement& requirement, double epsilon, const Storage& fine,
                               Rounding& total) {
  const bool in_floats = fine.encoder.entry_bytes == 2;
  const double factor = total.factor * fine.growth * (in_floats ? float_margin : 1);
  const double base = requirement.additive ? requirement.hi : requirement.lo;
  const double left = epsilon * requirement.lo - (factor - 1) * base - total.absolute -
                      2 * total.factor * fine.error;
  double stretch = (1 + epsilon) / factor;
  if (requirement.lo > 0) stretch = 1 + key_line_share * left / (factor * base);
  if (requirement.lo > 0 && epsilon * requirement.lo < least_spent) stretch = 1;
  if (requirement.shortest < least_spent) stretch = 1;
  stretch = std::max(stretch, in_floats ? 1 : least_stretch);
  total = {factor * stretch,
           total.absolute + 2 * total.factor * stretch * float_margin * fine.error};
  return {stretch, 0, fine.code, fine.encoder};
}

}  // namespace

Precision search_precision(double epsilon, double hi, const Shape& shape,
                           const LengthRange& lengths) {
  // A walk that a search measures is a path in each of some nested nodes.
  const std::uint64_t most_edges =
      shape.subdivision.heaviest_descent([&](auto index) { return shape.node(index).size(); });
  // A reach is at most (1 + eps) hi, and each level's shortcut joins two walks.
  const double edges = 1.05 * (1 + std::min(epsilon, most_epsilon)) * hi / lengths.shortest;
  const std::uint64_t depth = std::min<double>(edges, most_edges) + 2 * (index::max_level + 1);
  return choose_precision(epsilon, depth, lengths, shape.node(0).size());
}

double certified_from(double epsilon, double lo) {
  return (1 + std::min(epsilon, most_epsilon)) * lo;
}

double negligible_length(double epsilon, double lo, std::uint32_t vertices) {
  const double length = contraction_share * std::min(epsilon, most_epsilon) * lo / (vertices + 1.0);
  return length < least_spent ? 0 : length;
}

std::optional<Scale> scale_with_entries(const Requirement& requirement, std::uint32_t entry_bytes) {
  const bool plain = !requirement.key_lines && !requirement.additive &&
                     !requirement.detours_in_shortcuts && requirement.correction == 0;
  if (plain && requirement.lo > 0 && entry_bytes <= 2)
    return aligned_scale(requirement, entry_bytes);
  const double epsilon = std::min(requirement.epsilon, most_epsilon);
  const double longest_answer = (1 + epsilon) * std::max(requirement.hi, requirement.lo);
  const auto storage = best_storage(requirement, entry_bytes, longest_answer);
  if (!storage) return std::nullopt;
  Rounding total{storage->growth, 2 * storage->error};
  const double allowed = epsilon * requirement.lo;
  const double base = requirement.additive ? requirement.hi : requirement.lo;
  std::optional<Storage> fine;
  Rounding twice = total;
  if (requirement.key_lines) {
    fine = entry_bytes == 1 ? best_storage(requirement, 2, longest_answer) : storage;
    if (!fine) return std::nullopt;
    twice = {total.factor * fine->growth * float_margin,
             total.absolute + 2 * total.factor * fine->error};
  }
  const double most_factor = 1 + (fine ? most_entry_share_with_key_lines : 1) * epsilon;
  if (entry_bytes <= 2 &&
      (twice.factor > most_factor ||
       (twice.factor - 1) * base + twice.absolute > most_entry_share * allowed)) {
    return std::nullopt;
  }
  total.absolute += requirement.correction;
  std::optional<KeyLineBudget> key_lines;
  if (fine) key_lines = budget_key_lines(requirement, epsilon, *fine, total);
  const double rest = allowed < least_spent
                          ? 0
                          : std::max(allowed - (total.factor - 1) * base - total.absolute, 0.0);
  const double radii = requirement.detours_in_shortcuts ? 4 : 2;
  const double radius = rest / radii / total.factor;
  if (fine) {
    key_lines->longest_walk = (fine->growth * (requirement.hi + radii * radius) + 2 * fine->error) *
                              (1 + comparing_error(requirement));
  }
  Scale scale = scale_of_radius(requirement, *storage, radius);
  scale.key_lines = key_lines;
  return scale;
}

Scale narrowest_scale(const Requirement& requirement, std::uint32_t least_entry_bytes) {
  for (const std::uint32_t entry_bytes : {1, 2, 4}) {
    if (entry_bytes < least_entry_bytes) continue;
    if (const auto scale = scale_with_entries(requirement, entry_bytes)) return *scale;
  }
  return *scale_with_entries(requirement, 8);
}

std::optional<CentreBudget> budget_centres(const Requirement& requirement, double typical_offset,
                                           double typical_distance) {
  const double epsilon = std::min(requirement.epsilon, most_epsilon);
  // Where two offsets, each counted twice, would use up the error.
  const double certified_from = typical_offset * 2 * (2 + epsilon) / epsilon;
  if (!(certified_from < typical_distance)) return std::nullopt;
  // The entries span the distances of nearly all far pairs, at about 1.5% a step.
  const double first = std::max(certified_from / 2, typical_distance / 16);
  const double last = std::min(requirement.hi, 4 * typical_distance);
  if (!(epsilon * first > 1e-100 && last < 1e100 && first < last)) return std::nullopt;
  const std::int32_t step =
      (std::bit_cast<std::int32_t>(static_cast<float>(last / first)) - bits_of_one) / 254 + 1;
  const double margin = upward(requirement.precision) * float_margin;
  const double unit = epsilon * last / 65535;
  const index::Code code{bits_of_one, static_cast<std::uint32_t>(step)};
  // A sum with a saturated term gets the last entry.
  const double grain = code.raw(255U) * first / unreached<Units>;
  CentreBudget budget{margin / grain,
                      Encoder::of(1, float_margin * grain / first, 0, bits_of_one, step),
                      std::vector<index::CentreBound>(256),
                      unit,
                      margin / unit,
                      first * epsilon / (2 + epsilon) / unit};
  const double overshoot = 1 + 2.0 * Encoder::overshoot(budget.encoder.top) / octave;
  // The first entry has no lower bound, and the last no upper one.
  for (std::uint32_t entry = 1; entry < 255; ++entry) {
    const double upper = code.raw(entry) * first;
    const double least_sum =
        code.raw(entry - 1) * first / overshoot / (float_margin * float_margin);
    const double lower =
        (least_sum - 2 * grain) / (margin * (1 + requirement.precision.error) * float_margin);
    const double offsets = ((1 + epsilon) * lower - upper) / (2 + epsilon);
    budget.bounds[entry] = {upper,
                            static_cast<std::uint32_t>(std::clamp(offsets / unit, 0.0, 65535.0))};
  }
  return budget;
}

double offsets_lost(double epsilon, double rise, double fall) {
  epsilon = std::min(epsilon, most_epsilon);
  return (rise + (1 + epsilon) * fall) / (2 + epsilon);
}

ConnectionBudget budget_connections(const Requirement& requirement) {
  const double epsilon = std::min(requirement.epsilon, most_epsilon);
  Requirement stored = requirement;
  stored.epsilon = connection_entry_share * epsilon;
  // A connection has room for an entry of two bytes or eight.
  stored.whole_lengths = false;
  const Scale storage = narrowest_scale(stored, 2);
  const double stretch = std::max(
      requirement.shortest < least_spent ? 1 : (1 + epsilon) / storage.growth, least_stretch);
  return {stretch, requirement.precision.doubles ? 1 : upward(requirement.precision), storage};
}

}  // namespace keyportal::stages
