#include "apps/cli/skipped.hpp"

#include <fmt/core.h>

namespace keyportal::cli {

Option skip_bad_option(bool& skip_bad) {
  return flag("--skip-bad", skip_bad, "Go on past an unknown id or edge, or a point off the map");
}

void Skipped::add(const InputError& error, bool own_row) {
  if (last_ && error.line() != 0 && error.line() == last_->line() &&
      error.file() == last_->file() && !own_row)
    return;
  ++count_;
  last_ = error;
  if (!first_ || (error.file() == first_->file() && error.line() < first_->line())) first_ = error;
}

void Skipped::report() const {
  if (first_)
    note(fmt::format("skipped {}; the first is {}", counted(count_, "bad row"), first_->what()));
}

}  // namespace keyportal::cli
