#include "core/src/read/text/words.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>

namespace keyportal::read {
namespace {

/// No-break space, zero-width space, narrow no-break space, byte-order mark.
constexpr std::array<std::string_view, 4> invisible_marks{"\u00A0", "\u200B", "\u202F", "\uFEFF"};

bool is_visible_ascii(char c) { return c > ' ' && c <= '~'; }

std::size_t padding_at_front(std::string_view text) {
  if (text.empty() || is_visible_ascii(text.front())) return 0;
  for (const std::string_view mark : invisible_marks) {
    if (text.starts_with(mark)) return mark.size();
  }
  return is_blank(text.front()) ? 1 : 0;
}

std::size_t padding_at_back(std::string_view text) {
  if (text.empty() || is_visible_ascii(text.back())) return 0;
  for (const std::string_view mark : invisible_marks) {
    if (text.ends_with(mark)) return mark.size();
  }
  return is_blank(text.back()) ? 1 : 0;
}

/// The bytes of the first character, or 0 where it is malformed, overlong or a surrogate.
std::size_t character_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t size = std::countl_one(lead);
  if (size == 0) return 1;
  if (size == 1 || size > 4 || size > text.size()) return 0;
  char32_t code = lead & (0x7FU >> size);
  for (const char c : text.substr(1, size - 1)) {
    if ((c & 0xC0) != 0x80) return 0;
    code = code << 6 | (c & 0x3F);
  }
  constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code < smallest[size] || code > 0x10FFFF || surrogate ? 0 : size;
}

}  // namespace

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = lower(c);
  return result;
}

std::string_view trim(std::string_view text) {
  while (const std::size_t size = padding_at_front(text)) text.remove_prefix(size);
  while (const std::size_t size = padding_at_back(text)) text.remove_suffix(size);
  return text;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t size = character_size(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

std::string shown(std::string_view text) {
  constexpr std::size_t most_bytes = 60;
  std::string result = "\"";
  while (!text.empty() && result.size() <= most_bytes) {
    const std::size_t size = character_size(text);
    const auto first = static_cast<unsigned char>(text.front());
    const bool printable = size > 0 && first >= ' ' && first != 0x7F;
    result += printable ? std::string(text.substr(0, size)) : fmt::format("\\x{:02X}", first);
    text.remove_prefix(printable ? size : 1);
  }
  return result + (text.empty() ? "\"" : "...\"");
}

std::string joined(const std::vector<std::string>& parts, std::string_view between) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != parts.data()) result += between;
    result += part;
  }
  return result;
}

std::vector<std::string_view> Words::all() {
  std::vector<std::string_view> words;
  for (std::string_view word = next(); !word.empty(); word = next()) words.push_back(word);
  return words;
}

}  // namespace keyportal::read
