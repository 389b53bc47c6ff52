#include "core/src/read/text/numbers.hpp"

#include <algorithm>

#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

constexpr std::size_t longest_number = 400;

bool all_digits(std::string_view text) { return std::all_of(text.begin(), text.end(), is_digit); }

/// One to three digits, and then groups of three after each `mark`.
bool is_grouped(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t first = text.find(mark);
  if (first == 0 || first > 3 || text.front() == '0' || !all_digits(text.substr(0, first))) {
    return false;
  }
  for (text.remove_prefix(first); !text.empty(); text.remove_prefix(4)) {
    if (text.size() < 4 || text.front() != mark || !all_digits(text.substr(1, 3))) return false;
  }
  return true;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

/// The place of the last point or comma, unless that mark stands twice and so groups thousands.
std::size_t decimal_mark_place(std::string_view text) {
  const std::size_t last = text.find_last_of(".,");
  if (last == std::string_view::npos || text.find(text[last]) != last) return text.size();
  return last;
}

std::string in_plain_notation(std::string_view written) {
  std::string text(written);
  replace_all(text, "\u2212", "-");
  replace_all(text, "\u221E", "inf");
  for (const char* space : {"\u00A0", "\u202F", "\u2009", "\u2019"}) replace_all(text, space, " ");
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  std::replace_if(
      text.begin(), text.end(), [](char c) { return lower(c) == 'd'; }, 'e');

  const std::size_t decimal = decimal_mark_place(text);
  std::string whole = text.substr(0, decimal);
  for (const char mark : {',', '.', ' ', '\''}) {
    if (is_grouped(whole, mark)) std::erase(whole, mark);
  }
  return decimal == text.size() ? whole : whole + '.' + text.substr(decimal + 1);
}

}  // namespace

std::optional<double> parse_real(std::string_view text) {
  if (const std::optional<double> value = parse_plain<double>(text)) return value;
  if (text.size() > longest_number || text.ends_with(',')) return std::nullopt;
  return parse_plain<double>(in_plain_notation(text));
}

void DecimalMarks::see(std::string_view number, std::uint64_t line) {
  const auto is_mark = [](char c) { return c == '.' || c == ','; };
  const auto last = std::find_if(number.rbegin(), number.rend(), is_mark);
  if (last == number.rend()) return;
  Mark& mark = *last == '.' ? point_ : comma_;
  if (mark.surely_decimal && mark.first_doubt) return;
  if (number.find(*last) != number.rfind(*last)) {
    (*last == '.' ? comma_ : point_).surely_decimal = true;
  } else if (last - number.rbegin() != 3 || !is_grouped(number, *last)) {
    mark.surely_decimal = true;
  } else if (!mark.first_doubt) {
    mark.first_doubt = Sighting{line, std::string(number)};
  }
}

void DecimalMarks::add(const DecimalMarks& later, std::uint64_t shift) {
  for (const auto& [own, theirs] : {std::pair(&point_, &later.point_), {&comma_, &later.comma_}}) {
    own->surely_decimal = own->surely_decimal || theirs->surely_decimal;
    if (!own->first_doubt && theirs->first_doubt)
      own->first_doubt = Sighting{theirs->first_doubt->line + shift, theirs->first_doubt->text};
  }
}

std::optional<DecimalMarks::Sighting> DecimalMarks::doubtful() const {
  const bool commas_decimal = (comma_.surely_decimal || commas_expected_) && !point_.surely_decimal;
  if (comma_.first_doubt && !commas_decimal) return comma_.first_doubt;
  if (comma_.surely_decimal || comma_.first_doubt) return point_.first_doubt;
  return std::nullopt;
}

}  // namespace keyportal::read
