// Small operations on text that is already UTF-8.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace keyportal::read {

/// Spaces and control characters.
inline bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// As tables write a missing value.
inline bool is_left_out(std::string_view field) {
  return is_one_of(field, {"", "NA", "NULL", "nan", "NaN"});
}

std::string lower(std::string_view text);

/// Without the blanks, no-break spaces and zero-width marks at its ends.
std::string_view trim(std::string_view text);

bool is_utf8(std::string_view text);

/// In quotes for a message: shortened, and with unprintable bytes escaped.
std::string shown(std::string_view text);

std::string joined(const std::vector<std::string>& parts, std::string_view between = ", ");

/// The words of a line, between blanks and no-break spaces.
class Words {
 public:
  explicit Words(std::string_view line) : at_(line.data()), end_(line.data() + line.size()) {}

  /// Empty after the last word.
  std::string_view next() {
    skip_gaps();
    const char* start = at_;
    while (at_ != end_ && gap_at(at_) == 0) ++at_;
    return {start, at_};
  }

  /// Takes the next word only if it is up to 15 digits after one space at most, as nearly all words
  /// of a large graph are.
  std::optional<std::int64_t> next_digits() {
    if (at_ != end_ && *at_ == ' ') ++at_;
    const char* stop = at_;
    std::uint64_t value = end_ - at_ >= 8 ? take_eight_digits(stop) : 0;
    for (; stop != end_ && is_digit(*stop); ++stop) value = 10 * value + (*stop - '0');
    if (stop == at_ || stop - at_ > 15 || (stop != end_ && !is_blank(*stop))) return std::nullopt;
    at_ = stop;
    return static_cast<std::int64_t>(value);
  }

  bool done() {
    skip_gaps();
    return at_ == end_;
  }

  [[nodiscard]] std::string_view peek() const { return Words(*this).next(); }
  std::vector<std::string_view> all();

  [[nodiscard]] std::string_view rest() const { return {at_, end_}; }
  /// The start of that, as one word.
  std::string_view take(std::size_t size) { return {std::exchange(at_, at_ + size), size}; }

 private:
  /// The digits among the next eight bytes, up to the first other byte, without a branch for each:
  /// neighbouring digits are joined into pairs, then fours, then one number.
  static std::uint64_t take_eight_digits(const char*& place) {
    if (std::endian::native != std::endian::little) return 0;
    constexpr std::uint64_t ones = 0x0101010101010101;
    std::uint64_t digits = 0;
    std::memcpy(&digits, place, sizeof digits);
    digits ^= '0' * ones;
    const int count = std::countr_zero(((digits + (0x80 - 10) * ones) | digits) & 0x80 * ones) / 8;
    if (count == 0) return 0;
    place += count;
    digits <<= 64 - 8 * count;
    digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
    digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
    return (digits * 10'000 + (digits >> 32)) & 0xFFFFFFFF;
  }

  [[nodiscard]] int gap_at(const char* place) const {
    if (is_blank(*place)) return 1;
    return *place == '\xC2' && place + 1 != end_ && place[1] == '\xA0' ? 2 : 0;
  }

  void skip_gaps() {
    while (at_ != end_ && gap_at(at_) != 0) at_ += gap_at(at_);
  }

  const char* at_;
  const char* end_;
};

}  // namespace keyportal::read
