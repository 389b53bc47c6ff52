#include "stages/update/kept_passes.hpp"

#include <deque>

#include "stages/update/kept_bounds.hpp"
#include "stages/update/kept_rows.hpp"

namespace keyportal::stages {
namespace {

template <class Lane>
class KeptInLanes final : public KeptPasses {
 public:
  KeptInLanes(const Pinned& pinned, Metric of_graph, std::span<std::byte> section,
              Executor& executor)
      : KeptPasses(std::move(of_graph), pinned.plan.served.precision),
        units_(pinned.units),
        shortcuts_(units_, metric, customisation, executor),
        bounds_(pinned, shortcuts_.rows(), executor) {
    for (std::size_t scale = 0; scale < pinned.plan.scales.size(); ++scale) {
      const bool by_round_trips =
          metric.directions == 2 && pinned.plan.scales[scale].scale.radius > 0;
      const std::size_t trips = by_round_trips ? shape_.subdivision.order.size() : 0;
      charges_.emplace_back(executor.memory(), trips * sizeof(PerDirection<Lane>), "the updater");
      trips_.emplace_back(trips);
      for (const Direction direction : shortcuts_.rows().directions())
        rows_.emplace_back(pinned, customisation, scale, direction, trips_.back(), executor);
    }
    Draft unchanged{section};
    eliminate_all(0, executor);
    descend_all(0, unchanged, executor);
    bounds_.update(units_.all(), unchanged, executor);
  }

  bool eliminate(std::uint32_t unit, Executor& executor) override {
    return shortcuts_.eliminate(unit, executor);
  }

  Descended descend(News news, bool eliminated, Draft& draft, Executor& executor) override {
    const std::uint32_t unit = news.unit;
    Workspace workspace(executor.scratch());
    const auto before = eliminated || !news.pairs.empty()
                            ? shortcuts_.descend_again(unit, workspace, executor)
                            : std::nullopt;
    for_sweeps(
        unit, executor, [&](const KeptRows<Lane>& rows, std::size_t /*scale*/, Executor& inner) {
          if (news.rows == 0) rows.clear(unit);
          rows.sweep(unit, before ? Extent::all_blocks : Extent::changed_blocks, draft, inner);
          if (before && !units_.is_patch(unit)) rows.compare_portals(unit, *before);
        });
    if (units_.is_patch(unit)) return {before.has_value()};
    if (before) shortcuts_.add_changed_pairs(unit, *before, news.pairs);
    const auto [left, right] = shape_.node(unit).children;
    return {before.has_value(),
            {for_child(news, left, workspace), for_child(news, right, workspace)}};
  }

  void sweep_below(std::uint32_t unit, Draft& draft, Executor& executor) override {
    for_sweeps(unit, executor,
               [&](const KeptRows<Lane>& rows, std::size_t /*scale*/, Executor& inner) {
                 rows.sweep(unit, Extent::as_far_as_changed, draft, inner);
               });
  }

  void update_bounds(std::span<const std::uint32_t> changed, Draft& draft,
                     Executor& executor) override {
    bounds_.update(changed, draft, executor);
  }

  [[nodiscard]] Anchors anchors() const override { return bounds_.anchors(); }

  double longest_on_boundary(std::uint32_t unit, Executor& executor) const override {
    return shortcuts_.longest_on_boundary(unit, executor);
  }

 private:
  template <class Visit>
  void for_units_below(std::uint32_t unit, Executor& executor, const Visit& visit) const {
    if (units_.is_patch(unit)) return;
    for_children(shape_.subdivision, shape_.node(unit), executor,
                 [&](auto /*which*/, auto child, Executor& inner) { visit(child, inner); });
  }

  void eliminate_all(std::uint32_t unit, Executor& executor) const {
    for_units_below(unit, executor,
                    [&](auto child, Executor& inner) { eliminate_all(child, inner); });
    shortcuts_.eliminate(unit, executor);
  }

  void descend_all(std::uint32_t unit, Draft& unchanged, Executor& executor) const {
    shortcuts_.descend(unit, executor);
    for_sweeps(unit, executor, [&](const KeptRows<Lane>& rows, std::size_t scale, Executor& inner) {
      if (units_.is_patch(unit) && trips_[scale].empty()) return;
      rows.clear(unit);
      rows.sweep(unit, Extent::all_blocks, unchanged, inner);
    });
    for_units_below(unit, executor,
                    [&](auto child, Executor& inner) { descend_all(child, unchanged, inner); });
  }

  /// Calls visit(rows, scale, executor). The directions of a scale share its trips, and take turns.
  template <class Visit>
  void for_sweeps(std::uint32_t unit, Executor& executor, const Visit& visit) const {
    for_items(executor, forks(shape_.node(unit)), trips_.size(),
              [&](std::size_t scale, Executor& inner) {
                for (std::size_t i = 0; i < metric.directions; ++i)
                  visit(rows_[scale * metric.directions + i], scale, inner);
              });
  }

  /// `of_front` has the pairs of the parent's whole front.
  News for_child(const News& of_front, std::uint32_t child, Workspace& workspace) const {
    News news{child};
    if (child == none) return news;
    for (const KeptRows<Lane>& rows : rows_) news.rows += rows.inherit(child);
    if (of_front.pairs.empty()) return news;
    const auto places = shape_.places_in_parent(child);
    const auto in_child = workspace.take<std::uint32_t>(shape_.fronts[of_front.unit].size);
    std::ranges::fill(in_child, none);
    for (std::uint32_t i = 0; i < places.size(); ++i) in_child[places[i]] = i;
    for (const auto& [a, b] : of_front.pairs) {
      if (in_child[a] != none && in_child[b] != none)
        news.pairs.push_back({in_child[a], in_child[b]});
    }
    return news;
  }

  const UpdateUnits& units_;
  const Shape& shape_ = units_.shape();
  KeptShortcuts<Lane> shortcuts_;
  KeptBounds<Lane> bounds_;
  std::vector<Charge> charges_;
  /// For each scale; and for each scale and direction.
  std::deque<std::vector<PerDirection<Lane>>> trips_;
  std::deque<KeptRows<Lane>> rows_;
};

}  // namespace

std::unique_ptr<KeptPasses> KeptPasses::make(const Pinned& pinned, const Graph& graph,
                                             std::span<std::byte> section, Executor& executor) {
  return with_lane(
      pinned.plan.served.precision, [&]<class Lane>(Lane) -> std::unique_ptr<KeptPasses> {
        return std::make_unique<KeptInLanes<Lane>>(
            pinned, graph_metric(pinned.units.shape(), graph, executor), section, executor);
      });
}

}  // namespace keyportal::stages
