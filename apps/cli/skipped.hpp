// --skip-bad: the rows that name nothing in the graph are counted, and the work goes on.
#pragma once

#include <keyportal/errors.hpp>
#include <optional>

#include "apps/cli/options.hpp"

namespace keyportal::cli {

Option skip_bad_option(bool& skip_bad);

class Skipped {
 public:
  /// A row counts once, however many of its fields are bad.
  void add(const InputError& error);

  /// One line on standard error, if any row was skipped.
  void report() const;

 private:
  std::uint64_t count_ = 0;
  std::optional<InputError> first_;
  std::optional<InputError> last_;
};

}  // namespace keyportal::cli
