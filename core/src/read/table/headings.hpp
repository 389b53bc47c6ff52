// Tells a table's title and header from its data.
#pragma once

#include "core/src/read/table/layout.hpp"

namespace keyportal::read {

struct Headings {
  /// Empty where there is none.
  std::vector<std::string> header;
  std::vector<std::uint64_t> title_lines;
  /// Of the header or the title, or 0.
  std::uint64_t last_line = 0;
  /// The rows of the sample below them, without comments.
  std::vector<const SampleRow*> data;
};

Headings find_headings(const Schema& schema, const Sample& sample);

/// The columns that a user's choice means: by number from 1, or by name.
std::vector<std::size_t> places_of_choice(const std::vector<std::string>& header,
                                          std::string_view choice);

}  // namespace keyportal::read
