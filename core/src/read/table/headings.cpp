// A header is a row that names the wanted columns and has no data above it, or a row of words above
// rows of values, or a comment that names the columns. Whatever stands above it is a title.
//
// The care here is for tables whose vertices have names: "u v" may be an edge, and a row that lacks
// its length must be refused, not passed over as a title.
#include "core/src/read/table/headings.hpp"

#include <keyportal/errors.hpp>

namespace keyportal::read {
namespace {

using Fields = std::vector<std::string>;

std::optional<std::size_t> place_by_number(std::string_view choice) {
  const std::optional<std::size_t> number = parse_plain<std::size_t>(trim(choice));
  if (number == 0U) throw UsageError("columns are numbered from 1");
  return number ? std::optional(*number - 1) : std::nullopt;
}

std::size_t filled_count(const Fields& fields) {
  return fields.size() - std::count(fields.begin(), fields.end(), "");
}

class HeadingFinder {
 public:
  HeadingFinder(const Schema& schema, const Sample& sample) : schema_(schema), sample_(sample) {
    for (const SampleRow& row : sample.rows) {
      if (!row.comment) rows_.push_back(&row);
    }
  }

  [[nodiscard]] Headings find() const {
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      if (names_columns(fields(row)) && can_be_header(row)) return with_header_at(row);
    }
    std::size_t first = 0;
    while (first + 1 < rows_.size() && is_title(first)) ++first;
    if (is_unknown_header(first)) return with_header_at(first);
    Headings headings = with_title(first);
    if (first < rows_.size()) take_header_from_comments(headings);
    return headings;
  }

 private:
  [[nodiscard]] const Fields& fields(std::size_t row) const { return rows_[row]->fields; }

  /// A letter for each filled field: 'v' for a value and 'w' for a word.
  [[nodiscard]] std::string shape(std::size_t row) const {
    std::string letters;
    for (const std::string& field : fields(row)) {
      if (!field.empty()) letters += schema_.is_value(field) ? 'v' : 'w';
    }
    return letters;
  }

  [[nodiscard]] bool names_columns(const Fields& names) const {
    const auto by_number = [](const std::string& choice) {
      return place_by_number(choice).has_value();
    };
    const auto present = [&](const std::string& choice) {
      return !places_of_choice(names, choice).empty();
    };
    const std::vector<std::string>& chosen = schema_.chosen;
    if (!std::all_of(chosen.begin(), chosen.end(), by_number))
      return std::all_of(chosen.begin(), chosen.end(), present);
    return std::all_of(schema_.columns.begin(),
                       schema_.columns.begin() + std::ptrdiff_t(schema_.required),
                       [&](Column column) {
                         const std::vector<std::size_t> fits = best_fits(names, column);
                         return !fits.empty() && !schema_.is_value(names[fits[0]]);
                       });
  }

  [[nodiscard]] bool can_be_header(std::size_t row) const {
    const std::string below = shape(std::min(row + 1, rows_.size() - 1));
    for (std::size_t above = 0; above < row; ++above) {
      if (shape(above) == below) return false;
    }
    if (!schema_.chosen.empty() && !place_by_number(schema_.chosen[0])) return true;
    return is_words_above_values(row) || has_telling_names(row);
  }

  [[nodiscard]] bool is_words_above_values(std::size_t row) const {
    const std::string own = shape(row);
    return row + 1 < rows_.size() && !contains(own, "v") &&
           contains(shape(row + 1).substr(0, own.size()), "v");
  }

  /// Strong names, which no row below uses for a vertex.
  [[nodiscard]] bool has_telling_names(std::size_t row) const {
    for (std::size_t column = 0; column < schema_.required; ++column) {
      const std::vector<std::size_t> fits = best_fits(fields(row), schema_.columns[column]);
      if (fits.empty() || fit_of(fields(row)[fits[0]], schema_.columns[column]) != Fit::strong)
        return false;
      for (std::size_t below = row + 1; below < rows_.size(); ++below) {
        if (std::count(fields(below).begin(), fields(below).end(), fields(row)[fits[0]]) > 0)
          return false;
      }
    }
    const std::string below = shape(std::min(row + 1, rows_.size() - 1));
    return shape(row) != below || !contains(below, "v");
  }

  [[nodiscard]] bool is_title(std::size_t row) const {
    const std::string own = shape(row);
    const std::string data = shape(rows_.size() - 1);
    if (own.size() == data.size() || own.starts_with('v')) return false;
    return own.size() == 1 || (data.starts_with('v') && own.starts_with("ww"));
  }

  /// In a list of known ids, such a row is more likely a mistake, unless the user chose columns.
  [[nodiscard]] bool is_unknown_header(std::size_t row) const {
    if (schema_.known_ids != nullptr && schema_.chosen.empty()) return false;
    return row < rows_.size() && is_words_above_values(row);
  }

  [[nodiscard]] Headings with_title(std::size_t title_rows) const {
    Headings headings;
    for (std::size_t row = 0; row < title_rows; ++row)
      headings.title_lines.push_back(rows_[row]->line);
    if (title_rows > 0) headings.last_line = headings.title_lines.back();
    headings.data.assign(rows_.begin() + std::ptrdiff_t(title_rows), rows_.end());
    return headings;
  }

  [[nodiscard]] Headings with_header_at(std::size_t row) const {
    Headings headings = with_title(row);
    headings.header = fields(row);
    headings.last_line = rows_[row]->line;
    headings.data.erase(headings.data.begin());
    return headings;
  }

  /// As NumPy and SNAP write it: "# source target length".
  void take_header_from_comments(Headings& headings) const {
    const SampleRow& first_data = *headings.data.front();
    if (&first_data == sample_.rows.data() || !(&first_data - 1)->comment) return;
    const SampleRow& comment = *(&first_data - 1);
    Fields names = comment.fields;
    names[0] = std::string(
        trim(std::string_view(names[0]).substr(std::min<std::size_t>(1, names[0].size()))));
    if (names[0].empty() && names.size() > first_data.fields.size()) names.erase(names.begin());
    if (filled_count(names) != filled_count(first_data.fields) || !names_columns(names)) return;
    headings.header = std::move(names);
    headings.last_line = comment.line;
  }

  const Schema& schema_;
  const Sample& sample_;
  /// Without comments.
  std::vector<const SampleRow*> rows_;
};

}  // namespace

std::vector<std::size_t> places_of_choice(const Fields& header, std::string_view choice) {
  if (const std::optional<std::size_t> place = place_by_number(choice)) return {*place};
  return places_of_name(header, trim(choice));
}

Headings find_headings(const Schema& schema, const Sample& sample) {
  return HeadingFinder(schema, sample).find();
}

}  // namespace keyportal::read
