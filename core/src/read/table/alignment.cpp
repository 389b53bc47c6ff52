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
    return row.starts_with_quote && row.written_fields == headings.header.size() + 1 &&
           is_digits(row.fields[0]);
  };
  const auto may_be_decimal = [](const SampleRow& row) {
    return row.fields.size() > 2 && is_digits(row.fields.back()) && is_digits(row.fields.end()[-2]);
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
  // Where the columns that are taken come first, one that is missing after them does no harm.
  if (differ(names - 1) && *std::max_element(places.begin(), places.end()) >= places.size())
    return cause(names - 1);
  // Between blanks, the last column may be a name of several words.
  if (delimiter == blank_delimiter && differ(header.size() + 1) &&
      (counts_up(headings) ||
       in_all_rows(headings, [&](auto& row) { return is_number(row.fields[names - 1]); })))
    return cause(header.size() + 1);
  return {};
}

}  // namespace keyportal::read
