#include <fmt/core.h>

#include <cmath>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>

namespace keyportal {

void check_options(const BuildOptions& options) {
  if (!std::isfinite(options.epsilon) || options.epsilon < 0) {
    throw UsageError(
        fmt::format("epsilon must be a finite number, 0 or more, not {}", options.epsilon));
  }
  if (options.eta == 0U) throw UsageError("eta must be 1 or more");
  if (options.eta && options.method == Method::thorup) {
    throw UsageError("the method thorup has no eta: use gu-xu or additive, or leave eta out");
  }
}

}  // namespace keyportal
