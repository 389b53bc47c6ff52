#include <keyportal/live_oracle.hpp>
#include <utility>

#include "core/src/forks.hpp"

namespace keyportal {

LiveOracle::LiveOracle(Oracle first) : oracle_(std::move(first)) {}

Oracle LiveOracle::current() const {
  const ForkAwareLock lock(lock_);
  return oracle_;
}

Oracle LiveOracle::publish(Oracle next) {
  const ForkAwareLock lock(lock_);
  std::swap(oracle_, next);
  ++publications_;
  return next;
}

// The count is read before the oracle, so a publication in between is fetched twice, never missed.
LiveOracle::Reader::Reader(const LiveOracle& live)
    : live_(&live), seen_(live.publications_), oracle_(live.current()) {}

const Oracle& LiveOracle::Reader::current() {
  if (live_->publications_ != seen_) *this = Reader(*live_);
  return oracle_;
}

}  // namespace keyportal
