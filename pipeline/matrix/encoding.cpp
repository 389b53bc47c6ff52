// CSV as in RFC 4180, with LF line ends; JSON; and version 1.0 of NumPy's .npy format.
#include "pipeline/matrix/encoding.hpp"

#include <fmt/compile.h>

#include <bit>
#include <cmath>
#include <cstring>
#include <nlohmann/json.hpp>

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

bool is_npy(MatrixFormat format) {
  return format == MatrixFormat::npy || format == MatrixFormat::npy_float32;
}

std::string csv_name(const Request& request, const Side& side, std::size_t item) {
  if (!side.names.empty()) return csv_field(side.names[item]);
  const std::optional<Vertex> vertex = side.vertex(item);
  return vertex ? csv_field(request.oracle.id(*vertex)) : "nan";
}

std::string csv_head(const Request& request) {
  std::string head = "id";
  for (std::size_t i = 0; i < request.targets.size(); ++i)
    head += ',' + csv_name(request, request.targets, i);
  head += '\n';
  for (std::size_t i = 0; request.targets.size() == 0 && i < request.sources.size(); ++i)
    head += csv_name(request, request.sources, i) + '\n';
  return head;
}

/// A graph's integer ids are numbers, and all other names are strings.
std::string json_names(const Request& request, const Side& side) {
  const VertexIds& ids = request.oracle.graph().ids();
  nlohmann::json names(side.names.empty() ? nlohmann::json::array() : nlohmann::json(side.names));
  for (std::size_t i = names.size(); i < side.size(); ++i) {
    nlohmann::json& name = names.emplace_back();
    if (const std::optional<Vertex> vertex = side.vertex(i)) {
      const std::optional<std::int64_t> number = ids.number(*vertex);
      name = number ? nlohmann::json(*number) : nlohmann::json(ids.name(*vertex));
    }
  }
  return names.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string json_head(const Request& request) {
  std::string head =
      fmt::format("{{\"sources\":{},\n\"targets\":{},\n\"distances\":[",
                  json_names(request, request.sources), json_names(request, request.targets));
  for (std::size_t i = 0; request.targets.size() == 0 && i < request.sources.size(); ++i)
    head += i == 0 ? "[]" : ",[]";
  return head;
}

std::string npy_head(const Request& request, int cell_bytes) {
  constexpr std::size_t head_bytes = 128;
  constexpr std::size_t preamble_bytes = 10;
  std::string head = "\x93NUMPY";
  head += {1, 0, head_bytes - preamble_bytes, 0};
  head += fmt::format("{{'descr': '{}f{}', 'fortran_order': False, 'shape': ({}, {}), }}",
                      std::endian::native == std::endian::little ? '<' : '>', cell_bytes,
                      request.sources.size(), request.targets.size());
  head.resize(head_bytes - 1, ' ');
  return head + '\n';
}

/// The shortest decimal that reads back as the cell. Whole numbers take a third of the time.
char* write_cell(char* out, double cell) {
  if (cell < 1e15 && static_cast<double>(static_cast<std::uint64_t>(cell)) == cell)
    return fmt::format_to(out, FMT_COMPILE("{}"), static_cast<std::uint64_t>(cell));
  return fmt::format_to(out, FMT_COMPILE("{}"), cell);
}

std::string text_cells(const Request& request, bool json, std::uint64_t first,
                       std::span<const double> cells) {
  constexpr std::size_t most_cell_bytes = 25;
  const std::size_t width = request.targets.size();
  std::string text;
  for (std::size_t row = first / width, column = first % width; !cells.empty(); ++row, column = 0) {
    if (column == 0)
      text += !json ? csv_name(request, request.sources, row) : row == 0 ? "\n[" : ",\n[";
    const std::size_t count = std::min(width - column, cells.size());
    const std::size_t start = text.size();
    text.resize(start + count * most_cell_bytes);
    char* next = text.data() + start;
    for (const double cell : cells.first(count)) {
      if (column++ > 0 || !json) *next++ = ',';
      next = json && !std::isfinite(cell) ? std::copy_n("null", 4, next) : write_cell(next, cell);
    }
    text.resize(next - text.data());
    if (column == width) text += json ? ']' : '\n';
    cells = cells.subspan(count);
  }
  return text;
}

std::string float32_cells(std::span<const double> cells) {
  std::string bytes(cells.size() * sizeof(float), '\0');
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const float nearest =
        cells[i] > std::numeric_limits<float>::max() ? HUGE_VALF : static_cast<float>(cells[i]);
    const std::uint32_t bits = std::bit_cast<std::uint32_t>(nearest) + (nearest < cells[i] ? 1 : 0);
    std::memcpy(&bytes[i * sizeof bits], &bits, sizeof bits);
  }
  return bytes;
}

}  // namespace

std::string encode_head(const Request& request, MatrixFormat format) {
  if (is_npy(format)) return npy_head(request, format == MatrixFormat::npy ? 8 : 4);
  return format == MatrixFormat::csv ? csv_head(request) : json_head(request);
}

std::string encode_cells(const Request& request, MatrixFormat format, std::uint64_t first,
                         std::span<const double> cells) {
  if (!is_npy(format)) return text_cells(request, format == MatrixFormat::json, first, cells);
  if (format == MatrixFormat::npy_float32) return float32_cells(cells);
  return {reinterpret_cast<const char*>(cells.data()), cells.size_bytes()};
}

std::string encode_end(MatrixFormat format) { return format == MatrixFormat::json ? "]}\n" : ""; }

}  // namespace matrix
}  // namespace keyportal
