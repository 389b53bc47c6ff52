// All that the passes over the lengths leave behind, so that one unit can be computed again alone.
// It is a function of the pinned plan and the lengths, whatever batches have led to these. So it
// can be dropped at any time, and made again.
#pragma once

#include <memory>

#include "stages/customise/anchors.hpp"
#include "stages/update/kept_shortcuts.hpp"
#include "stages/update/pinned.hpp"

namespace keyportal::stages {

/// What has changed on the boundary of a unit.
struct News {
  std::uint32_t unit = none;
  ChangedPairs pairs{};
  /// In any scale and direction, each counted.
  std::size_t rows = 0;

  [[nodiscard]] bool empty() const { return pairs.empty() && rows == 0; }
};

struct Descended {
  bool has_new_shortcuts = false;
  std::array<News, 2> for_children{};
};

/// Different units of one level may be computed at once.
class KeptPasses {
 public:
  /// `section` is a version of the index.
  static std::unique_ptr<KeptPasses> make(const Pinned& pinned, const Graph& graph,
                                          std::span<std::byte> section, Executor& executor);

  KeptPasses(const KeptPasses&) = delete;
  KeptPasses& operator=(const KeptPasses&) = delete;
  virtual ~KeptPasses() = default;

  /// The distances inside a unit. Returns whether its parent must follow.
  virtual bool eliminate(std::uint32_t unit, Executor& executor) = 0;
  /// Its shortcuts, if it has been `eliminated` or its boundary has changed pairs, and its rows.
  virtual Descended descend(News news, bool eliminated, Draft& draft, Executor& executor) = 0;
  /// The rows in and below a unit, where no shortcut changes.
  virtual void sweep_below(std::uint32_t unit, Draft& draft, Executor& executor) = 0;
  /// The anchors and the nodes' diameters. `changed` are the units with new shortcuts, rising.
  virtual void update_bounds(std::span<const std::uint32_t> changed, Draft& draft,
                             Executor& executor) = 0;

  /// Of the whole graph.
  [[nodiscard]] virtual Anchors anchors() const = 0;
  /// The longest finite distance between two vertices of a unit's boundary, as computed.
  virtual double longest_on_boundary(std::uint32_t unit, Executor& executor) const = 0;

  Metric metric;
  /// Only its rows and its twigs are set.
  Customisation customisation;

 protected:
  explicit KeptPasses(Metric of_graph, const Precision& precision)
      : metric(std::move(of_graph)),
        customisation{precision, metric.range, std::move(metric.twigs)} {}
};

}  // namespace keyportal::stages
