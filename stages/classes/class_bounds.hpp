// What all members of a class have in common, from their whole rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/classes/front_view.hpp"
#include "stages/support/kernels/stand_ins.hpp"

namespace keyportal::stages {

/// A ClassBounds with its memory.
template <class Lane>
struct BoundedClass {
  ClassBounds<Lane> bounds{};
  /// The places in the front of the blocks that any member stores, rising.
  std::vector<std::uint16_t> blocks{};
  /// For each block of the front, its place among those, or `absent`.
  std::vector<std::uint16_t> place{};
  Allocation storage{};

  static constexpr std::uint16_t absent = UINT16_MAX;
};

template <class Lane>
Decoding<Lane> decoding_of(const KeyLineBudget& budget);

template <class Lane>
BoundedClass<Lane> bound_class(const FrontView& front, std::span<const std::uint32_t> members,
                               const Decoding<Lane>& decoding, Executor& executor);

}  // namespace keyportal::stages
