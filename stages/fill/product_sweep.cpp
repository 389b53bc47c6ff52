// The sweep by dense products. Every path from a separator to an ancestor's portal passes the
// boundary, so the separator's rows are its shortcuts times the boundary's rows. The columns of a
// node's own portals are the shortcuts themselves.
#include "stages/fill/frames.hpp"
#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

template <class Lane>
struct ProductEngine {
  /// A shorter separator is seldom longer than the reach of any scale.
  static constexpr std::size_t least_rows_to_sift = 64;

  struct State {};
  using Step = SweepStep<Lane>;

  const Shape& shape;
  const FrontRows<Lane>& distances;
  /// A portal's row of these has the distances to it.
  const FrontRows<Lane>& turned;
  /// Infinity where blocks are not dropped.
  Lane reach;
  const BlockKernels<Lane>& kernels = block_kernels<Lane>();

  void reach_ancestors(Step& step, State& /*state*/) const {
    const Front& front = step.front;
    const Product<Lane> product{step.separator,
                                Scalars<Lane>::of(distances.separator(front)),
                                step.boundary.value_or(Rows<Lane>()),
                                front.separator_size(),
                                front.boundary_size,
                                step.frame.lanes(),
                                true};
    if (!step.boundary) {
      min_plus(product, step.frame.rows);
    } else if (product.rows < least_rows_to_sift || !multiply_rows_in_reach(product, step)) {
      min_plus(product, step.executor);
    }
  }

  /// Most of a long separator is beyond reach of the boundary, and so of all ancestors' portals.
  /// Returns false where too little of it is.
  bool multiply_rows_in_reach(Product<Lane> product, Step& step) const {
    const Rows<Lane> all = distances.separator(step.front);
    Workspace workspace(step.executor.scratch());
    auto near = workspace.take<std::uint32_t>(product.rows);
    std::size_t count = 0;
    for (std::size_t row = 0; reach < unreached<Lane> && row < product.rows; ++row) {
      if (kernels.count_within(all[row], product.inner, reach) > 0) near[count++] = row;
    }
    if (reach == unreached<Lane> || 4 * count > 3 * product.rows) return false;
    near = near.first(count);
    const Rows<Lane> left = take_rows<Lane>(workspace, count, product.inner);
    kernels.gather_rows(all, near, left.stride, left);
    const Rows<Lane> out = take_rows<Lane>(workspace, count, product.columns);
    min_plus<Lane>(
        {out, Scalars<Lane>::of(left), product.right, count, product.inner, product.columns, true},
        step.executor);
    fill_unreached(product.out, product.rows, step.executor);
    for (std::size_t i = 0; i < count; ++i)
      std::copy_n(out[i], product.columns, product.out[near[i]]);
    return true;
  }

  void add_columns(Step& step, State& /*state*/, std::span<const std::uint32_t> portals,
                   std::size_t first_lane) const {
    const Front& front = step.front;
    const bool in_order = is_separator_in_order(front, portals);
    if (in_order) {
      kernels.copy_square(distances.separator(front).from(0, front.boundary_size), portals.size(),
                          step.separator.from(0, first_lane));
    }
    // Only children read the boundary's rows again.
    const std::size_t first_row = shape.node(step.index).leaf() ? front.boundary_size : 0;
    const std::size_t end_row = in_order ? front.boundary_size : front.size;
    Lane* const* const rows = step.frame.rows;
    for (std::size_t i = 0; first_row < end_row && i < portals.size(); ++i) {
      const Lane* from = turned.from(front, portals[i]);
      for (std::size_t row = first_row; row < end_row; ++row) rows[row][first_lane + i] = from[row];
    }
  }
};

/// Calls run(sweep).
template <class Run>
void with_product_sweep(const Products& products, const ScalePlan& plan, const NodeSet& nodes,
                        const Run& run) {
  const auto in_lanes = [&]<class Lane>(const FrontRows<Lane>& rows) {
    const ProductEngine<Lane> engine{
        products.shape, rows.of(products.direction), rows.of(opposite(products.direction)),
        static_cast<Lane>(plan.dense() ? index::infinity : plan.scale.reach)};
    run(FrameSweep<Lane, ProductEngine<Lane>>(engine, plan, nodes));
  };
  std::visit(in_lanes, products.customisation.shortcuts);
}

}  // namespace

void fill(const Products& products, const ScalePlan& plan, const NodeSet& nodes,
          Destination destination, Executor& executor) {
  with_product_sweep(products, plan, nodes,
                     [&](auto sweep) { sweep.run(SweptBy::products, destination, executor); });
}

void fill_from(const SweepStart& start, const Products& products, const ScalePlan& plan,
               Destination destination, Executor& executor) {
  with_product_sweep(products, plan, every_node,
                     [&](auto sweep) { sweep.run_from(start, destination, executor); });
}

}  // namespace keyportal::stages
