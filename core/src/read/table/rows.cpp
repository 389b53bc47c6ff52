#include "core/src/read/table/rows.hpp"

namespace keyportal::read {
namespace {

constexpr int most_lines_a_row = 1000;
/// As many as a spreadsheet has.
constexpr std::size_t most_fields = 16'384;

/// Just past the bracket that closes the first one.
std::size_t end_of_brackets(std::string_view text, char opening, char closing) {
  int depth = 0;
  for (std::size_t place = 0; place < text.size(); ++place) {
    if (text[place] == opening) ++depth;
    if (text[place] == closing && --depth == 0) return place + 1;
  }
  return text.size();
}

/// How much of the start of `text` belongs to one field whatever delimiters it holds.
std::size_t unbreakable_size(std::string_view text) {
  if (text.empty() || is_digit(text.front())) return 0;
  if (const std::size_t size = tuple_size(text); size > 0) return size;
  if (is_geometry(text)) return end_of_brackets(text, '(', ')');
  return text.starts_with("{'") ? end_of_brackets(text, '{', '}') : 0;
}

}  // namespace

bool is_geometry(std::string_view text) {
  if (text.empty() || !is_one_of(lower(text.substr(0, 2)), {"li", "mu", "po", "sr"})) return false;
  std::string start = lower(text.substr(0, 40));
  if (!contains(start, "(")) return false;
  start.resize(start.find('('));
  if (start.starts_with("srid=")) start.erase(0, start.find(';') + 1);
  Words words(start);
  return is_one_of(words.next(),
                   {"point", "linestring", "multilinestring", "polygon", "multipolygon"}) &&
         is_one_of(words.next(), {"", "z", "m", "zm"});
}

std::size_t tuple_size(std::string_view text) {
  if (!text.starts_with('(') || text.size() < 2) return 0;
  if (!is_digit(text[1]) && !contains("-'(", text.substr(1, 1)) && !text.starts_with("(np."))
    return 0;
  const std::size_t size = end_of_brackets(text, '(', ')');
  return text[size - 1] == ')' ? size : 0;
}

bool is_comment(std::string_view line) {
  line = trim(line);
  return line.starts_with('#') || line.starts_with('%');
}

void FieldSplitter::skip_padding(std::string_view& rest) const {
  while (!rest.empty() && is_blank(rest.front()) &&
         (delimiter_ == blank_delimiter || rest.front() != delimiter_)) {
    rest.remove_prefix(1);
  }
}

std::string_view FieldSplitter::take_plain(std::string_view& rest) const {
  std::size_t size = unbreakable_size(rest);
  while (size < rest.size() && !is_delimiter(rest[size])) ++size;
  const std::string_view field = rest.substr(0, size);
  rest.remove_prefix(size);
  return trim(field);
}

/// Text after the closing quote joins the field, as it does in spreadsheets.
std::optional<std::string_view> FieldSplitter::take_quoted(std::string_view& rest) {
  const std::size_t start = unquoted_.size();
  while (rest.starts_with('"')) {
    const std::size_t closing = rest.find('"', 1);
    if (closing == std::string_view::npos) return std::nullopt;
    unquoted_ += rest.substr(1, closing - 1);
    rest.remove_prefix(closing + 1);
    if (rest.starts_with('"')) unquoted_ += '"';
  }
  unquoted_ += take_plain(rest);
  return trim(std::string_view(unquoted_).substr(start));
}

bool FieldSplitter::split(std::string_view line) {
  fields_.clear();
  unquoted_.clear();
  // Earlier fields point into it, so it must not move.
  if (unquoted_.capacity() < line.size()) unquoted_.reserve(line.size());
  leading_quotes_ = 0;
  bool ends_in_delimiter = false;
  for (skip_padding(line); !line.empty(); skip_padding(line)) {
    if (line.starts_with('"') && leading_quotes_ == fields_.size()) ++leading_quotes_;
    const std::optional<std::string_view> field =
        line.starts_with('"') ? take_quoted(line) : take_plain(line);
    if (!field) return false;
    if (delimiter_ == blank_delimiter && *field == "#" && !fields_.empty()) break;
    fields_.push_back(*field);
    if (fields_.size() == most_fields) return true;
    ends_in_delimiter = !line.empty() && delimiter_ != blank_delimiter;
    if (!line.empty()) line.remove_prefix(1);
  }
  written_fields_ = fields_.size() + (ends_in_delimiter ? 1 : 0);
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return true;
}

void RowReader::read_to_closing_quote(std::string_view first_line) {
  const std::uint64_t first_number = input_.line();
  long_row_ = first_line;
  for (int lines = 1;
       lines < most_lines_a_row && long_row_.size() <= input_.limits().max_line_bytes; ++lines) {
    const std::optional<std::string_view> line = input_.next_line();
    if (!line) break;
    long_row_.append("\n").append(*line);
    if (contains(*line, "\"") && splitter_.split(long_row_)) return input_.set_line(first_number);
  }
  input_.fail_at(first_number, "a quote opens on this line and does not close");
}

bool RowReader::next() {
  while (const std::optional<std::string_view> line = input_.next_line()) {
    comment_ = read::is_comment(*line);
    if (!splitter_.split(*line) && !comment_) read_to_closing_quote(*line);
    if (fields().size() == most_fields)
      input_.fail("the row reaches the limit of {} fields", most_fields);
    if (!fields().empty()) return true;
  }
  return false;
}

}  // namespace keyportal::read
