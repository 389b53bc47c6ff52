#include "pipeline/options.hpp"

#include <fmt/core.h>

#include <cmath>
#include <keyportal/errors.hpp>

namespace keyportal {

void check_directed_options(const BuildOptions& options) {
  if (options.method == Method::gu_xu && !options.eta) return;
  throw UsageError(
      fmt::format("a directed graph needs the default method, not {}",
                  options.method == Method::gu_xu ? "an eta" : method_name(options.method)));
}

void check_options(const BuildOptions& options) {
  if (!std::isfinite(options.epsilon) || options.epsilon < 0) {
    throw UsageError(
        fmt::format("epsilon must be a finite number, 0 or more, not {}", options.epsilon));
  }
  if (options.eta == 0U) throw UsageError("eta must be 1 or more");
  if (options.eta && options.method == Method::thorup) {
    throw UsageError("the method thorup has no eta: use gu-xu or additive, or leave eta out");
  }
  if (options.sweeps == Sweeps::dijkstra && !options.eta) {
    throw UsageError("Dijkstra sweeps are for a build with eta: give an eta, or leave sweeps out");
  }
  if (options.keep_metres && options.epsilon != 0)
    throw UsageError(fmt::format("keeping metres needs epsilon 0, not {}", options.epsilon));
}

Recipe pipeline::checked_recipe(const BuildOptions& options) {
  check_options(options);
  return {options.method, options.epsilon, options.eta,
          options.eta ? options.sweeps : Sweeps::automatic, options.keep_metres};
}

Recipe pipeline::recipe_of_rebuild(const Oracle& oracle, const BuildOptions& options) {
  const OracleInfo& old = oracle.info();
  return checked_recipe(
      {.epsilon = old.epsilon,
       .method = old.method,
       .eta = old.eta,
       .sweeps = options.sweeps == Sweeps::automatic ? old.sweeps : options.sweeps,
       .keep_metres = old.keeps_metres});
}

}  // namespace keyportal
