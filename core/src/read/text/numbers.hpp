// Numbers as people write them, whatever the locale of this process.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace keyportal::read {

/// The whole of `text` in the plain notation of std::from_chars.
template <class Number>
std::optional<Number> parse_plain(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// Also takes a plus sign, a typographic minus, Fortran's "1D3", a decimal comma, and thousands
/// that are grouped beyond doubt, as in "1.234,5" or "1,234,567". "inf" and "nan" are numbers.
std::optional<double> parse_real(std::string_view text);

inline bool is_number(std::string_view text) { return parse_real(text).has_value(); }

/// Watches the numbers of one file. parse_real takes the mark in "1,234" and "1.234" as decimal;
/// this tells afterwards whether the rest of the file bears that out.
class DecimalMarks {
 public:
  struct Sighting {
    std::uint64_t line = 0;
    std::string text;
  };

  void see(std::string_view number, std::uint64_t line);
  /// Takes in what was seen in a later piece of the file, whose lines lie `shift` further down.
  void add(const DecimalMarks& later, std::uint64_t shift);
  /// Semicolons between fields are what spreadsheets write where the decimal mark is a comma.
  void expect_commas() { commas_expected_ = true; }
  /// The first number whose mark may group thousands.
  [[nodiscard]] std::optional<Sighting> doubtful() const;

 private:
  struct Mark {
    bool surely_decimal = false;
    std::optional<Sighting> first_doubt;
  };

  Mark point_;
  Mark comma_;
  bool commas_expected_ = false;
};

}  // namespace keyportal::read
