#include "core/src/file/number_column.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>

namespace keyportal::file {
namespace {

using Block = std::span<const double>;

constexpr std::size_t largest_palette = 16;
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::array powers_of_ten{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

/// A block's first byte. Smaller values are a count of decimal places.
enum Form : std::uint8_t { palette_form = powers_of_ten.size(), float_form, double_form };

bool same_bits(double a, double b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

double from_digits(std::int64_t digits, std::uint8_t places) {
  return static_cast<double>(digits) / powers_of_ten[places];
}

std::optional<std::int64_t> to_digits(double value, std::uint8_t places) {
  const double scaled = value * powers_of_ten[places];
  if (!(std::abs(scaled) < 0x1p47)) return std::nullopt;
  const auto digits = static_cast<std::int64_t>(scaled + std::copysign(0.5, scaled));
  if (!same_bits(from_digits(digits, places), value)) return std::nullopt;
  return digits;
}

bool write_decimals(ByteWriter& out, Block block, std::uint8_t places) {
  std::array<std::uint64_t, numbers_a_block> codes;
  std::int64_t previous = 0;
  for (std::size_t i = 0; i < block.size(); ++i) {
    const auto digits = to_digits(block[i], places);
    if (!digits && block[i] != infinity) return false;
    codes[i] = digits ? zigzag(*digits - previous) + 1 : 0;
    previous = digits.value_or(previous);
  }
  out.fixed(places);
  for (const std::uint64_t code : std::span(codes).first(block.size())) out.varint(code);
  return true;
}

bool write_palette(ByteWriter& out, Block block) {
  std::vector<double> palette;
  std::array<std::uint8_t, numbers_a_block> choices{};
  for (std::size_t i = 0; i < block.size(); ++i) {
    while (choices[i] < palette.size() && !same_bits(palette[choices[i]], block[i])) ++choices[i];
    if (choices[i] == largest_palette) return false;
    if (choices[i] == palette.size()) palette.push_back(block[i]);
  }
  out.fixed(palette_form);
  out.varint(palette.size());
  out.bytes(std::as_bytes(std::span(palette)));
  out.bytes(std::as_bytes(std::span(choices).first(block.size())));
  return true;
}

bool write_floats(ByteWriter& out, Block block) {
  const auto fits = [](double value) {
    return value == infinity || (std::abs(value) <= std::numeric_limits<float>::max() &&
                                 same_bits(static_cast<float>(value), value));
  };
  if (!std::all_of(block.begin(), block.end(), fits)) return false;
  out.fixed(float_form);
  for (const double value : block) out.fixed(static_cast<float>(value));
  return true;
}

void read_decimals(ByteReader& in, std::span<double> block, std::uint8_t places) {
  std::uint64_t digits = 0;
  for (double& value : block) {
    const std::uint64_t code = in.varint();
    if (code != 0) digits += unzigzag(code - 1);
    value = code == 0 ? infinity : from_digits(static_cast<std::int64_t>(digits), places);
  }
}

void read_palette(ByteReader& in, std::span<double> block) {
  const std::uint64_t size = in.varint();
  ByteReader::require(size <= largest_palette);
  std::array<double, largest_palette> palette{};
  for (std::size_t i = 0; i < size; ++i) palette[i] = in.fixed<double>();
  for (double& value : block) {
    const auto choice = in.fixed<std::uint8_t>();
    ByteReader::require(choice < size);
    value = palette[choice];
  }
}

}  // namespace

void write_block(ByteWriter& out, Block block) {
  for (std::uint8_t places = 0; places < palette_form; ++places) {
    if (write_decimals(out, block, places)) return;
  }
  if (write_palette(out, block) || write_floats(out, block)) return;
  out.fixed(double_form);
  out.bytes(std::as_bytes(block));
}

void read_block(ByteReader& in, std::span<double> block) {
  const auto form = in.fixed<std::uint8_t>();
  ByteReader::require(form <= double_form);
  if (form < palette_form) return read_decimals(in, block, form);
  if (form == palette_form) return read_palette(in, block);
  for (double& value : block) value = form == float_form ? in.fixed<float>() : in.fixed<double>();
}

}  // namespace keyportal::file
