// CSV as in RFC 4180, with LF line ends; and version 1.0 of NumPy's .npy format.
#include "pipeline/matrix/encoding.hpp"

#include <fmt/compile.h>

#include <bit>

namespace keyportal {
namespace {

bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' &&
         text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos &&
         std::string_view("=+-@").find(text[first]) != std::string_view::npos &&
         !is_negative_number(text);
}

bool needs_quotes(std::string_view text) {
  return text.empty() || text.find_first_of("\",;\t\r\n") != std::string_view::npos ||
         text.front() == ' ' || text.back() == ' ';
}

}  // namespace

std::string csv_field(std::string_view id) {
  std::string text = looks_like_formula(id) ? "'" : "";
  for (const char letter : id) text.append(letter == '"' ? 2 : 1, letter);
  return needs_quotes(id) ? '"' + text + '"' : text;
}

namespace matrix {
namespace {

std::string csv_head(const Shape& shape) {
  std::string head = "id";
  for (const Vertex target : shape.targets) head += ',' + csv_field(shape.oracle.id(target));
  head += '\n';
  if (!shape.targets.empty()) return head;
  for (const Vertex source : shape.sources) head += csv_field(shape.oracle.id(source)) + '\n';
  return head;
}

std::string npy_head(const Shape& shape) {
  constexpr std::size_t head_bytes = 128;
  constexpr std::size_t preamble_bytes = 10;
  std::string head = "\x93NUMPY";
  head += {1, 0, head_bytes - preamble_bytes, 0};
  head += fmt::format("{{'descr': '{}f8', 'fortran_order': False, 'shape': ({}, {}), }}",
                      std::endian::native == std::endian::little ? '<' : '>', shape.sources.size(),
                      shape.targets.size());
  head.resize(head_bytes - 1, ' ');
  return head + '\n';
}

std::string csv_cells(const Shape& shape, std::uint64_t first, std::span<const double> cells) {
  std::string text;
  std::size_t row = first / shape.targets.size();
  std::size_t column = first % shape.targets.size();
  for (const double cell : cells) {
    if (column == 0) text += csv_field(shape.oracle.id(shape.sources[row]));
    text += ',';
    char digits[32];
    text.append(digits, fmt::format_to(digits, FMT_COMPILE("{}"), cell));
    if (++column < shape.targets.size()) continue;
    text += '\n';
    column = 0;
    ++row;
  }
  return text;
}

}  // namespace

std::string encode_head(const Shape& shape, MatrixFormat format) {
  return format == MatrixFormat::csv ? csv_head(shape) : npy_head(shape);
}

std::string encode_cells(const Shape& shape, MatrixFormat format, std::uint64_t first,
                         std::span<const double> cells) {
  if (format == MatrixFormat::csv) return csv_cells(shape, first, cells);
  return {reinterpret_cast<const char*>(cells.data()), cells.size_bytes()};
}

}  // namespace matrix
}  // namespace keyportal
