#include "core/src/read/table/table.hpp"

namespace keyportal::read {

Table::Table(Input& input, const Schema& schema, const Sample& sample)
    : input_(input),
      schema_(schema),
      layout_(find_layout(input, schema, sample)),
      rows_(input, sample.delimiter) {
  if (sample.delimiter == ';') input.decimal_marks().expect_commas();
}

bool Table::next() {
  while (rows_.next()) {
    if (!is_data()) continue;
    if (rows_.fields().size() > layout_.width && !schema_.open_ended) check_width();
    return true;
  }
  return false;
}

/// Files that were joined end to end repeat their header.
bool Table::is_data() const {
  if (input_.line() <= layout_.last_heading_line) return false;
  const std::span<const std::string_view> fields = rows_.fields();
  if (!rows_.is_comment())
    return !std::equal(fields.begin(), fields.end(), layout_.written_header.begin(),
                       layout_.written_header.end());
  if (schema_.is_known_id(fields[0])) return true;
  check_comment();
  return false;
}

void Table::check_comment() const {
  const std::span<const std::string_view> fields = rows_.fields();
  const bool like_data = schema_.known_ids == nullptr && rows_.delimiter() != blank_delimiter &&
                         fields.size() == layout_.width && fields[0].size() > 1 &&
                         !is_blank(fields[0][1]) &&
                         std::any_of(fields.begin(), fields.end(), is_number);
  if (!like_data) return;
  input_.fail("{} may be an id or begin a comment; put the id in quotes, or a space after the {}",
              shown(fields[0]), fields[0][0]);
}

/// Between blanks, a last column that is not taken may be a name of several words.
void Table::check_width() const {
  const std::size_t last_taken = *std::max_element(layout_.places.begin(), layout_.places.end());
  if (rows_.delimiter() == blank_delimiter && last_taken + 1 < layout_.width) return;
  input_.fail("the row has {} fields where the table has {}{}", rows_.fields().size(),
              layout_.width,
              rows_.delimiter() == ',' ? "; a field with a comma in it needs quotes" : "");
}

std::string_view Table::id(std::size_t column) const {
  const std::string_view text = field(column);
  if (text.empty()) input_.fail("the {} is missing", title_of(schema_.columns[column]));
  input_.check_id(text);
  return text;
}

std::string_view Table::heading(std::size_t column) const {
  const std::size_t place = layout_.places[column];
  if (place >= layout_.header.size()) return {};
  return layout_.header[place];
}

std::vector<std::string> Table::notes() const {
  std::vector<std::string> taken;
  for (std::size_t column = 0; column < column_count(); ++column) {
    const std::string name = heading(column).empty()
                                 ? fmt::format("column {}", layout_.places[column] + 1)
                                 : shown(heading(column));
    taken.push_back(fmt::format("{} as {}", name, title_of(schema_.columns[column])));
  }
  std::vector<std::string> sentences{fmt::format("Took {}.", joined(taken))};
  for (const std::uint64_t line : layout_.title_lines)
    sentences.push_back(fmt::format("Line {} was passed over as a title.", line));
  return sentences;
}

}  // namespace keyportal::read
