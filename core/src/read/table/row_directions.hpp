// The columns of a table, or the properties of lines, that say in which directions a row may be
// travelled: a length for each direction, a one-way flag, or a direction.
//
// What a flag means can depend on all the others. So each row first is one edge, and becomes its
// arcs at the end.
#pragma once

#include <array>
#include <optional>

#include "core/src/read/draft.hpp"
#include "core/src/read/table/opposite_rows.hpp"

namespace keyportal::read {

enum class DirectionColumn : std::uint8_t {
  none,
  one_way,
  /// It may as well hold a compass point, and counts only if every value is understood.
  direction,
  /// As in pgRouting, it overrules any flag.
  reverse_cost,
  /// The twin of the length, such as "time_ba" beside "time_ab".
  length_back,
  length_there,
};

/// A value of such a column.
enum class Flag : std::uint8_t {
  unstated,
  unknown,
  both,
  forward,
  backward,
  /// These are false and true, or else forward and backward.
  small_f,
  small_t,
  capital_f,
  capital_t,
  /// These are letters beyond doubt: Geofabrik's B, and Esri's FT and TF.
  letter_b,
  from_to,
  to_from,
  /// No, or else closed in both directions.
  letter_n,
};

struct RowFlags {
  Flag one_way = Flag::unstated;
  Flag direction = Flag::unstated;
};

/// What one row says.
struct DirectedRow {
  RowFlags flags{};
  /// The column with the length of the other direction, if there is one, and its field.
  DirectionColumn twin = DirectionColumn::none;
  std::string_view twin_field{};
};

class RowDirections {
 public:
  /// `unstated` is the heading of a row that says nothing.
  RowDirections(Draft& draft, Heading unstated) : draft_(draft), unstated_(unstated) {}
  /// For a later piece of the same table.
  RowDirections(Draft& piece, const RowDirections& whole)
      : draft_(piece), unstated_(whole.unstated_), names_(whole.names_) {}

  /// To be asked once for each name. `length` is that of the lengths, or empty.
  DirectionColumn column_named(std::string_view name, std::string_view length);
  [[nodiscard]] bool has_columns() const;

  void take(DirectionColumn column, std::string_view field, DirectedRow& row);
  /// There and back, and NaN for no arc. The row must have a twin.
  std::array<double, 2> twin_lengths(std::string_view length, const DirectedRow& row);

  /// All of the draft's edges must come from here.
  void add_row(std::uint32_t u, std::uint32_t v, const std::array<double, 2>& lengths,
               RowFlags flags) {
    draft_.add_edge(u, v, lengths[0]);
    flags_.push_back(flags);
    if (!names_.twin.empty()) lengths_back_.push_back(lengths[1]);
  }
  void append(const RowDirections& piece);

  /// Turns the rows into their arcs, unless they all stay edges, and adds notes.
  void settle();

 private:
  struct Names {
    std::string one_way;
    std::string direction;
    std::string twin;
    bool has_reverse_cost = false;
    /// Another column shows that the table has letters.
    bool has_letters = false;
  };

  [[nodiscard]] bool has(Flag RowFlags::*column, std::initializer_list<Flag> flags) const;
  [[nodiscard]] Flag RowFlags::*deciding_column() const;
  [[nodiscard]] bool are_letters(Flag RowFlags::*column) const;
  Buffer<Heading> headings_by(Flag RowFlags::*column);

  Draft& draft_;
  Heading unstated_;
  Names names_;
  std::vector<RowFlags> flags_;
  /// Of each row, where lengths have a twin.
  std::vector<double> lengths_back_;
  /// A bit for each flag in the one-way column, and in the direction column.
  std::array<std::uint32_t, 2> seen_{};
  std::uint64_t first_line_ = 0;
};

}  // namespace keyportal::read
