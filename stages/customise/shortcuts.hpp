// From the root down: the true distances from each separator to its front.
#pragma once

#include "stages/customise/customisation.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {

template <class Lane>
struct Descent {
  /// The true distances among a whole front, which the node's children inherit. In an undirected
  /// graph both are the same.
  using Distances = PerDirection<FrontMatrix<Lane>>;

  const Shape& shape;
  const FrontRows<Lane>& inside;
  const FrontRows<Lane>& rows;

  /// The caller sets the distances among the boundary, with `unreached` in the rest of these rows.
  Distances make_room(std::uint32_t index, Workspace& workspace) const;
  /// The same, set from the parent's.
  Distances inherit(std::uint32_t index, const Distances& parent, Workspace& workspace,
                    Executor& executor) const;
  /// Completes `own`, and so the node's rows.
  void step(std::uint32_t index, const Distances& own, Executor& executor) const;
};

}  // namespace keyportal::stages
