// Whether an update is likely to be quicker than a whole pass. It counts and never looks at a
// clock, so the same batches take the same way on any machine.
#pragma once

#include <algorithm>
#include <cstddef>

namespace keyportal::pipeline {

class Outlook {
 public:
  /// With more changes, an update would compute nearly every unit. Where most edges lie in twigs,
  /// the units are few, and a whole pass spends its time on the edges.
  static std::size_t most_changes(std::size_t units, std::size_t edges) {
    return std::max<std::size_t>({units / 4, edges / 1000, 16});
  }

  /// An update whose plan fails is followed by a whole pass anyway, so at most half should.
  [[nodiscard]] bool favours_update(std::size_t changes) const {
    return 2 * changes * failures_ <= changes_tried_;
  }

  void after_update(std::size_t changes, bool plan_held) {
    constexpr double fading = 0.99;
    // A failure says nothing of the changes after the first that would have caused it.
    const double tried =
        plan_held ? changes : std::min(changes / 2.0, changes_tried_ / (failures_ + 1));
    changes_tried_ = fading * changes_tried_ + tried;
    failures_ = fading * failures_ + (plan_held ? 0 : 1);
  }

  /// So that an update is tried again now and then.
  void after_passing_one_over() { failures_ *= 0.9; }

 private:
  /// As if some had gone well, so that one early failure does not count for much.
  double changes_tried_ = 64;
  double failures_ = 0;
};

}  // namespace keyportal::pipeline
