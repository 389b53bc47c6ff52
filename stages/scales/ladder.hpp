// The scales of the default method, chosen from the graph. They share one subdivision.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/scales/ledger.hpp"
#include "stages/shortcuts/fronts.hpp"
#include "stages/subdivide/subdivision.hpp"

namespace keyportal::stages {

/// From the lowest scale up. Each starts where the one below ends, the last reaches every pair,
/// and all have entries of one width.
std::vector<Scale> choose_ladder(const Subdivision& subdivision, const Fronts& fronts,
                                 double epsilon);

/// The ladder that steps up at the distances `steps`, rising and below the diameter bound.
std::vector<Scale> settle_ladder(const Fronts& fronts, double epsilon,
                                 const std::vector<double>& steps);

/// Notes beside each value of the class table's entries which scales its pairs are likely to need.
void add_likely_scales(std::vector<index::ClassBound>& bounds, const std::vector<Scale>& ladder);

/// For each node, the scale that most likely serves a pair that it separates.
std::vector<std::uint8_t> likeliest_scales(const Fronts& fronts, const std::vector<Scale>& ladder);

}  // namespace keyportal::stages
