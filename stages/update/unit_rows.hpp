// A matrix for each unit, all in one allocation.
#pragma once

#include <cstring>

#include "stages/support/kernels/matrix.hpp"
#include "stages/update/units.hpp"

namespace keyportal::stages {

template <class Lane>
class UnitRows {
 public:
  /// Unset at first. size(unit) gives its rows and their stride.
  template <class Size>
  UnitRows(const UpdateUnits& units, const Size& size, Executor& executor) : units_(units) {
    std::uint64_t lanes = 0;
    for (const std::uint32_t unit : units.all()) {
      const auto [rows, stride] = size(unit);
      starts_.push_back({lanes, stride});
      lanes += rows * stride;
    }
    storage_ = {executor.memory(), lanes * sizeof(Lane), "the updater"};
    touch_pages(storage_.bytes(), executor);
  }

  /// Of the unit that has this node; no rows for `none`.
  [[nodiscard]] Rows<Lane> of(std::uint32_t node) const {
    if (node == none) return {};
    const auto [first, stride] = starts_[units_.number(node)];
    return {reinterpret_cast<Lane*>(storage_.bytes().data()) + first, stride};
  }

 private:
  const UpdateUnits& units_;
  std::vector<std::pair<std::uint64_t, std::size_t>> starts_;
  Allocation storage_;
};

/// Copies `count` lanes. Returns whether any was different.
template <class Lane>
bool replace_lanes(Lane* kept, const Lane* now, std::size_t count) {
  if (count == 0 || std::memcmp(kept, now, count * sizeof(Lane)) == 0) return false;
  std::memcpy(kept, now, count * sizeof(Lane));
  return true;
}

}  // namespace keyportal::stages
