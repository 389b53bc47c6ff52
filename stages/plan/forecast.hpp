// What the rest of a default build will take, as far as its shape tells.
#pragma once

#include "stages/customise/metric.hpp"
#include "stages/shape/shape.hpp"

namespace keyportal::stages {

/// From the junctions alone, before any cut.
Workload guess_workload(const JunctionNetwork& junctions);

Workload workload_of(const Shape& shape, const Metric& metric, double epsilon);

/// The memory that the shortcuts and the oracle will hold together. It is close where there will be
/// one scale, and low where there will be several, whose rows depend on the lengths.
std::uint64_t least_bytes_to_come(const Shape& shape, const Metric& metric, double epsilon);

}  // namespace keyportal::stages
