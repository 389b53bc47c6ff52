// The columns of an edge list that say in which directions a row may be travelled: pgRouting's
// reverse cost, or else a one-way flag as OSMnx, GMNS and osm2pgrouting write it.
#pragma once

#include <array>
#include <optional>

#include "core/src/read/draft.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal::read {

enum class Heading : std::uint8_t { both, forward, backward };

/// What a one-way flag such as "yes", "0" or "-1" says, if it is understood.
std::optional<Heading> heading_of(std::string_view flag);

class RowDirections {
 public:
  RowDirections(const Table& table, Draft& draft);

  /// Whether the table has such a column.
  [[nodiscard]] bool given() const { return reverse_cost_ || one_way_; }

  /// The lengths of the current row, there and back; empty for no arc. Without such a column, a row
  /// has no way back of its own.
  std::array<std::optional<double>, 2> lengths(std::optional<std::string_view> written);

  /// How many rows leave the flag empty.
  std::uint64_t unstated = 0;

  void add_notes() const;

 private:
  /// A negative cost is no arc.
  std::optional<double> cost(std::string_view written);

  const Table& table_;
  Draft& draft_;
  std::optional<std::size_t> reverse_cost_;
  std::optional<std::size_t> one_way_;
};

}  // namespace keyportal::read
