// Only + - * / and bit operations decide anything here, so every machine decides the same.
#include "stages/scales/ledger.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace keyportal::stages {
namespace {

/// A larger epsilon would buy next to nothing, and could overflow.
constexpr double most_epsilon = 4;
/// Shares of the allowed error.
constexpr double sweep_share = 1.0 / 25;
constexpr double contraction_share = 1.0 / 32;
constexpr double most_entry_share = 0.6;
constexpr double connection_entry_share = 1.0 / 8;
/// Of what rounding and contraction leave.
constexpr double class_share = 1.0 / 3;

/// Products below this may be subnormal, and round by a large share. Nothing is spent on them.
constexpr double least_spent = 1e-290;
/// Covers the few float operations that encode two entries and add them.
constexpr double float_margin = 1 + 0x1p-20;
constexpr std::int32_t octave = 1 << 23;
constexpr auto bits_of_one = std::bit_cast<std::int32_t>(1.0F);

/// A way to store distances, and what it costs.
struct Storage {
  index::Code code;
  Encoder encoder;
  double growth = 1;
  /// Absolute, in one entry.
  double error = 0;
};

double upward(const Precision& precision) { return 1 / (1 - precision.error); }

/// Sweeps in doubles are left as they are: their error is within the rounding that the guarantee
/// allows, and whole numbers stay whole.
Storage in_doubles(const Demand& demand) {
  if (demand.precision.doubles) return {};
  Storage storage;
  storage.encoder.scale = upward(demand.precision);
  storage.growth = storage.encoder.scale * (1 + demand.precision.error);
  return storage;
}

/// With a bias, the code is linear up to about `unit`. Without, `unit` is the least distance.
std::optional<Storage> in_code(const Demand& demand, std::uint32_t entry_bytes, double unit,
                               bool biased, double longest_answer) {
  const double span = (longest_answer / unit + (biased ? 2 : 0)) * (1 + 1e-5);
  if (!(unit > 1e-100 && unit < 1e100 && span < 1e36)) return std::nullopt;
  const std::int32_t origin = biased ? bits_of_one : bits_of_one - octave;
  const std::int32_t largest = entry_bytes == 1 ? 0xff : 0xffff;
  const std::int32_t step =
      (std::bit_cast<std::int32_t>(static_cast<float>(span)) - origin) / largest + 1;
  if (step > octave) return std::nullopt;
  Storage storage;
  const double margin = upward(demand.precision) * float_margin;
  storage.encoder = {entry_bytes, margin / unit, biased ? float{float_margin} : 0.0F, origin, step,
                     1.0F / step, step * largest};
  storage.code = {biased ? std::uint32_t{bits_of_one} : 0, static_cast<std::uint32_t>(step), 0,
                  biased ? 1.0 : 0.0, biased ? unit : std::ldexp(unit, 126)};
  storage.code.limit = storage.code.raw(static_cast<std::uint32_t>(largest));
  storage.growth = margin * (1 + demand.precision.error) * float_margin * (1 + 1.0 * step / octave);
  storage.error = biased ? (storage.growth - 1) * unit : 0;
  return storage;
}

/// What rounding costs where the allowance is tightest.
double rounding(const Demand& demand, const Storage& storage) {
  return (storage.growth - 1) * (demand.additive ? demand.hi : demand.lo) + 2 * storage.error;
}

std::optional<Storage> best_storage(const Demand& demand, std::uint32_t entry_bytes,
                                    double longest_answer) {
  if (entry_bytes == 8) return in_doubles(demand);
  if (demand.lo == 0) {
    const double longest = std::max(longest_answer, demand.shortest);
    return in_code(demand, entry_bytes, demand.shortest, false, longest);
  }
  std::optional<Storage> best;
  for (int tried = 0; tried < 20; ++tried) {
    const double unit = std::ldexp(demand.lo * (tried % 2 == 0 ? 1 : 1.4), tried / 2 - 5);
    const auto storage = in_code(demand, entry_bytes, unit, true, longest_answer);
    if (storage && (!best || rounding(demand, *storage) < rounding(demand, *best))) best = storage;
  }
  return best;
}

}  // namespace

Precision choose_precision(double epsilon, std::uint64_t depth, const LengthRange& lengths,
                           std::uint32_t vertices) {
  // (1 + u)^depth - 1 is below 1.01 depth u while depth u is below 0.01.
  const double in_floats = 1.01 * depth * 0x1p-24;
  const bool in_range = lengths.shortest > 1e-25 && lengths.longest * vertices < 1e25;
  if (in_range && in_floats < 0.01 && 2 * in_floats <= sweep_share * epsilon) {
    return {false, in_floats};
  }
  return {true, 1.01 * depth * 0x1p-53};
}

