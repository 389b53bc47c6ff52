// Works out from the first rows of a table where its data begins and which columns to take.
#pragma once

#include <functional>
#include <keyportal/ids.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/src/read/table/column_names.hpp"
#include "core/src/read/table/rows.hpp"

namespace keyportal::read {

/// What a reader wants from a table.
struct Schema {
  std::vector<Column> columns;
  /// So many of the first columns must be there; the others may be.
  std::size_t required = 0;
  /// The user's choice, by names or by numbers from 1.
  std::vector<std::string> chosen{};
  /// Where the table names the vertices of a known graph.
  const VertexIds* known_ids = nullptr;
  /// Ends each message about columns that cannot be told.
  std::string_view remedy = "choose them with --columns";
  /// No column is taken for z by its name.
  bool flat = false;
  /// Any row may have further fields, which say nothing about the others.
  bool open_ended = false;

  [[nodiscard]] bool is_known_id(std::string_view field) const {
    return known_ids != nullptr && known_ids->find(field);
  }
  /// What can only be data, and not a heading.
  [[nodiscard]] bool is_value(std::string_view field) const {
    return is_number(field) || tuple_size(field) > 0 || is_known_id(field);
  }
};

struct SampleRow {
  std::uint64_t line = 0;
  bool comment = false;
  std::vector<std::string> fields;
  /// With the empty ones at the end.
  std::size_t written_fields = 0;
  std::size_t leading_quotes = 0;
};

struct Sample {
  char delimiter = 0;
  std::vector<SampleRow> rows;
};

/// Finds the delimiter and splits the first rows, which `input` will then give again.
/// For a table of known ids, it does not wait on a pipe once it has seen a row of them.
Sample take_sample(Input& input, const Schema& schema);

struct Layout {
  /// Empty where there is no header.
  std::vector<std::string> header{};
  /// The last line of the header or the title, or 0.
  std::uint64_t last_heading_line = 0;
  /// The lines above the data that are neither header nor comment.
  std::vector<std::uint64_t> title_lines{};
  /// From 0, for as many of the schema's columns as the table has.
  std::vector<std::size_t> places{};
  /// The number of fields in a full row.
  std::size_t width = 0;
  /// `header` may have been shifted to fit the rows.
  std::vector<std::string> written_header{};
};

/// Refuses a table that could be read in two ways.
Layout find_layout(const Input& input, const Schema& schema, const Sample& sample);

}  // namespace keyportal::read
