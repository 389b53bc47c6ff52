// The delimiter is the first of tab, semicolon, bar and comma that splits most of the first lines
// sensibly, and otherwise blanks. In this order, a decimal comma never splits a field.
#include "core/src/read/table/layout.hpp"
#include "core/src/read/table/rows.hpp"

namespace keyportal::read {
namespace {

constexpr std::size_t sample_lines = 100;
constexpr std::size_t most_comment_lines = 10'000;
constexpr std::size_t most_sample_bytes = std::size_t{1} << 20;
constexpr std::size_t bytes_judged_a_line = 4096;
constexpr std::string_view marked_delimiters = "\t;|,";

bool holds_values(std::string_view line, const Schema& schema) {
  for (const char delimiter : std::string(marked_delimiters) + blank_delimiter + no_delimiter) {
    FieldSplitter splitter(delimiter);
    splitter.split(line);
    const auto is_value = [&](std::string_view field) { return schema.is_value(field); };
    const std::size_t values =
        std::count_if(splitter.fields().begin(), splitter.fields().end(), is_value);
    if (values >= schema.required) return true;
  }
  return false;
}

bool is_metadata(std::string_view line) {
  return line.starts_with("<NUMBER OF ") || line.starts_with("<FIRST THRU ") ||
         line.starts_with("<ORIGINAL HEADER>") || line.starts_with("<END OF METADATA>");
}

/// Without comments.
std::vector<std::string> first_lines(Input& input, const Schema& schema) {
  std::vector<std::string> lines;
  std::size_t comments = 0;
  std::size_t bytes = 0;
  bool may_wait = true;
  while (lines.size() < sample_lines && comments < most_comment_lines &&
         (bytes < most_sample_bytes || lines.size() < 2) && (may_wait || input.has_line_ready())) {
    const std::optional<std::string_view> line = input.next_line();
    if (!line) break;
    if (trim(*line).empty()) continue;
    bytes += line->size();
    // TNTP's metadata says nothing about the delimiter.
    if (is_comment(*line) || is_metadata(trim(*line))) {
      ++comments;
      continue;
    }
    lines.emplace_back(line->substr(0, bytes_judged_a_line));
    may_wait = may_wait && !(schema.known_ids != nullptr && holds_values(lines.back(), schema));
  }
  return lines;
}

/// Such as "1 2 3" out of "1 2 3,5", "1," out of "1,<tab>2", or half of a geometry or a tuple.
bool shows_another_delimiter(std::string_view field) {
  if (field.ends_with(',') || field.ends_with(';')) return true;
  const std::string_view last = field.substr(field.rfind(' ') + 1);
  if (!contains(last, ")") && tuple_size(std::string(last) + std::string(last.size(), ')')) > 0)
    return true;
  const std::vector<std::string_view> words = Words(field).all();
  if (words.size() > 1 && is_number(words[0]) && is_number(words[1])) return !is_number(field);
  return words.size() > 2 &&
         (contains(field, " {'") || (contains(field, "(") && !contains(field, ")")));
}

/// As in "a b 3,5".
bool is_split_at_decimal_comma(std::span<const std::string_view> fields) {
  const std::vector<std::string_view> words = Words(fields[0]).all();
  return fields.size() == 2 && words.size() > 2 && is_number(words.back()) && is_number(fields[1]);
}

bool splits_sensibly(std::string_view line, char delimiter, const Schema& schema) {
  FieldSplitter splitter(delimiter);
  splitter.split(line);
  const std::span<const std::string_view> fields = splitter.fields();
  if (delimiter == no_delimiter) return !fields.empty() && schema.is_known_id(fields[0]);
  if (fields.size() < 2) return schema.required == 1 && trim(line).ends_with(delimiter);
  if (delimiter == blank_delimiter) {
    return schema.is_value(fields[0]) && !fields[0].ends_with(',') && fields[1] != ",";
  }
  if (shows_another_delimiter(fields[0]) || shows_another_delimiter(fields[1])) return false;
  return delimiter != ',' || !is_split_at_decimal_comma(fields);
}

/// A long title or a field with line breaks can outnumber the rows, hence the second round.
char find_delimiter(const std::vector<std::string>& lines, const Schema& schema) {
  const auto sensible_lines = [&](char delimiter) -> std::size_t {
    return std::count_if(lines.begin(), lines.end(), [&](const std::string& line) {
      return splits_sensibly(line, delimiter, schema);
    });
  };
  const bool one_column = schema.required == 1;
  if (one_column && schema.chosen.empty() && sensible_lines(no_delimiter) > 0) return no_delimiter;
  for (const char delimiter : marked_delimiters) {
    if (2 * sensible_lines(delimiter) > lines.size()) return delimiter;
  }
  if (sensible_lines(blank_delimiter) > 0) return blank_delimiter;
  for (const char delimiter : marked_delimiters) {
    if (sensible_lines(delimiter) > 0) return delimiter;
  }
  return one_column ? no_delimiter : blank_delimiter;
}

}  // namespace

Sample take_sample(Input& input, const Schema& schema) {
  input.remember();
  Sample sample{.delimiter = find_delimiter(first_lines(input, schema), schema), .rows = {}};
  input.replay();
  RowReader rows(input, sample.delimiter);
  while (input.replaying() && rows.next()) {
    sample.rows.push_back({input.line(),
                           rows.is_comment(),
                           {rows.fields().begin(), rows.fields().end()},
                           rows.splitter().written_fields(),
                           rows.splitter().leading_quotes()});
  }
  input.stop_remembering();
  input.replay();
  return sample;
}

}  // namespace keyportal::read
