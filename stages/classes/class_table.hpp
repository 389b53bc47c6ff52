// The default method's table of classes, which answers most far pairs with one read.
//
// A pair of classes has one entry: the distance of their centres, which is the way through their
// key portal. A vertex is its offset away from its centre, so the entry bounds a pair's distance
// from both sides, and answers wherever the two bounds are within 1 + eps of each other.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/src/index/layout.hpp"
#include "stages/classes/centres.hpp"
#include "stages/pool.hpp"

namespace keyportal::stages {

struct ClassTable {
  /// 0 where there is no table.
  std::uint32_t classes = 0;
  double offset_unit = 0;
  std::vector<index::ClassBound> bounds;
  /// For each vertex.
  std::span<index::ClassMember> members;
  /// The entry of classes i >= j is at i (i + 1) / 2 + j.
  std::span<std::uint8_t> entries;
  std::unique_ptr<Pool> pool;
};

/// As many classes as are worth their memory and time; 0 for a graph that is quick without.
std::uint32_t classes_worth_having(const Subdivision& subdivision, double epsilon);

/// With up to `most` classes, from 1 to 65535; with none where they would answer too few pairs.
ClassTable tabulate_classes(const Subdivision& subdivision, const Fronts& fronts, double epsilon,
                            std::uint32_t most, Executor& executor);

}  // namespace keyportal::stages
