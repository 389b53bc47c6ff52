// --skip-bad: the rows that name nothing in the graph are counted, and the work goes on.
#pragma once

#include <keyportal/errors.hpp>
#include <optional>

#include "apps/cli/options.hpp"

namespace keyportal::cli {

Option skip_bad_option(bool& skip_bad);

class Skipped {
 public:
  /// A row counts once, however many of its fields are bad. Rows are told apart by their lines,
  /// unless the error is known to have its `own_row`.
  void add(const InputError& error, bool own_row = false);

  /// One line on standard error, if any row was skipped.
  void report() const;

 private:
  std::uint64_t count_ = 0;
  std::optional<InputError> first_;
  std::optional<InputError> last_;
};

}  // namespace keyportal::cli
