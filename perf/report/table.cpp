#include "perf/report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "perf/report/markup.hpp"

namespace keyportal::perf {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// The headings and then each row, as people read them.
std::vector<std::vector<std::string>> shown_rows(const Table& table) {
  std::vector<std::vector<std::string>> shown(1);
  for (const Column& column : table.columns) {
    std::string& heading = shown[0].emplace_back(column.name);
    std::replace(heading.begin(), heading.end(), '_', ' ');
  }
  for (const std::vector<Cell>& row : table.rows) {
    std::vector<std::string>& texts = shown.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      const double* value = std::get_if<double>(&row[i]);
      texts.push_back(value == nullptr ? std::get<std::string>(row[i])
                      : std::isfinite(*value)
                          ? fmt::format("{:.{}f}", *value, table.columns[i].decimals)
                          : "-");
    }
  }
  return shown;
}

bool holds_text(const Table& table, std::size_t column) {
  return !table.rows.empty() && std::holds_alternative<std::string>(table.rows[0][column]);
}

std::string csv_field(const Cell& cell) {
  if (const double* value = std::get_if<double>(&cell)) {
    return std::isfinite(*value) ? fmt::format("{:.10g}", *value) : "";
  }
  std::string text = std::get<std::string>(cell);
  if (text.find_first_of("=+-@") == 0) text.insert(0, "'");  // Never a formula in a spreadsheet.
  if (text.find_first_of(",\"\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

std::string csv_line(const std::vector<Cell>& row) {
  std::string line;
  for (const Cell& cell : row) line += csv_field(cell) + ',';
  line.back() = '\n';
  return line;
}

}  // namespace

Cell no_value() { return not_a_number; }

std::vector<double> Table::numbers(std::string_view column) const {
  const auto found = std::find_if(columns.begin(), columns.end(),
                                  [&](const Column& known) { return known.name == column; });
  std::vector<double> values;
  values.reserve(rows.size());
  for (const std::vector<Cell>& row : rows) {
    const double* value = std::get_if<double>(&row.at(found - columns.begin()));
    values.push_back(value != nullptr ? *value : not_a_number);
  }
  return values;
}

std::string to_text(const Table& table) {
  const auto shown = shown_rows(table);
  std::vector<std::size_t> widths(table.columns.size());
  for (const auto& row : shown) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : shown) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - row[i].size(), ' ');
      text += (holds_text(table, i) ? row[i] + padding : padding + row[i]) + "  ";
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string to_csv(const Table& table) {
  std::vector<Cell> names;
  names.reserve(table.columns.size());
  for (const Column& column : table.columns) names.emplace_back(column.name);
  std::string csv = csv_line(names);
  for (const std::vector<Cell>& row : table.rows) csv += csv_line(row);
  return csv;
}

std::string to_html(const Table& table) {
  std::string html = "<table>\n";
  std::string_view tag = "th";
  for (const auto& row : shown_rows(table)) {
    html += "<tr>";
    for (std::size_t i = 0; i < row.size(); ++i) {
      html += fmt::format("<{0}{1}>{2}</{0}>", tag, holds_text(table, i) ? R"( class="text")" : "",
                          escape(row[i]));
    }
    html += "</tr>\n";
    tag = "td";
  }
  return html + "</table>\n";
}

}  // namespace keyportal::perf
