// A row takes three passes: places and answers in vector lanes, and between them the reads. Those
// are scalar, since many processors gather no faster.
#include "core/src/index/matrix/table_rows.hpp"

#include <algorithm>

namespace keyportal::index {

TableRows::TableRows(const CentreTable& table, const LaneKernels& kernels)
    : table_(table), kernels_(kernels), bounds_(table.empty() ? 0 : 256) {
  for (std::size_t entry = 0; entry < bounds_.size(); ++entry)
    bounds_[entry] = {table.bound_of(entry).upper, 1.0 * table.bound_of(entry).offsets_below};
}

void TableRows::set_targets(std::span<const CentreOffset> targets) {
  width_ = (targets.size() + strip_lanes - 1) / strip_lanes * strip_lanes;
  for (auto* array : {&centres_, &columns_, &places_}) array->resize(width_);
  for (auto* array : {&offsets_, &offsets_below_}) array->resize(width_);
  for (std::size_t j = 0; j < width_; ++j) {
    const CentreOffset target = targets[std::min(j, targets.size() - 1)];
    centres_[j] = target.centre;
    columns_[j] = table_.column_start(target.centre);
    offsets_[j] = target.offset;
  }
}

void TableRows::prefetch(CentreOffset source, std::size_t turn) const {
  if (table_.empty()) return;
  const std::uint32_t row = table_.row_start(source.centre);
  for (std::size_t j = turn % 8; j < width_; j += 8)
    __builtin_prefetch(table_.entries() + std::max(row + centres_[j], columns_[j] + source.centre));
}

void TableRows::read(CentreOffset source, std::uint8_t* entries, double* answers,
                     std::uint16_t* open) {
  const std::size_t count = width_;
  if (table_.empty()) {
    std::fill_n(entries, count, 0);
    std::fill_n(answers, count, infinity);
    std::fill_n(open, count / strip_lanes, all_lanes);
    return;
  }
  kernels_.places(source.centre, table_.row_start(source.centre), {centres_.data(), count},
                  columns_.data(), places_.data());
  // A byte that is written could be any member, so the loop reads none.
  const std::uint8_t* const stored = table_.entries();
  const std::uint32_t* const places = places_.data();
  const auto* const bounds = bounds_.data();
  double* const offsets_below = offsets_below_.data();
#pragma GCC unroll 4
  for (std::size_t j = 0; j < count; ++j) {
    const std::uint8_t entry = entries[j] = stored[places[j]];
    answers[j] = bounds[entry][0];
    offsets_below[j] = bounds[entry][1];
  }
  kernels_.certify(source.offset, {offsets_.data(), count}, offsets_below, table_.offset_unit(),
                   answers, open);
}

}  // namespace keyportal::index
