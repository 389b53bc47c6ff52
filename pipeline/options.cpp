#include <fmt/core.h>

#include <cmath>
#include <keyportal/build.hpp>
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
}

}  // namespace keyportal
