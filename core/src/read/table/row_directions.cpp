#include "core/src/read/table/row_directions.hpp"

#include <cmath>

#include "core/src/read/table/column_names.hpp"

namespace keyportal::read {
namespace {

Flag flag_in(std::string_view field, DirectionColumn column) {
  if (field.empty()) return Flag::unstated;
  if (field == "F" || field == "T") return field == "F" ? Flag::capital_f : Flag::capital_t;
  const std::string word = lower(field);
  if (column == DirectionColumn::one_way) {
    if (is_one_of(word, {"no", "false", "2", "unknown", "alternating"})) return Flag::both;
    // Only OSMnx writes a list, and each of its rows is one arc.
    if (is_one_of(word, {"yes", "y", "true"}) || word.starts_with('[')) return Flag::forward;
  }
  using Word = std::pair<std::string_view, Flag>;
  static constexpr Word words[] = {
      {"0", Flag::both},           {"1", Flag::forward},       {"-1", Flag::backward},
      {"both", Flag::both},        {"forward", Flag::forward}, {"backward", Flag::backward},
      {"b", Flag::letter_b},       {"f", Flag::small_f},       {"t", Flag::small_t},
      {"n", Flag::letter_n},       {"ft", Flag::from_to},      {"tf", Flag::to_from},
      {"ab", Flag::forward},       {"ba", Flag::backward},     {"reverse", Flag::backward},
      {"reversed", Flag::backward}};
  for (const auto& [known, flag] : words) {
    if (word == known) return flag;
  }
  // A column with gaps comes out of a data frame as 1.0, and a spreadsheet has its own minus.
  const double number = parse_real(word).value_or(NAN);
  if (number == 0 || (number == 2 && column == DirectionColumn::one_way)) return Flag::both;
  if (is_one_of(word, {"(1)", "1-"})) return Flag::backward;
  return number == 1 ? Flag::forward : number == -1 ? Flag::backward : Flag::unknown;
}

Heading heading_of(Flag flag, bool letters, Heading unstated) {
  switch (flag) {
    case Flag::both:
    case Flag::letter_b:
      return Heading::both;
    case Flag::forward:
    case Flag::from_to:
      return Heading::forward;
    case Flag::backward:
    case Flag::to_from:
      return Heading::backward;
    case Flag::small_f:
    case Flag::capital_f:
      return letters ? Heading::forward : Heading::both;
    case Flag::small_t:
    case Flag::capital_t:
      return letters ? Heading::backward : Heading::forward;
    case Flag::letter_n:
      return letters ? Heading::none : Heading::both;
    default:
      return letters ? Heading::both : unstated;
  }
}

/// Row i has the arcs 2 i and 2 i + 1.
bool goes(std::span<const Heading> headings, std::size_t arc) {
  return (static_cast<unsigned>(headings[arc / 2]) >> arc % 2 & 1U) != 0;
}

}  // namespace

DirectionColumn RowDirections::column_named(std::string_view name, std::string_view length) {
  if (draft_.options.directions == TableDirections::arcs) return DirectionColumn::none;
  const auto found = [&](std::string& kept, DirectionColumn column) {
    kept = name;
    return column;
  };
  names_.has_letters = names_.has_letters || lower(name) == "fclass";
  if (is_backward_twin(name, length)) return found(names_.twin, DirectionColumn::length_back);
  if (is_backward_twin(length, name)) return found(names_.twin, DirectionColumn::length_there);
  if (is_reverse_of(name, length)) {
    names_.has_reverse_cost = true;
    return found(names_.twin, DirectionColumn::reverse_cost);
  }
  if (fit_of(name, Column::one_way) == Fit::strong)
    return found(names_.one_way, DirectionColumn::one_way);
  if (fit_of(name, Column::direction) == Fit::strong)
    return found(names_.direction, DirectionColumn::direction);
  return DirectionColumn::none;
}

bool RowDirections::has_columns() const {
  return !names_.one_way.empty() || !names_.direction.empty() || !names_.twin.empty();
}

void RowDirections::take(DirectionColumn column, std::string_view field, DirectedRow& row) {
  if (column == DirectionColumn::none) return;
  if (column != DirectionColumn::one_way && column != DirectionColumn::direction) {
    row.twin = column;
    row.twin_field = field;
    return;
  }
  if (first_line_ == 0) first_line_ = draft_.input.line();
  const bool one_way = column == DirectionColumn::one_way;
  const Flag flag = (one_way ? row.flags.one_way : row.flags.direction) = flag_in(field, column);
  seen_[one_way ? 0 : 1] |= 1U << static_cast<unsigned>(flag);
  if (flag == Flag::unknown && one_way && draft_.options.directed && !names_.has_reverse_cost) {
    draft_.input.fail(
        "{} in the column {} is not yes, no, -1 for the opposite direction, or one of B, F and T",
        shown(field), shown(names_.one_way));
  }
}

std::array<double, 2> RowDirections::twin_lengths(std::string_view length, const DirectedRow& row) {
  const auto cost = [&](std::string_view field) -> double {
    if (row.twin != DirectionColumn::reverse_cost && is_left_out(field)) return NAN;
    const bool negative =
        !field.empty() && !is_digit(field[0]) && parse_real(field).value_or(0) < 0;
    return negative ? NAN : draft_.input.length(field);
  };
  const std::array lengths{cost(length), cost(row.twin_field)};
  return row.twin == DirectionColumn::length_there ? std::array{lengths[1], lengths[0]} : lengths;
}

void RowDirections::append(const RowDirections& piece) {
  flags_.insert(flags_.end(), piece.flags_.begin(), piece.flags_.end());
  lengths_back_.insert(lengths_back_.end(), piece.lengths_back_.begin(), piece.lengths_back_.end());
  for (const std::size_t column : {0, 1}) seen_[column] |= piece.seen_[column];
}

bool RowDirections::has(Flag RowFlags::*column, std::initializer_list<Flag> flags) const {
  const std::uint32_t seen = seen_[column == &RowFlags::one_way ? 0 : 1];
  return std::ranges::any_of(
      flags, [&](Flag flag) { return (seen >> static_cast<unsigned>(flag) & 1U) != 0; });
}

/// Null where there is none.
Flag RowFlags::*RowDirections::deciding_column() const {
  if (names_.has_reverse_cost) return nullptr;
  if (!names_.one_way.empty()) return &RowFlags::one_way;
  if (names_.direction.empty()) return nullptr;
  const auto column = &RowFlags::direction;
  const bool north = has(column, {Flag::letter_n}) && !has(column, {Flag::from_to, Flag::to_from});
  if (!north && !has(column, {Flag::unknown})) return column;
  if (draft_.options.directed) {
    draft_.note(
        "Warning: the column {} was passed over, since not all of its values are 1, 0 and -1, or "
        "F, B and T.",
        shown(names_.direction));
  }
  return nullptr;
}

/// PostgreSQL writes its truth values as small letters, and a column "directed" holds no others.
bool RowDirections::are_letters(Flag RowFlags::*column) const {
  const TableDirections chosen = draft_.options.directions;
  if (chosen != TableDirections::automatic) return chosen == TableDirections::letters;
  if (has(column, {Flag::letter_b, Flag::from_to, Flag::to_from})) return true;
  if (!has(column, {Flag::small_f, Flag::small_t, Flag::capital_f, Flag::capital_t})) return false;
  if (column == &RowFlags::direction || names_.has_letters) return true;
  if (draft_.options.directed && has(column, {Flag::capital_f, Flag::capital_t}) &&
      !has(column, {Flag::both, Flag::forward}) && !contains(lower(names_.one_way), "directed")) {
    draft_.input.fail_at(
        first_line_,
        fmt::format(
            "F and T in the column {} may be false and true, or forward and backward as "
            "Geofabrik writes them; say which with --directions flags or --directions letters",
            shown(names_.one_way)));
  }
  return false;
}

Buffer<Heading> RowDirections::headings_by(Flag RowFlags::*column) {
  const bool letters = are_letters(column);
  const std::string& name = column == &RowFlags::one_way ? names_.one_way : names_.direction;
  if (letters) {
    draft_.note("Took {} as directions: B is both ways, F forward and T backward.", shown(name));
  } else if (column == &RowFlags::one_way) {
    draft_.note("Took {} as saying which rows are one-way.", shown(name));
  } else {
    // In GMNS it tells which way the geometry is drawn, but some of its tools use it like this.
    const bool doubtful = lower(name) == "dir_flag" && has(column, {Flag::backward});
    draft_.note(
        "{}ook {} as directions: 0 is both ways, 1 forward and -1 backward. If each row is one "
        "arc, say --directions arcs.",
        doubtful ? "Warning: t" : "T", shown(name));
  }
  if (!letters && unstated_ == Heading::forward && has(column, {Flag::unstated})) {
    draft_.note("Rows that leave it empty, and so count as one-way: {}.",
                std::ranges::count(flags_, Flag::unstated, column));
  }
  return tabulate(draft_.loops, flags_.size(),
                  [&](std::size_t i) { return heading_of(flags_[i].*column, letters, unstated_); });
}

void RowDirections::settle() {
  const ReadOptions& options = draft_.options;
  const std::span<const Edge> edges = draft_.edges;
  const auto column = deciding_column();
  const bool twins = !names_.twin.empty();
  const Heading usual = twins                                         ? Heading::both
                        : options.directions == TableDirections::arcs ? Heading::forward
                                                                      : unstated_;
  Buffer<Heading> headings =
      column != nullptr ? headings_by(column)
                        : tabulate(draft_.loops, flags_.size(), [&](std::size_t) { return usual; });
  const auto length_of = [&](std::size_t arc) {
    return twins && arc % 2 == 1 ? lengths_back_[arc / 2] : edges[arc / 2].length;
  };
  const auto lacks_length = [&](std::size_t arc) { return twins && std::isnan(length_of(arc)); };
  if (twins) {
    draft_.note("Took {} as the length of the other direction; a negative cost is no arc.",
                shown(names_.twin));
    const auto lacking = sum_over(draft_.loops, 2 * edges.size(), [&](auto arc) {
      return goes(headings, arc) && lacks_length(arc);
    });
    if (column != nullptr && lacking > 0)
      draft_.note("Warning: open directions that have no length, and were left out: {}.", lacking);
  } else if (options.directions == TableDirections::automatic &&
             (column != nullptr || options.directed)) {
    pair_opposite_rows(draft_, headings, column != nullptr);
  }
  const auto all_go = [&](Heading heading) {
    return !twins && find_first(draft_.loops, edges.size(),
                                [&](auto i) { return headings[i] != heading; }) == edges.size();
  };
  // Lines that are all two-way stay edges, and so stand for whichever arcs an oracle has.
  if (unstated_ == Heading::both && all_go(Heading::both)) return;
  draft_.parts.directed = column != nullptr || twins || unstated_ == Heading::both;
  if (all_go(Heading::forward)) return;
  draft_.take_arcs(collect(
                       draft_.loops, 2 * edges.size(),
                       [&](std::size_t arc) { return goes(headings, arc) && !lacks_length(arc); },
                       [](std::size_t arc) { return arc; }),
                   length_of);
}

}  // namespace keyportal::read
