// The bounds that a plan rests on, kept up to date: the anchors, which bound all distances and
// count the components, and the diameter of each node that the plan has left without some scales.
#pragma once

#include "stages/customise/anchors.hpp"
#include "stages/plan/node_diameters.hpp"
#include "stages/update/pinned.hpp"
#include "stages/update/unit_rows.hpp"

namespace keyportal::stages {

template <class Lane>
class KeptBounds {
 public:
  /// Unset until they are updated for all units.
  KeptBounds(const Pinned& pinned, const FrontRows<Lane>& rows, Executor& executor)
      : units_(pinned.units),
        plan_(pinned.plan),
        rows_(rows),
        charge_(executor.memory(),
                units_.all().size() * sizeof(UnitAnchors) +
                    plan_.scales_of_node.size() * sizeof(double),
                "the updater"),
        to_anchor_(
            units_, [&](std::uint32_t unit) { return for_front(unit); }, executor),
        anchors_(units_.all().size()),
        furthest_(
            units_, [&](std::uint32_t unit) { return for_front(is_watched(unit) ? unit : none); },
            executor),
        diameters_(plan_.scales_of_node.size()) {}

  /// Of the whole graph.
  [[nodiscard]] Anchors anchors() const { return anchors_[0].with_all_below; }

  /// `changed` are the units with new shortcuts, rising.
  void update(std::span<const std::uint32_t> changed, Draft& draft, Executor& executor) {
    visit(0, {}, changed, draft, executor);
  }

 private:
  struct UnitAnchors {
    Anchors own;
    Anchors with_all_below;
  };

  [[nodiscard]] std::pair<std::size_t, std::size_t> for_front(std::uint32_t unit) const {
    return {directions_, unit == none ? 0 : padded(shape_.fronts[unit].size)};
  }

  /// A node that has all scales has ancestors that do.
  [[nodiscard]] bool is_watched(std::uint32_t unit) const {
    return !plan_.scales_of_node.empty() &&
           (units_.is_patch(unit) || plan_.scales_of_node[unit].left_out > 0);
  }

  /// `parent` is unset where its distances have not changed.
  void visit(std::uint32_t unit, const ToAnchor<Lane>& parent,
             std::span<const std::uint32_t> changed, Draft& draft, Executor& executor) {
    const ToAnchor<Lane> kept{to_anchor_.of(unit)[0], to_anchor_.of(unit)[directions_ - 1]};
    const auto places = shape_.places_in_parent(unit);
    bool again = std::ranges::binary_search(changed, unit);
    for (std::size_t direction = 0; parent[0] != nullptr && direction < directions_; ++direction) {
      for (std::size_t i = 0; i < places.size(); ++i)
        again |= std::exchange(kept[direction][i], parent[direction][places[i]]) !=
                 parent[direction][places[i]];
    }
    const bool changes_below = units_.has_any_of(unit, changed);
    if (!again && !changes_below) return;
    UnitAnchors& anchors = anchors_[units_.number(unit)];
    if (again) anchors.own = anchors_within(unit, kept, executor.scratch());
    anchors.with_all_below = anchors.own;
    if (!units_.is_patch(unit)) {
      const auto children = shape_.node(unit).children;
      for_items(executor, again && forks(shape_.node(unit)), 2,
                [&](std::size_t which, Executor& inner) {
                  if (children[which] != none)
                    visit(children[which], again ? kept : ToAnchor<Lane>(), changed, draft, inner);
                });
      for (const std::uint32_t child : children) {
        if (child != none)
          anchors.with_all_below.add(anchors_[units_.number(child)].with_all_below);
      }
    }
    if (changes_below && is_watched(unit) && !fits(unit, executor)) draft.plan_holds = false;
  }

  Anchors anchors_within(std::uint32_t index, const ToAnchor<Lane>& own, Scratch& scratch) const {
    Anchors anchors = add_anchors(rows_, shape_.fronts[index], own);
    for (const std::uint32_t child : shape_.node(index).children) {
      if (child == none || units_.is_unit(child)) continue;
      Workspace workspace(scratch);
      anchors.add(anchors_within(child, inherit_anchors(shape_, child, own, directions_, workspace),
                                 scratch));
    }
    return anchors;
  }

  /// Whether each of a unit's nodes has the scale of its diameter. After the units below it.
  bool fits(std::uint32_t unit, Executor& executor) {
    const Furthest<Lane> pass{shape_, rows_, plan_.served.precision, diameters_};
    if (units_.is_patch(unit)) {
      pass.run(unit, furthest_.of(unit), executor);
    } else {
      const auto [left, right] = shape_.node(unit).children;
      pass.step(unit, {furthest_.of(left), furthest_.of(right)}, furthest_.of(unit), executor);
    }
    for (std::uint32_t node = unit; node < units_.end_of(unit); ++node) {
      const std::size_t left_out = plan_.scales_of_node[node].left_out;
      if (left_out > 0 && diameters_[node] > plan_.scales.rbegin()[left_out].scale.hi) return false;
    }
    return true;
  }

  const UpdateUnits& units_;
  const Shape& shape_ = units_.shape();
  const Plan& plan_;
  const FrontRows<Lane>& rows_;
  std::size_t directions_ = rows_.directions().size();
  Charge charge_;
  UnitRows<Lane> to_anchor_;
  std::vector<UnitAnchors> anchors_;
  UnitRows<Lane> furthest_;
  std::vector<double> diameters_;
};

}  // namespace keyportal::stages
