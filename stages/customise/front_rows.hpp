// For each node of a shape, the distances from its separator to its front. In a directed graph a
// second set of rows has those from the front to the separator.
#pragma once

#include <cstdint>
#include <memory>
#include <variant>

#include "stages/shape/shape.hpp"

namespace keyportal::stages {

/// `Lane` is float or double. A row has a column for each place of the front.
template <class Lane>
class FrontRows {
 public:
  FrontRows() = default;
  /// Unset at first.
  FrontRows(const Shape& shape, std::size_t directions, Executor& executor)
      : storage_(executor.memory(), shape.fronts.back().first_lane * sizeof(Lane),
                 "the shortcuts") {
    touch_pages(storage_.bytes(), executor);
    if (directions == 2) backward_ = std::make_unique<FrontRows>(shape, 1, executor);
  }

  [[nodiscard]] bool directed() const { return backward_ != nullptr; }
  [[nodiscard]] std::span<const Direction> directions() const {
    return first_directions(directed() ? 2 : 1);
  }

  /// The rows of one direction; these themselves are the forward ones.
  [[nodiscard]] const FrontRows& of(Direction direction) const {
    return direction == backward && directed() ? *backward_ : *this;
  }

  /// A function of a place, which gives the distance there from `place` and back.
  [[nodiscard]] auto round_trips(const Front& front, std::size_t place) const {
    return [there = from(front, place), back = of(backward).from(front, place)](std::size_t to) {
      return there[to] + back[to];
    };
  }

  /// The row of a place on the separator.
  [[nodiscard]] Lane* from(const Front& front, std::size_t place) const {
    return reinterpret_cast<Lane*>(storage_.bytes().data()) + front.first_lane +
           (place - front.first_with_row) * padded(front.size);
  }
  [[nodiscard]] Rows<Lane> separator(const Front& front) const {
    return {from(front, front.boundary_size), padded(front.size)};
  }

 private:
  Allocation storage_;
  std::unique_ptr<FrontRows> backward_;
};

/// One item for each direction. An undirected graph uses the first alone.
template <class Item>
using PerDirection = std::array<Item, 2>;

using AnyFrontRows = std::variant<FrontRows<float>, FrontRows<double>>;

}  // namespace keyportal::stages
