// Key lines hold for the rows that they were made from. So a vertex whose row changes on a table's
// front leaves its class for the spare one, whose queries read that whole front.
#pragma once

#include "stages/classes/key_lines.hpp"
#include "stages/plan/plan.hpp"
#include "stages/update/draft.hpp"

namespace keyportal::stages {

class SpareClasses {
 public:
  /// `key_lines` are those of a plan with room, for each scale.
  SpareClasses(const Shape& shape, const Plan& plan, std::span<const KeyLines> key_lines);

  /// The vertices in all tables, each as often as it has a class.
  [[nodiscard]] std::uint64_t members() const { return members_; }

  /// For a row in which this block changes.
  void join(std::size_t scale, std::uint32_t position, std::size_t block, Draft& draft) const;

 private:
  struct Table {
    std::size_t scale;
    std::uint32_t node;
    /// For each child.
    std::array<std::uint16_t, 2> spare;
  };

  const Shape& shape_;
  const Plan& plan_;
  std::vector<Table> tables_;
  std::uint64_t members_ = 0;
};

}  // namespace keyportal::stages
