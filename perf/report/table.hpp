// A table of results, for a terminal, a spreadsheet or a page.
#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace keyportal::perf {

struct Column {
  /// Such as "speed_up". People see it with spaces.
  std::string name;
  /// For people. CSV and JSON keep more.
  int decimals = 0;
};

/// A number that is not finite stands for no value.
using Cell = std::variant<double, std::string>;

template <class Number>
Cell number(Number value) {
  return static_cast<double>(value);
}
Cell no_value();

struct Table {
  std::vector<Column> columns;
  std::vector<std::vector<Cell>> rows{};

  /// The numbers in one column, with NaN for each cell that has none.
  [[nodiscard]] std::vector<double> numbers(std::string_view column) const;
};

std::string to_text(const Table& table);
std::string to_csv(const Table& table);
std::string to_html(const Table& table);

}  // namespace keyportal::perf
