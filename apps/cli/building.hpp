// What the commands that build have in common.
#pragma once

#include <keyportal/build.hpp>

#include "apps/cli/options.hpp"

namespace keyportal::cli {

Option sweeps_option(Sweeps& sweeps, const std::string& help);
/// --epsilon, --method, --eta and --sweeps.
Options accuracy_options(BuildOptions& building);

/// Calls `make` with options that show progress, obey `stop` and fill in `report`.
Oracle build_with_progress(BuildOptions options, const std::stop_token& stop, BuildReport& report,
                           const std::function<Oracle(const BuildOptions&)>& make);

/// A build whose result is saved and reported.
struct BuildJob {
  BuildOptions building;
  std::string output;
  std::optional<std::string> trace;
  bool json = false;

  Options options();
  /// Throws UsageError before any work is done.
  void check(std::initializer_list<std::string> inputs) const;
  /// `make` saves the oracle too. With `fresh`, the report has what was merged in its graph.
  void run(const std::stop_token& stop, bool fresh,
           const std::function<Oracle(const BuildOptions&)>& make) const;
};

}  // namespace keyportal::cli
