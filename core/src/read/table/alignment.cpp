#include "core/src/read/table/alignment.hpp"

#include "core/src/read/table/rows.hpp"

namespace keyportal::read {
namespace {

template <class Test>
bool in_all_rows(const Headings& headings, const Test& test) {
  return !headings.header.empty() && !headings.data.empty() &&
         std::all_of(headings.data.begin(), headings.data.end(),
                     [&](auto row) { return test(*row); });
}

bool is_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

/// R quotes its row names. Between commas, a field too many may also be half of a decimal.
bool has_row_names(const Headings& headings, char delimiter) {
  const auto is_named = [&](const SampleRow& row) {
    return row.leading_quotes > 0 && row.written_fields == headings.header.size() + 1 &&
           is_digits(row.fields[0]);
  };
  const auto may_be_decimal = [](const SampleRow& row) {
    return row.leading_quotes > 1 && row.fields.size() > 2 && is_digits(row.fields.back()) &&
           is_digits(row.fields.end()[-2]);
  };
  return in_all_rows(headings, is_named) &&
         !(delimiter == ',' && in_all_rows(headings, may_be_decimal));
}

bool counts_up(const Headings& headings) {
  std::size_t number = 0;
  return headings.data.size() > 2 && in_all_rows(headings, [&](const SampleRow& row) {
           return row.fields[0] == std::to_string(++number);
         });
}

/// Such as a column of names, or the unit after "length (m)".
bool holds_no_numbers(const std::string& name) {
  return name.starts_with('(') || name.starts_with('[') ||
         fit_of(name, Column::geometry) != Fit::none ||
         is_one_of(lower(name), {"name", "label", "note", "notes", "comment", "comments", "remark",
                                 "description"});
}

}  // namespace

void align_header(Headings& headings, char delimiter) {
  std::vector<std::string>& header = headings.header;
  if (in_all_rows(headings, [&](const SampleRow& row) {
        return header[0] == "~" && !row.fields[0].empty();
      })) {
    header.erase(header.begin());
  } else if (has_row_names(headings, delimiter) && !header[0].empty() &&
             std::any_of(headings.data.begin(), headings.data.end(),
                         [&](auto row) { return row->fields.size() > header.size(); })) {
    header.insert(header.begin(), "");
  }
}

std::string misalignment(const Headings& headings, char delimiter,
                         const std::vector<std::size_t>& places) {
  const std::vector<std::string>& header = headings.header;
  // TNTP ends its lines in a semicolon.
  const std::size_t names = header.size() - (!header.empty() && header.back() == ";" ? 1 : 0);
  const auto differ = [&](std::size_t fields) {
    return in_all_rows(headings,
                       [&](const SampleRow& row) { return row.written_fields == fields; });
  };
  const auto cause = [&](std::size_t fields) {
    return fmt::format(
        "the header has {} names and the rows have {} fields, so the columns may be shifted", names,
        fields);
  };
  const auto is_number_at = [&](std::size_t place) {
    return in_all_rows(headings, [&](const SampleRow& row) {
      return place < row.fields.size() && is_number(row.fields[place]);
    });
  };
  const std::size_t end = *std::max_element(places.begin(), places.end()) + 1;
  // The missing column is the last if the taken ones come first, or if it could not hold the rows'
  // last field.
  if (names > 1 && differ(names - 1) && end > places.size() &&
      !(holds_no_numbers(header[names - 1]) && is_number_at(names - 2)))
    return cause(names - 1);
  // Between blanks, the last column may be a name of several words.
  if (delimiter == blank_delimiter && differ(header.size() + 1) &&
      (is_number_at(names - 1) || (counts_up(headings) && is_number_at(end))))
    return cause(header.size() + 1);
  return {};
}

}  // namespace keyportal::read
