// The sweep by dense products. Every path from a separator to an ancestor's portal passes the
// boundary, so the separator's rows are its shortcuts times the boundary's rows. The columns of a
// node's own portals are the shortcuts themselves.
#include "stages/kernels/min_plus.hpp"
#include "stages/portals/portals.hpp"
#include "stages/sweep/frames.hpp"

namespace keyportal::stages {
namespace {

template <class Lane>
struct ProductEngine {
  struct State {};
  using Step = SweepStep<Lane>;

  const Shape& shape;
  const Shortcuts& shortcuts;
  const FrontRows<Lane>& distances;
  Lane radius;
  BlockKernels<Lane> kernels = block_kernels<Lane>();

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
    } else {
      min_plus(product, step.executor);
    }
  }

  [[nodiscard]] std::span<const std::uint32_t> path(const Step& step, State /*state*/) const {
    return shortcuts.path(step.front);
  }

  [[nodiscard]] std::span<const std::uint32_t> choose_portals(
      const Step& step, State /*state*/, std::span<std::uint32_t> uncovered) const {
    return choose_net(uncovered, [&](std::uint32_t centre) {
      return
          [from = distances.from(step.front, centre), this](auto v) { return from[v] <= radius; };
    });
  }

  void add_columns(Step& step, State& /*state*/, std::span<const std::uint32_t> portals,
                   std::size_t first_lane) const {
    const Front& front = step.front;
    // Where the portals are the separator in its own order, its rows hold their columns already.
    const bool in_order = portals.size() == front.separator_size() &&
                          front.first_on_path == front.boundary_size &&
                          std::is_sorted(portals.begin(), portals.end());
    if (in_order) {
      kernels.copy_square(distances.separator(front).from(0, front.boundary_size), portals.size(),
                          step.separator.from(0, first_lane));
    }
    // Only children read the boundary's rows again.
    const std::size_t first_row = shape.node(step.index).leaf() ? front.boundary_size : 0;
    const std::size_t end_row = in_order ? front.boundary_size : front.size;
    Lane* const* const rows = step.frame.rows;
    for (std::size_t i = 0; first_row < end_row && i < portals.size(); ++i) {
      const Lane* from = distances.from(front, portals[i]);
      for (std::size_t row = first_row; row < end_row; ++row) rows[row][first_lane + i] = from[row];
    }
  }
};

}  // namespace

template <class Lane>
void sweep(const Shape& shape, const Shortcuts& shortcuts, const PortalRule& rule,
           const Sink<Lane>& sink, Pool& pool, Executor& executor) {
  const ProductEngine<Lane> engine{shape, shortcuts, std::get<FrontRows<Lane>>(shortcuts.rows),
                                   static_cast<Lane>(rule.radius)};
  FrameSweep<Lane, ProductEngine<Lane>>(shape, engine, rule, sink, pool).run(executor);
  executor.count_sweep(SweptBy::products, shape.subdivision.nodes.size());
}

template void sweep(const Shape&, const Shortcuts&, const PortalRule&, const Sink<float>&, Pool&,
                    Executor&);
template void sweep(const Shape&, const Shortcuts&, const PortalRule&, const Sink<double>&, Pool&,
                    Executor&);

}  // namespace keyportal::stages
