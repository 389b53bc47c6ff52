// Lists of points, one or two to a row, with the rows' own ids.
#include <cmath>
#include <keyportal/read.hpp>
#include <numeric>

#include "core/src/read/formats/formats.hpp"
#include "core/src/read/table/headings.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal {
namespace read {
namespace {

using Places = std::vector<std::size_t>;

std::optional<std::size_t> place_of_ids(const Table& table, const Places& taken, const Input& input,
                                        const ReadOptions& options) {
  if (options.id_column.empty()) {
    std::vector<std::string> unused = table.header();
    for (const std::size_t place : taken) {
      if (place < unused.size()) unused[place].clear();
    }
    return place_of_row_ids(unused);
  }
  const Places found = places_of_choice(table.header(), options.id_column);
  if (found.size() != 1) {
    input.fail_at(0, fmt::format("{} column is named {}, for the ids",
                                 found.empty() ? "no" : "more than one", shown(options.id_column)));
  }
  return found[0];
}

/// A geocoder leaves the coordinates of an address that it did not find empty.
double coordinate(std::string_view field, Input& input, const ReadOptions& options, bool& skipped) {
  try {
    return input.finite(field, "the coordinate");
  } catch (const InputError& error) {
    if (!options.skip_bad) throw;
    if (!std::exchange(skipped, true)) options.skip_bad(error, field);
    return NAN;
  }
}

PointList read_point_rows(Table& table, const Places& places, std::uint32_t dimensions,
                          Input& input, const ReadOptions& options) {
  const std::optional<std::size_t> ids = place_of_ids(table, places, input, options);
  const bool geographic =
      places[0] < table.header().size() && is_longitude(table.header()[places[0]]);
  PointList list{{.dimensions = options.ignore_heights ? 2 : dimensions, .geographic = geographic}};
  while (table.next()) {
    bool skipped = false;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (i % dimensions >= list.points.dimensions) continue;
      const std::string_view field = table.field_at(places[i]);
      list.points.values.push_back(i % dimensions == 2 && !table.header().empty() &&
                                           is_left_out(field)
                                       ? NAN
                                       : coordinate(field, input, options, skipped));
    }
    list.lines.push_back(input.line());
    if (ids) list.ids.emplace_back(table.field_at(*ids));
  }
  input.check_decimal_marks();
  if (list.lines.empty()) input.fail_at(0, "the file is empty: it holds no points");
  return list;
}

/// Empty unless the header names each of these axes once for each end.
Places named_ends(const std::vector<std::string>& header, std::initializer_list<Column> axes) {
  Places places;
  for (const Column end : {Column::source, Column::target}) {
    for (const Column axis : axes) {
      const auto fits = [&](const std::string& name) { return is_axis_of_end(name, axis, end); };
      if (std::count_if(header.begin(), header.end(), fits) != 1) return {};
      places.push_back(std::find_if(header.begin(), header.end(), fits) - header.begin());
    }
  }
  return places;
}

/// Those that the header names, or else the first four that are not the rows' ids.
Places places_of_pairs(const Table& table, const Input& input, const ReadOptions& options) {
  Places places = named_ends(table.header(), {Column::x, Column::y, Column::z});
  if (places.empty()) places = named_ends(table.header(), {Column::x, Column::y});
  if (!places.empty()) return places;
  const std::optional<std::size_t> ids = place_of_ids(table, {}, input, options);
  for (std::size_t place = 0; places.size() < 4; ++place) {
    if (place != ids) places.push_back(place);
  }
  return places;
}

}  // namespace
}  // namespace read

PointList read_point_list(const std::filesystem::path& path, const ReadOptions& options) {
  using read::Column;
  read::Input input(path, options);
  if (read::extension_of(path) == "geojson" ||
      read::format_by_signature(input.peek(read::head_bytes)) == Format::geojson)
    return read::read_geojson_points(input, options);
  read::Table table(input, {.columns = {Column::x, Column::y, Column::z},
                            .required = 2,
                            .chosen = options.columns,
                            .flat = options.ignore_heights});
  return read::read_point_rows(table, table.places(), table.column_count(), input, options);
}

Coordinates read_points(const std::filesystem::path& path, const ReadOptions& options) {
  return read_point_list(path, options).points;
}

PointList read_point_pairs(const std::filesystem::path& path, const ReadOptions& options) {
  using read::Column;
  const std::size_t count = options.columns.size();
  if (count != 0 && count != 4 && count != 6)
    throw UsageError("--columns: a pair of points takes four columns, or six with heights");
  read::Input input(path, options);
  read::Schema schema{.columns = {Column::x, Column::y, Column::x, Column::y, Column::z, Column::z},
                      .required = 4,
                      .chosen = options.columns};
  if (count == 0) schema.chosen = {"1", "2", "3", "4"};
  read::Table table(input, schema);
  const read::Places places =
      count == 0 ? read::places_of_pairs(table, input, options) : table.places();
  return read::read_point_rows(table, places, places.size() / 2, input, options);
}

}  // namespace keyportal
