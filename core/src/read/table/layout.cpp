// Chooses the columns of a table: those that the user names, else those that the header names,
// else the first ones, provided that no numbers are left over.
#include "core/src/read/table/layout.hpp"

#include <keyportal/errors.hpp>
#include <set>

#include "core/src/read/table/alignment.hpp"
#include "core/src/read/table/rows.hpp"

namespace keyportal::read {
namespace {

class ColumnChooser {
 public:
  ColumnChooser(const Input& input, const Schema& schema, const Headings& headings)
      : input_(input), schema_(schema), header_(headings.header), headings_(headings) {}

  [[nodiscard]] std::vector<std::size_t> choose() const {
    if (!schema_.chosen.empty()) return as_chosen();
    return header_.empty() ? in_order() : by_name();
  }

  /// A sheet may leave a column empty, such as its first.
  [[nodiscard]] std::vector<std::size_t> filled_columns() const {
    std::set<std::size_t> filled;
    for (const SampleRow* row : headings_.data) {
      for (std::size_t place = 0; place < row->fields.size(); ++place) {
        if (!row->fields[place].empty()) filled.insert(place);
      }
    }
    return {filled.begin(), filled.end()};
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    const bool in_data = header_.empty() && !headings_.data.empty();
    input_.fail_at(in_data ? headings_.data.front()->line : headings_.last_line, cause);
  }

  [[noreturn]] void ask(const std::string& doubt) const {
    std::vector<std::string> titles;
    for (const Column column : schema_.columns) titles.emplace_back(title_of(column));
    fail(fmt::format("{}; {} ({})", doubt, schema_.remedy, joined(titles, ",")));
  }

  [[nodiscard]] std::string listed(const std::vector<std::size_t>& places) const {
    std::vector<std::string> names;
    names.reserve(places.size());
    for (const std::size_t place : places) names.push_back(shown(header_[place]));
    return joined(names, " and ");
  }

  [[nodiscard]] std::string shown_header() const {
    std::vector<std::string> names;
    for (const std::string& name : header_) {
      if (names.size() < 30) names.push_back(shown(name));
    }
    return joined(names);
  }

  [[nodiscard]] bool holds(std::size_t place, bool (*is_kind)(std::string_view)) const {
    return std::any_of(headings_.data.begin(), headings_.data.end(), [&](const SampleRow* row) {
      return place < row->fields.size() && is_kind(row->fields[place]);
    });
  }

  [[nodiscard]] std::vector<std::size_t> as_chosen() const {
    std::vector<std::size_t> places;
    for (const std::string& choice : schema_.chosen) {
      const std::vector<std::size_t> found = places_of_choice(header_, choice);
      if (found.size() > 1)
        fail(fmt::format("several columns are named {}; choose one by its number", shown(choice)));
      if (found.empty()) {
        fail(fmt::format(
            "no column is named {}: {}", shown(choice),
            header_.empty() ? "there is no such header" : "the header has " + shown_header()));
      }
      if (std::count(places.begin(), places.end(), found[0]) > 0)
        throw UsageError(fmt::format("the column {} is chosen twice", shown(choice)));
      places.push_back(found[0]);
    }
    return places;
  }

  [[nodiscard]] std::vector<std::size_t> by_name() const {
    std::vector<std::size_t> places;
    std::vector<std::string> unused = header_;
    for (const Column column : schema_.columns) {
      if (column == Column::z && schema_.flat) break;
      const std::vector<std::size_t> fits = best_fits(unused, column);
      if (fits.size() > 1)
        ask(fmt::format("the {} could be any of the columns {}", title_of(column), listed(fits)));
      if (fits.empty() && places.size() < schema_.required) {
        ask(fmt::format("none of the columns {} has a usual name for the {}", shown_header(),
                        title_of(column)));
      }
      if (fits.empty() && column == Column::length) refuse_unnamed_lengths(unused);
      if (fits.empty() ||
          (column == Column::z && places.size() >= schema_.required && is_left_empty(fits[0])))
        break;
      places.push_back(fits[0]);
      unused[fits[0]].clear();
    }
    return places;
  }

  [[nodiscard]] bool is_left_empty(std::size_t place) const {
    return !holds(place, [](std::string_view field) { return !is_left_out(field); });
  }

  void refuse_unnamed_lengths(const std::vector<std::string>& unused) const {
    for (std::size_t place = 0; place < unused.size(); ++place) {
      if (is_row_label(unused[place]) || !holds(place, is_number)) continue;
      ask(fmt::format("no column has a usual name for the length, but {} holds numbers",
                      shown(unused[place])));
    }
  }

  [[nodiscard]] std::vector<std::size_t> in_order() const {
    std::vector<std::size_t> places = filled_columns();
    const std::size_t wanted = schema_.columns.size();
    if (!schema_.open_ended && places.size() > wanted && holds(places[wanted], is_number)) {
      ask(fmt::format("there are {} columns and no header to tell them apart", places.size()));
    }
    if (places.size() > wanted) places.resize(wanted);
    if (places.size() > schema_.required && holds(places.back(), is_geometry)) places.pop_back();
    while (places.size() < schema_.required)
      places.push_back(places.empty() ? 0 : places.back() + 1);
    return places;
  }

  const Input& input_;
  const Schema& schema_;
  const std::vector<std::string>& header_;
  const Headings& headings_;
};

void check_choice(const Schema& schema) {
  const std::size_t count = schema.chosen.size();
  if (count == 0 || (count >= schema.required && count <= schema.columns.size())) return;
  std::vector<std::string> titles;
  for (const Column column : schema.columns) {
    titles.push_back(std::string(title_of(column)) +
                     (titles.size() < schema.required ? "" : " (optional)"));
  }
  throw UsageError(fmt::format("the columns to choose are: {}", joined(titles)));
}

}  // namespace

Layout find_layout(const Input& input, const Schema& schema, const Sample& sample) {
  check_choice(schema);
  Headings headings = find_headings(schema, sample);
  const std::vector<std::string> written = headings.header;
  align_header(headings, sample.delimiter);
  const ColumnChooser chooser(input, schema, headings);
  Layout layout{headings.header, headings.last_line, headings.title_lines, chooser.choose()};
  layout.written_header = written;
  const auto is_named = [&](const std::string& choice) {
    return !places_of_name(written, trim(choice)).empty();
  };
  const bool by_name =
      schema.chosen.empty() || std::any_of(schema.chosen.begin(), schema.chosen.end(), is_named);
  if (by_name) {
    if (const std::string cause = misalignment(headings, sample.delimiter, layout.places);
        !cause.empty())
      input.fail_at(headings.data.front()->line,
                    cause + "; mend the header, or number the columns with --columns");
  }
  const std::vector<std::size_t> filled = chooser.filled_columns();
  layout.width =
      layout.header.empty() && !filled.empty() ? filled.back() + 1 : layout.header.size();
  // Between commas, a field too many may be half of a decimal.
  if (!by_name && sample.delimiter != ',' && !filled.empty())
    layout.width = std::max(layout.width, filled.back() + 1);
  for (const std::size_t place : layout.places) layout.width = std::max(layout.width, place + 1);
  return layout;
}

}  // namespace keyportal::read
