// For each node of a shape, the distances from its path to its front. In a directed graph a second
// set of rows has those from the front to the path.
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
  FrontRows(const Shape& shape, std::size_t ways, Executor& executor)
      : storage_(executor.memory(), shape.fronts.back().first_lane * sizeof(Lane),
                 "the shortcuts") {
    touch_pages(storage_.bytes(), executor);
    if (ways == 2) backward_ = std::make_unique<FrontRows>(shape, 1, executor);
  }

  [[nodiscard]] bool directed() const { return backward_ != nullptr; }
  [[nodiscard]] std::span<const Way> ways() const { return first_ways(directed() ? 2 : 1); }

  /// The rows of one way; these themselves are the forward ones.
  [[nodiscard]] const FrontRows& of(Way way) const {
    return way == backward && directed() ? *backward_ : *this;
  }

  /// A function of a place, which gives the way there from `place` and back.
  [[nodiscard]] auto round_trips(const Front& front, std::size_t place) const {
    return [there = from(front, place), back = of(backward).from(front, place)](std::size_t to) {
      return there[to] + back[to];
    };
  }

  /// The row of a place on the path.
  [[nodiscard]] Lane* from(const Front& front, std::size_t place) const {
    return reinterpret_cast<Lane*>(storage_.bytes().data()) + front.first_lane +
           (place - front.first_on_path) * padded(front.size);
  }
  [[nodiscard]] Rows<Lane> separator(const Front& front) const {
    return {from(front, front.boundary_size), padded(front.size)};
  }

 private:
  Allocation storage_;
  std::unique_ptr<FrontRows> backward_;
};

/// One item for each way. An undirected graph uses the first alone.
template <class Item>
using ForWays = std::array<Item, 2>;

using AnyFrontRows = std::variant<FrontRows<float>, FrontRows<double>>;

}  // namespace keyportal::stages
