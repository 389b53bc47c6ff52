// The curved streets of a graph. Merging keeps one edge between two vertices and drops loops, but
// an address may lie on any of them, so each line that they take is kept here as a course.
#pragma once

#include <array>
#include <cstdint>
#include <keyportal/graph.hpp>
#include <span>
#include <vector>

namespace keyportal {

struct Course {
  /// Equal in a loop.
  std::uint32_t low = 0;
  std::uint32_t high = 0;
  /// How much longer it is than the graph's edge, from low to high and back; a loop's whole length.
  /// Infinity against a one-way street. So a course follows its edge through new lengths.
  std::array<double, 2> surplus{};
  /// x and y of each, from low to high.
  std::vector<double> bends{};
  /// A tunnel may run beside a pass between the same vertices.
  EdgeKind kind = EdgeKind::ordinary;
};

/// Sorted by their ends. Two vertices have none unless some edge between them is curved.
using Courses = std::vector<Course>;

/// Throws InputError for a curve that fits no edge, or that the graph has no coordinates for.
/// Takes the curves, and may add a note. `edges` stand in for those of the parts.
Courses courses_of(GraphParts& parts, std::span<const Edge> edges);

std::span<const Course> courses_between(const Courses& courses, std::uint32_t u, std::uint32_t v);

}  // namespace keyportal
