// A table as people save it, read as the columns that a schema asks for.
#pragma once

#include "core/src/read/table/layout.hpp"
#include "core/src/read/table/rows.hpp"

namespace keyportal::read {

class Table {
 public:
  Table(Input& input, const Schema& schema) : Table(input, schema, take_sample(input, schema)) {}
  /// The rows of a later piece of the same table.
  Table(Input& piece, const Table& whole)
      : input_(piece),
        schema_(whole.schema_),
        layout_(whole.layout_),
        rows_(piece, whole.rows_.delimiter()) {}

  /// Moves to the next row of data, and returns false at the end.
  bool next();

  /// How many of the schema's columns the table has.
  [[nodiscard]] std::size_t column_count() const { return layout_.places.size(); }
  /// Empty where the row has nothing there.
  [[nodiscard]] std::string_view field(std::size_t column) const {
    return field_at(layout_.places[column]);
  }
  /// The same for any place in the row, from 0.
  [[nodiscard]] std::string_view field_at(std::size_t place) const {
    return place < rows_.fields().size() ? rows_.fields()[place] : std::string_view();
  }
  /// Refuses one that is missing or not UTF-8.
  [[nodiscard]] std::string_view id(std::size_t column) const;
  /// Empty without a header.
  [[nodiscard]] const std::vector<std::string>& header() const { return layout_.header; }
  /// Of the schema's columns that the table has.
  [[nodiscard]] const std::vector<std::size_t>& places() const { return layout_.places; }
  /// Empty without a header.
  [[nodiscard]] std::string_view heading(std::size_t column) const;

  /// Sentences on the columns that were taken and the lines that were passed over.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  Table(Input& input, const Schema& schema, const Sample& sample);

  [[nodiscard]] bool is_data() const;
  void check_comment() const;
  void check_width() const;

  Input& input_;
  Schema schema_;
  Layout layout_;
  RowReader rows_;
};

}  // namespace keyportal::read
