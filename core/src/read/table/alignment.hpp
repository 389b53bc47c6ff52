// Makes a header fit its rows, where the two differ by a field.
#pragma once

#include "core/src/read/table/headings.hpp"

namespace keyportal::read {

/// Drops a mark that only the header has, and adds the column of R's row names.
void align_header(Headings& headings, char delimiter);

/// Why the columns at `places` cannot be trusted to lie under their names, or else nothing.
std::string misalignment(const Headings& headings, char delimiter,
                         const std::vector<std::size_t>& places);

}  // namespace keyportal::read
