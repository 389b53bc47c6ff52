// For each node of a shape, the distances from its path to its front.
#pragma once

#include <cstdint>
#include <variant>

#include "stages/shape/shape.hpp"

namespace keyportal::stages {

/// `Lane` is float or double. A row has a column for each place of the front.
template <class Lane>
class FrontRows {
 public:
  FrontRows() = default;
  /// Unset at first.
  FrontRows(const Shape& shape, Executor& executor)
      : storage_(executor.memory(), shape.fronts.back().first_lane * sizeof(Lane),
                 "the shortcuts") {
    touch_pages(storage_.bytes(), executor);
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
};

using AnyFrontRows = std::variant<FrontRows<float>, FrontRows<double>>;

}  // namespace keyportal::stages
