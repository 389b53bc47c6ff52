// Small operations on text that is already UTF-8.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>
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
  explicit Words(std::string_view line) : rest_(line) {}

  /// Empty after the last word.
  std::string_view next() {
    while (const std::size_t gap = gap_at(0)) rest_.remove_prefix(gap);
    std::size_t size = 0;
    while (size < rest_.size() && gap_at(size) == 0) ++size;
    const std::string_view word(rest_.data(), size);
    rest_.remove_prefix(size);
    return word;
  }

  [[nodiscard]] std::string_view peek() const { return Words(*this).next(); }
  std::vector<std::string_view> all();

 private:
  [[nodiscard]] std::size_t gap_at(std::size_t place) const {
    if (place >= rest_.size()) return 0;
    if (is_blank(rest_[place])) return 1;
    return rest_[place] == '\xC2' && place + 1 < rest_.size() && rest_[place + 1] == '\xA0' ? 2 : 0;
  }

  std::string_view rest_;
};

}  // namespace keyportal::read
