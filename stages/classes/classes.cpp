// Classes are made by halving: the widest class is cut by the plane midway between two of its
// members that lie far apart. Near a separator the vectors change quickly, and so the classes there
// come out small.
#include "stages/classes/classes.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace keyportal::stages {
namespace {

/// Sums are taken in this many partial sums, in an order that no instruction set changes.
constexpr std::size_t partial_sums = 4;
/// The members among which the two ends of a class are sought.
constexpr std::uint32_t sampled_members = 24;

/// The sum of term(i) for i below `count`, a multiple of `partial_sums`.
template <class Term>
float sum_of(std::size_t count, const Term& term) {
  std::array<float, partial_sums> sums{};
  for (std::size_t i = 0; i < count; i += partial_sums) {
#pragma GCC unroll 1
    for (std::size_t j = 0; j < partial_sums; ++j) sums[j] += term(i + j);
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

/// In units of the longest walk, which is also what a missing distance counts as.
template <class Entry>
void class_vector(const FrontView& front, std::uint32_t position, std::span<float> vector) {
  const index::Code& code = front.budget().code;
  const double longest = front.budget().longest_walk;
  const double per_longest = longest > 1e-290 ? code.unit / longest : 0;
  const std::size_t first = front.first_in_focus();
  const std::size_t blocks = front.blocks().size() - first;
  std::fill_n(vector.begin(), blocks, 1);
  front.visit_blocks(position, first, [&](std::size_t i, const std::byte* entries) {
    const double raw =
        index::raw_of(reinterpret_cast<const Entry*>(entries)[front.lanes(i) / 2], code);
    if (raw < code.limit) vector[i - first] = std::min((raw - code.bias) * per_longest, 1.0);
  });
  std::fill(vector.begin() + blocks, vector.end(), 0);
  const float mean = sum_of(vector.size(), [&](std::size_t i) { return vector[i]; }) / blocks;
  for (float& distance : vector.first(blocks)) distance -= mean;
}

}  // namespace

Classes::Classes(const FrontView& front, std::uint32_t begin, std::uint32_t end, std::size_t count,
                 Executor& executor)
    : first_position_(begin),
      dimensions_(round_up(front.blocks().size() - front.first_in_focus(), partial_sums)),
      storage_(executor.memory(), sizeof(float) * dimensions_ * (end - begin), "the class vectors"),
      vectors_(reinterpret_cast<float*>(storage_.bytes().data())) {
  for (std::uint32_t position = begin; position < end; ++position) {
    if (front.stored(position) > 0) members_.push_back(position);
  }
  if (members_.empty()) return;
  for_ranges(executor, members_.size(), pass_grain / 8, [&](std::size_t first, std::size_t last) {
    index::with_any_entry(front.budget().encoder.entry_bytes, [&]<class Entry>(Entry) {
      for (std::size_t i = first; i < last; ++i) {
        if (i + rows_ahead < last) front.prefetch(members_[i + rows_ahead], front.first_in_focus());
        const std::size_t position = members_[i];
        class_vector<Entry>(front, position,
                            {vectors_ + (position - begin) * dimensions_, dimensions_});
      }
    });
  });
  classes_.push_back(measured(0, members_.size()));
  while (classes_.size() < count) {
    const auto widest = std::max_element(classes_.begin(), classes_.end(),
                                         [](auto& a, auto& b) { return a.width < b.width; });
    if (widest->width <= 0) break;
    split(widest - classes_.begin());
  }
}

Classes::Class Classes::measured(std::uint32_t begin, std::uint32_t end) const {
  Class result{begin, end, members_[begin], members_[begin]};
  const std::uint32_t samples = std::min(end - begin, sampled_members);
  for (int round = 0; samples > 1 && round < 2; ++round) {
    result.one_end = result.other_end;
    const float* from = vector_of(result.one_end);
    result.width = 0;
    for (std::uint64_t i = 0; i < samples; ++i) {
      const std::uint32_t member = members_[begin + (2 * i + 1) * (end - begin) / (2ULL * samples)];
      const float* to = vector_of(member);
      const float width =
          sum_of(dimensions_, [&](std::size_t j) { return (to[j] - from[j]) * (to[j] - from[j]); });
      if (width <= result.width) continue;
      result.width = width;
      result.other_end = member;
    }
  }
  return result;
}

void Classes::split(std::size_t of) {
  const Class old = classes_[of];
  const float* one = vector_of(old.one_end);
  const float* other = vector_of(old.other_end);
  std::vector<float> across(dimensions_);
  std::transform(other, other + dimensions_, one, across.begin(), std::minus());
  const auto height = [&](const float* vector) {
    return sum_of(dimensions_, [&](std::size_t i) { return vector[i] * across[i]; });
  };
  const float midway = (height(one) + height(other)) / 2;
  const auto begin = members_.begin() + old.begin;
  const auto end = members_.begin() + old.end;
  auto middle =
      std::stable_partition(begin, end, [&](auto v) { return height(vector_of(v)) < midway; });
  // Rows can differ where their vectors do not.
  if (middle == begin || middle == end) middle = begin + (end - begin) / 2;
  classes_[of] = measured(old.begin, middle - members_.begin());
  classes_.push_back(measured(middle - members_.begin(), old.end));
}

}  // namespace keyportal::stages