double negligible_length(double epsilon, double lo, std::uint32_t vertices) {
  const double length = contraction_share * std::min(epsilon, most_epsilon) * lo / (vertices + 1.0);
  return length < least_spent ? 0 : length;
}

std::optional<Scale> settle(const Demand& demand, std::uint32_t entry_bytes) {
  const double epsilon = std::min(demand.epsilon, most_epsilon);
  const double longest_answer = (1 + epsilon) * std::max(demand.hi, demand.lo);
  const auto storage = best_storage(demand, entry_bytes, longest_answer);
  if (!storage) return std::nullopt;
  const double allowed = epsilon * demand.lo;
  const double rounded = rounding(demand, *storage);
  if (entry_bytes != 8 && (storage->growth - 1 > epsilon || rounded > most_entry_share * allowed)) {
    return std::nullopt;
  }
  const double rest =
      allowed < least_spent ? 0 : std::max(allowed - rounded - demand.correction, 0.0);
  const double class_slack = demand.classes ? class_share * rest / 2 : 0;
  const double radius = (rest - 2 * class_slack) / 2 / storage->growth;
  const double reach = demand.classes ? longest_answer : demand.hi + radius;
  // The sweeps compare computed distances, which may be off by their error either way.
  const double error = demand.precision.error + 0x1p-23;
  return Scale{.lo = demand.lo,
               .hi = demand.hi,
               .radius = radius * (1 - error),
               .reach = reach * (1 + error),
               .class_slack = class_slack,
               .settled_from = (1 + epsilon) * demand.lo,
               .growth = storage->growth,
               .code = storage->code,
               .encoder = storage->encoder};
}

Scale settle_narrowest(const Demand& demand, std::uint32_t least_entry_bytes) {
  for (const std::uint32_t entry_bytes : {1, 2}) {
    if (entry_bytes < least_entry_bytes) continue;
    if (const auto scale = settle(demand, entry_bytes)) return *scale;
  }
  return *settle(demand, 8);
}

std::optional<ClassBudget> settle_classes(const Demand& demand, double typical_offset,
                                          double typical_distance) {
  const double epsilon = std::min(demand.epsilon, most_epsilon);
  // Where two offsets, each counted twice, would use up the error.
  const double settled_from = typical_offset * 2 * (2 + epsilon) / epsilon;
  if (!(settled_from < typical_distance)) return std::nullopt;
  const double first = std::max(settled_from / 2, typical_distance / 16);
  const double last = std::min(demand.hi, 4 * typical_distance);
  if (!(epsilon * first > 1e-100 && last < 1e100 && first < last)) return std::nullopt;
  const std::int32_t step =
      (std::bit_cast<std::int32_t>(static_cast<float>(last / first)) - bits_of_one) / 254 + 1;
  const double margin = upward(demand.precision) * float_margin;
  const double unit = epsilon * last / 65535;
  ClassBudget budget{{1, margin / first, 0, bits_of_one, step, 1.0F / step, step * 255},
                     std::vector<index::ClassBound>(256),
                     unit,
                     margin / unit};
  const index::Code code{bits_of_one, static_cast<std::uint32_t>(step)};
  // The first entry has no lower bound, and the last no upper one.
  for (std::uint32_t entry = 1; entry < 255; ++entry) {
    const double upper = code.raw(entry) * first;
    const double lower =
        code.raw(entry - 1) * first / (margin * (1 + demand.precision.error) * float_margin);
    const double offsets = ((1 + epsilon) * lower - upper) / (2 + epsilon);
    budget.bounds[entry] = {upper,
                            static_cast<std::uint32_t>(std::clamp(offsets / unit, 0.0, 65535.0))};
  }
  return budget;
}

ConnectionBudget settle_connections(const Demand& demand) {
  const double epsilon = std::min(demand.epsilon, most_epsilon);
  Demand stored = demand;
  stored.epsilon = connection_entry_share * epsilon;
  const Scale storage = settle_narrowest(stored, 2);
  // Doubles must not tell apart two sums that differ only in their rounding.
  const double stretch =
      std::max(demand.shortest < least_spent ? 1 : (1 + epsilon) / storage.growth, 1 + 1e-12);
  return {stretch, demand.precision.doubles ? 1 : upward(demand.precision), storage};
}

}  // namespace keyportal::stages
