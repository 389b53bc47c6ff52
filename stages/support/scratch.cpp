#include "stages/support/scratch.hpp"

#include <algorithm>

namespace keyportal::stages {
namespace {

/// Chunks double between these sizes, unless one item needs more.
constexpr std::size_t smallest_chunk = std::size_t{1} << 15;
constexpr std::size_t largest_chunk = std::size_t{1} << 18;
/// Fresh pages cost as much as the sums that fill them, so those of an item up to
/// this size are kept. Only the top few levels of a large mesh ask for more.
constexpr std::size_t largest_kept = 8 * huge_page;

/// A thread keeps its chunks up to this size to itself.
constexpr std::size_t largest_own = largest_chunk / 2;
constexpr std::string_view purpose = "the distances among a separator's vertices";

std::size_t bytes_of(const Allocation& chunk) { return chunk.bytes().size(); }

}  // namespace

/// A new chunk takes the place of the largest that is too small.
Allocation SpareChunks::take(std::size_t bytes) {
  const auto remove = [&](auto place) {
    Allocation chunk = std::move(*place);
    chunks_.erase(place);
    return chunk;
  };
  if (bytes > largest_own) {
    Allocation replaced;
    const std::lock_guard lock(mutex_);
    auto fits = std::ranges::lower_bound(chunks_, bytes, {}, bytes_of);
    if (fits != chunks_.end() && bytes_of(*fits) <= 2 * bytes) return remove(fits);
    if (fits != chunks_.begin()) replaced = remove(--fits);
    // So that it can come back without an allocation.
    chunks_.reserve(++made_);
  }
  return {account_, bytes, purpose};
}

void SpareChunks::give(Allocation chunk) noexcept {
  const std::lock_guard lock(mutex_);
  const auto place = std::ranges::lower_bound(chunks_, bytes_of(chunk), {}, bytes_of);
  chunks_.insert(place, std::move(chunk));
}

/// An ordinary next chunk stays, or a stack that ends near its start would take and give it at
/// every node.
void Scratch::give_up_surplus() noexcept {
  while (chunks_.size() > top_.chunks &&
         bytes_of(chunks_.back()) >
             (chunks_.size() == top_.chunks + 1 ? largest_chunk : largest_own)) {
    spares_.give(std::move(chunks_.back()));
    chunks_.pop_back();
  }
}

std::byte* Scratch::take_elsewhere(std::size_t bytes) {
  if (bytes > largest_kept) {
    large_.emplace_back(spares_.account_, bytes, purpose);
    return large_[top_.large++].bytes().data();
  }
  std::span<std::byte> chunk;
  while (chunk.size() < bytes) {
    if (top_.chunks == chunks_.size()) {
      const std::size_t last = chunks_.empty() ? 0 : chunks_.back().bytes().size();
      const std::size_t doubled = std::clamp(2 * last, smallest_chunk, largest_chunk);
      chunks_.push_back(spares_.take(round_up(bytes, doubled)));
    }
    chunk = chunks_[top_.chunks++].bytes();
  }
  top_.next = chunk.data() + bytes;
  top_.room = chunk.size() - bytes;
  return chunk.data();
}

}  // namespace keyportal::stages
