#include "stages/support/scratch.hpp"

#include <algorithm>

namespace keyportal::stages {
namespace {

/// Chunks double between these sizes, so that a small build takes little, and a large one gets
/// huge pages.
constexpr std::size_t smallest_chunk = std::size_t{1} << 15;
constexpr std::size_t largest_chunk = 2 * huge_page;
/// Fresh pages cost as much as the sums that fill them, so a thread keeps those of an item up to
/// this size. Only the top few levels of a large mesh ask for more.
constexpr std::size_t largest_kept = 8 * huge_page;

constexpr std::string_view purpose = "the distances among a separator's vertices";

}  // namespace

std::byte* Scratch::take_elsewhere(std::size_t bytes) {
  if (bytes > largest_kept) {
    large_.emplace_back(account_, bytes, purpose);
    return large_[top_.large++].bytes().data();
  }
  std::span<std::byte> chunk;
  while (chunk.size() < bytes) {
    if (top_.chunks == chunks_.size()) {
      const std::size_t last = chunks_.empty() ? 0 : chunks_.back().bytes().size();
      const std::size_t size = std::min(std::max({smallest_chunk, 2 * last, bytes}), largest_chunk);
      chunks_.emplace_back(account_, bytes > size ? largest_kept : size, purpose);
    }
    chunk = chunks_[top_.chunks++].bytes();
  }
  top_.next = chunk.data() + bytes;
  top_.room = chunk.size() - bytes;
  return chunk.data();
}

}  // namespace keyportal::stages
