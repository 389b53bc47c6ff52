// A customisation that can be computed again unit by unit. Each unit takes the very steps of a
// whole pass, so all numbers are those of a fresh customisation, to the bit.
#pragma once

#include <array>
#include <vector>

#include "stages/customise/eliminate.hpp"
#include "stages/customise/shortcuts.hpp"
#include "stages/update/unit_rows.hpp"

namespace keyportal::stages {

/// Pairs of places whose distance has changed, in either direction.
using ChangedPairs = std::vector<std::array<std::uint32_t, 2>>;

template <class Lane>
class KeptShortcuts {
 public:
  /// Makes room for the rows of `customisation`. All is unset until each unit has been computed.
  KeptShortcuts(const UpdateUnits& units, const Metric& metric, Customisation& customisation,
                Executor& executor)
      : units_(units),
        metric_(metric),
        inside_(customisation.inside.emplace<FrontRows<Lane>>(shape_, metric.directions, executor)),
        rows_(
            customisation.shortcuts.emplace<FrontRows<Lane>>(shape_, metric.directions, executor)),
        through_(
            units,
            [&](std::uint32_t unit) {
              const std::size_t size = shape_.fronts[unit].boundary_size;
              return std::pair(metric.directions * size, padded(size));
            },
            executor) {}

  [[nodiscard]] const FrontRows<Lane>& rows() const { return rows_; }

  /// After the units below it. Returns whether what it hands up has changed.
  bool eliminate(std::uint32_t unit, Executor& executor) const {
    const std::size_t size = shape_.fronts[unit].boundary_size;
    Workspace workspace(executor.scratch());
    const Rows<Lane> now = take_rows<Lane>(workspace, metric_.directions * size, size);
    const Elimination<Lane> pass{shape_, metric_, inside_};
    if (units_.is_patch(unit)) {
      pass.run(unit, halves(now, unit), executor);
    } else {
      const auto [left, right] = shape_.node(unit).children;
      pass.step(unit, {halves(through_.of(left), left), halves(through_.of(right), right)},
                halves(now, unit), executor);
    }
    bool changed = false;
    for (std::size_t row = 0; row < metric_.directions * size; ++row)
      changed |= replace_lanes(through_.of(unit)[row], now[row], size);
    return changed;
  }

  /// After the units above it.
  void descend(std::uint32_t unit, Executor& executor) const {
    Workspace workspace(executor.scratch());
    const Distances own = descent_.make_room(unit, workspace);
    gather_boundary(unit, own, executor);
    descend_within(unit, own, executor);
  }

  /// The same, which also returns the rows as they were, if any has changed.
  std::optional<PerDirection<Rows<Lane>>> descend_again(std::uint32_t unit, Workspace& workspace,
                                                        Executor& executor) const {
    const Front& front = shape_.fronts[unit];
    // The rows of a unit's nodes lie together.
    const std::size_t lanes = shape_.fronts[units_.end_of(unit)].first_lane - front.first_lane;
    const auto now = [&](Direction direction) { return rows_.of(direction).separator(front).data; };
    PerDirection<Rows<Lane>> before;
    for (const Direction direction : rows_.directions()) {
      before[direction] = {workspace.take<Lane>(lanes).data(), padded(front.size)};
      std::copy_n(now(direction), lanes, before[direction].data);
    }
    descend(unit, executor);
    for (const Direction direction : rows_.directions()) {
      if (lanes > 0 &&
          std::memcmp(now(direction), before[direction].data, lanes * sizeof(Lane)) != 0)
        return before;
    }
    return std::nullopt;
  }

  void add_changed_pairs(std::uint32_t unit, const PerDirection<Rows<Lane>>& before,
                         ChangedPairs& pairs) const {
    const Front& front = shape_.fronts[unit];
    for (const Direction direction : rows_.directions()) {
      for (std::uint32_t place = front.boundary_size; place < front.size; ++place) {
        const Lane* const now = rows_.of(direction).from(front, place);
        const Lane* const then = before[direction][place - front.boundary_size];
        if (std::memcmp(now, then, front.size * sizeof(Lane)) == 0) continue;
        for (std::uint32_t other = 0; other < front.size; ++other) {
          if (now[other] != then[other]) pairs.push_back({place, other});
        }
      }
    }
  }

  /// The longest finite distance between two vertices of a unit's boundary, as computed.
  double longest_on_boundary(std::uint32_t unit, Executor& executor) const {
    Lane longest = 0;
    for_ancestors(shape_, unit, executor.scratch(), [&](auto ancestor, auto places, auto outer) {
      for (const Direction direction : rows_.directions()) {
        for (const std::uint32_t place : places.subspan(outer)) {
          const Lane* const row = rows_.of(direction).from(shape_.fronts[ancestor], place);
          for (const std::uint32_t other : places)
            longest = std::max(longest, row[other] < unreached<Lane> ? row[other] : 0);
        }
      }
    });
    return longest;
  }

 private:
  using Distances = typename Descent<Lane>::Distances;

  [[nodiscard]] PerDirection<Rows<Lane>> halves(Rows<Lane> both, std::uint32_t unit) const {
    if (unit == none) return {};
    return {both, both.from((metric_.directions - 1) * shape_.fronts[unit].boundary_size)};
  }

  void descend_within(std::uint32_t index, const Distances& own, Executor& executor) const {
    descent_.step(index, own, executor);
    for (const std::uint32_t child : shape_.node(index).children) {
      if (child == none || units_.is_unit(child)) continue;
      Workspace workspace(executor.scratch());
      descend_within(child, descent_.inherit(child, own, workspace, executor), executor);
    }
  }

  /// Of two boundary vertices, the higher lies on the front of the lower one's node.
  void gather_boundary(std::uint32_t unit, const Distances& own, Executor& executor) const {
    for (const Direction direction : rows_.directions())
      fill_unreached(own[direction].boundary, shape_.fronts[unit].boundary_size, executor);
    for_ancestors(shape_, unit, executor.scratch(), [&](auto ancestor, auto places, auto outer) {
      for (const Direction direction : rows_.directions()) {
        const Rows<Lane> out = own[direction].boundary;
        const Rows<Lane> turned = own[opposite(direction)].boundary;
        for_rows(executor, places.size() - outer, 4 * places.size(), [&](auto begin, auto end) {
          for (std::size_t i = outer + begin; i < outer + end; ++i) {
            const Lane* const row = rows_.of(direction).from(shape_.fronts[ancestor], places[i]);
            for (std::size_t j = 0; j < places.size(); ++j) out[i][j] = row[places[j]];
            for (std::size_t j = 0; j < outer; ++j) turned[j][i] = out[i][j];
          }
        });
      }
    });
  }

  const UpdateUnits& units_;
  const Shape& shape_ = units_.shape();
  const Metric& metric_;
  const FrontRows<Lane>& inside_;
  const FrontRows<Lane>& rows_;
  Descent<Lane> descent_{shape_, inside_, rows_};
  /// As Elimination::Through, one direction after the other.
  UnitRows<Lane> through_;
};

}  // namespace keyportal::stages
