#include "core/src/read/table/row_directions.hpp"

#include <cmath>

namespace keyportal::read {

std::optional<Heading> heading_of(std::string_view flag) {
  const std::string word = lower(flag);
  const double number = parse_real(word).value_or(NAN);
  if (number == 0 || number == 2 ||
      is_one_of(word, {"no", "n", "false", "f", "unknown", "both", "alternating"}))
    return Heading::both;
  if (number == -1 || is_one_of(word, {"reverse", "reversed"})) return Heading::backward;
  if (number == 1 || is_one_of(word, {"yes", "y", "true", "t"})) return Heading::forward;
  return std::nullopt;
}

RowDirections::RowDirections(const Table& table, Draft& draft) : table_(table), draft_(draft) {
  const std::vector<std::string>& header = table.header();
  for (std::size_t place = 0; place < header.size(); ++place) {
    if (std::count(table.places().begin(), table.places().end(), place) > 0) continue;
    if (table.column_count() == 3 && is_reverse_of(header[place], table.heading(2)))
      reverse_cost_ = place;
    if (fit_of(header[place], Column::one_way) == Fit::strong) one_way_ = place;
  }
}

std::optional<double> RowDirections::cost(std::string_view written) {
  if (parse_real(written).value_or(0) < 0) return std::nullopt;
  return draft_.input.length(written);
}

std::array<std::optional<double>, 2> RowDirections::lengths(
    std::optional<std::string_view> written) {
  if (reverse_cost_) return {cost(written.value_or("")), cost(table_.field_at(*reverse_cost_))};
  const double length =
      draft_.takes_length(written.has_value()) ? draft_.input.length(written.value_or("")) : 1;
  if (!one_way_) return {length, std::nullopt};
  const std::string_view flag = table_.field_at(*one_way_);
  const std::optional<Heading> heading = heading_of(flag);
  if (heading == Heading::both) return {length, length};
  if (heading == Heading::backward) return {std::nullopt, length};
  if (flag.empty()) {
    ++unstated;
  } else if (draft_.options.directed && !heading) {
    draft_.input.fail("{} in the column {} is not yes, no, or -1 for the opposite direction",
                      shown(flag), shown(table_.header()[*one_way_]));
  }
  return {length, std::nullopt};
}

void RowDirections::add_notes() const {
  if (reverse_cost_) {
    draft_.note("Took {} as the length of the way back; a negative cost is no arc.",
                shown(table_.header()[*reverse_cost_]));
  } else if (one_way_) {
    draft_.note("Took {} as saying which rows are one-way.", shown(table_.header()[*one_way_]));
  }
  if (unstated > 0) draft_.note("Rows that leave it empty, and so count as one-way: {}.", unstated);
}

}  // namespace keyportal::read
