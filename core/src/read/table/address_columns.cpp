#include "core/src/read/table/address_columns.hpp"

#include "core/src/read/text/words.hpp"

namespace keyportal::read {
namespace {

/// A passage through a building leads to its doors.
bool says_no_address(AddressColumn column, std::string_view word) {
  if (column == AddressColumn::road_class)
    return is_one_of(word, {"motorway", "motorway_link", "freeway", "ferry", "shuttle_train"});
  return !is_one_of(
      word, {"no", "n", "false", "f", "0", "0.0", "building_passage", "na", "nan", "none", "null"});
}

}  // namespace

AddressColumn address_column(std::string_view name) {
  const std::string small = lower(name);
  if (small == "tunnel") return AddressColumn::tunnel;
  return is_one_of(small,
                   {"highway", "route", "fclass", "link_type", "link_type_name", "facility_type"})
             ? AddressColumn::road_class
             : AddressColumn::none;
}

bool rules_out_address(AddressColumn column, std::string_view values) {
  if (column == AddressColumn::none || values.empty()) return false;
  std::string text = lower(values);
  std::ranges::replace_if(
      text,
      [](char c) {
        return contains("[]'\",;", {&c, 1});
      },
      ' ');
  Words words(text);
  const bool any = !words.done();
  while (!words.done()) {
    if (!says_no_address(column, words.next())) return false;
  }
  return any;
}

}  // namespace keyportal::read
