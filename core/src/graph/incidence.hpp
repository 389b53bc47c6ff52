// The arcs at each vertex of a directed graph, whatever their lengths.
#pragma once

#include <array>
#include <boost/range/irange.hpp>
#include <keyportal/graph.hpp>
#include <span>

#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// The place among the graph's edges of an arc that it has.
std::uint32_t place_of_arc(const Graph& graph, std::uint32_t tail, std::uint32_t head);

/// An arc is such a place.
class Incidence {
 public:
  /// Up to three of a vertex's neighbours, in either direction.
  struct Neighbours {
    std::array<std::uint32_t, 3> first{};
    std::uint32_t count = 0;
  };

  Incidence(const Graph& graph, Loops& loops);

  [[nodiscard]] std::uint32_t vertex_count() const { return first_leaving_.size() - 1; }
  [[nodiscard]] std::uint32_t arc_count() const { return ends_.size(); }
  [[nodiscard]] std::uint32_t tail(std::uint32_t arc) const { return ends_[arc][0]; }
  [[nodiscard]] std::uint32_t head(std::uint32_t arc) const { return ends_[arc][1]; }

  /// By rising head.
  [[nodiscard]] auto leaving(std::uint32_t vertex) const {
    return boost::irange(first_leaving_[vertex], first_leaving_[vertex + 1]);
  }
  /// By rising tail.
  [[nodiscard]] std::span<const std::uint32_t> arriving(std::uint32_t vertex) const {
    return {arriving_.data() + first_arriving_[vertex],
            arriving_.data() + first_arriving_[vertex + 1]};
  }
  [[nodiscard]] Neighbours neighbours(std::uint32_t vertex) const;

  /// The first arc that follows this one and does not lead back, or `none`.
  [[nodiscard]] std::uint32_t onward(std::uint32_t arc) const {
    for (const std::uint32_t next : leaving(head(arc))) {
      if (head(next) != tail(arc)) return next;
    }
    return none;
  }
  /// Whether the arc ends at a junction or at a dead end.
  [[nodiscard]] bool may_turn_round(std::uint32_t arc) const {
    return onward(arc) == none || neighbours(head(arc)).count > 2;
  }

  static constexpr std::uint32_t none = UINT32_MAX;

 private:
  Buffer<std::array<std::uint32_t, 2>> ends_;
  Buffer<std::uint32_t> first_leaving_;
  Buffer<std::uint32_t> arriving_;
  Buffer<std::uint32_t> first_arriving_;
};

}  // namespace keyportal
