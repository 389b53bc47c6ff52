// The rows of a table, split into trimmed fields.
//
// Quotes follow RFC 4180, line breaks included. A WKT geometry, or a Python tuple or dictionary, is
// one field even without quotes. Rows with nothing in them are passed over.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/src/read/text/input.hpp"

namespace keyportal::read {

/// Any run of blanks.
inline constexpr char blank_delimiter = ' ';
/// The whole line is one field.
inline constexpr char no_delimiter = '\n';

/// Such as "LINESTRING (0 0, 1 1)", judged by its start.
bool is_geometry(std::string_view text);
bool is_comment(std::string_view line);
/// Of a Python tuple such as "(0, 1)" at the start of the text, or 0.
std::size_t tuple_size(std::string_view text);

class FieldSplitter {
 public:
  explicit FieldSplitter(char delimiter) : delimiter_(delimiter) {}

  /// Returns false where a quote is still open. Empty fields at the end are dropped.
  bool split(std::string_view line);
  /// They last as long as the line, or until the next split.
  [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
  /// With the empty ones at the end.
  [[nodiscard]] std::size_t written_fields() const { return written_fields_; }
  /// How many of the first fields are quoted.
  [[nodiscard]] std::size_t leading_quotes() const { return leading_quotes_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }

 private:
  [[nodiscard]] bool is_delimiter(char c) const {
    return delimiter_ == blank_delimiter ? is_blank(c) : c == delimiter_;
  }
  void skip_padding(std::string_view& rest) const;
  std::string_view take_plain(std::string_view& rest) const;
  std::optional<std::string_view> take_quoted(std::string_view& rest);

  char delimiter_;
  std::vector<std::string_view> fields_;
  std::string unquoted_;
  std::size_t written_fields_ = 0;
  std::size_t leading_quotes_ = 0;
};

class RowReader {
 public:
  RowReader(Input& input, char delimiter) : input_(input), splitter_(delimiter) {}

  /// Returns false at the end. Input::line is then the row's first line.
  bool next();
  [[nodiscard]] std::span<const std::string_view> fields() const { return splitter_.fields(); }
  [[nodiscard]] const FieldSplitter& splitter() const { return splitter_; }
  /// The row begins with # or %, which is still part of its first field.
  [[nodiscard]] bool is_comment() const { return comment_; }
  [[nodiscard]] char delimiter() const { return splitter_.delimiter(); }

 private:
  void read_to_closing_quote(std::string_view first_line);

  Input& input_;
  FieldSplitter splitter_;
  std::string long_row_;
  bool comment_ = false;
};

}  // namespace keyportal::read
