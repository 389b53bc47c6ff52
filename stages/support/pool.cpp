#include "stages/support/pool.hpp"

#include <algorithm>

namespace keyportal::stages {
namespace {

/// A pool grows by an eighth at a time, which bounds what it holds unused.
constexpr std::size_t growth_divisor = 8;
constexpr std::size_t smallest_pool_chunk = 1024;

}  // namespace

std::span<std::byte> Pool::hand_out(std::size_t least, std::size_t wanted) {
  least = round_up(least, 8);
  const std::lock_guard lock(mutex_);
  if (!rests_.empty() && rests_.back().size() >= least) {
    const std::span<std::byte> rest = rests_.back();
    rests_.pop_back();
    return rest;
  }
  // So that each slice can come back without an allocation.
  if (++slices_ > rests_.capacity()) rests_.reserve(2 * slices_);
  if (fresh_.size() < least) {
    std::size_t bytes = std::max(
        {least, total_ / growth_divisor, std::min(total_, huge_page), smallest_pool_chunk});
    bytes = round_up(bytes, bytes > huge_page / 2 ? huge_page : 8);
    fresh_ = chunks_.emplace_back(account_, bytes, purpose_, advice_).bytes();
    total_ += bytes;
  }
  const std::span<std::byte> slice = fresh_.first(std::min(fresh_.size(), std::max(least, wanted)));
  fresh_ = fresh_.subspan(slice.size());
  return slice;
}

void Pool::take_back(std::span<std::byte> rest) noexcept {
  const std::lock_guard lock(mutex_);
  if (!rest.empty()) rests_.push_back(rest);
}

}  // namespace keyportal::stages
