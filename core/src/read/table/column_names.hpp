// The names that people give to the columns of a table, or to the attributes of a graph.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace keyportal::read {

enum class Column : std::uint8_t {
  source,
  target,
  length,
  id,
  x,
  y,
  z,
  one_way,
  direction,
  geometry,
  speed
};

std::string_view title_of(Column column);

/// A weak name, such as "a" or "source name", gives way to a strong one.
enum class Fit : std::uint8_t { none, weak, strong };

/// Case, punctuation, units and words such as "node" and "id" make no difference.
Fit fit_of(std::string_view name, Column column);

/// The places of the names that fit best. More than one means that the choice is ambiguous.
std::vector<std::size_t> best_fits(const std::vector<std::string>& names, Column column);

/// Where `name` stands exactly, or else where it stands in any case.
std::vector<std::size_t> places_of_name(const std::vector<std::string>& names,
                                        std::string_view name);

/// Such as "x1" or "from_lon", for an axis of the source or the target.
bool is_axis_of_end(std::string_view name, Column axis, Column end);

/// Such as "reverse_cost" beside "cost".
bool is_reverse_of(std::string_view name, std::string_view length);

/// Such as "time_ba" beside "time_ab", or "TF_Minutes" beside "FT_Minutes".
bool is_backward_twin(std::string_view name, std::string_view forward);

/// The column with the rows' own ids, such as "id", "stop_id" or "name", in this order.
std::optional<std::size_t> place_of_row_ids(const std::vector<std::string>& names);

bool is_longitude(std::string_view name);
/// A column that only numbers the rows, such as "id", "key" or "FID".
bool is_row_label(std::string_view name);

}  // namespace keyportal::read
