#include "stages/pool.hpp"

#include <algorithm>

namespace keyportal::stages {

void* Pool::allocate_bytes(std::size_t bytes, std::size_t alignment) {
  const std::lock_guard lock(mutex_);
  while (next_ == nullptr || std::align(alignment, bytes, next_, room_) == nullptr) {
    grow(bytes + alignment);
  }
  room_ -= bytes;
  return std::exchange(next_, static_cast<std::byte*>(next_) + bytes);
}

void Pool::grow(std::size_t least) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  std::size_t bytes = std::max({least, total_ / 8, std::min(total_, huge_page), std::size_t{512}});
  if (bytes >= huge_page) bytes = (bytes + huge_page - 1) / huge_page * huge_page;
  Chunk chunk{Charge(account_, bytes, purpose_, advice_), {}, {}};
  if (bytes >= huge_page) {
    chunk.large = file::Pages::anonymous(bytes);
  } else {
    chunk.small = std::make_unique_for_overwrite<std::byte[]>(bytes);
  }
  chunks_.push_back(std::move(chunk));
  const Chunk& last = chunks_.back();
  next_ = last.small ? last.small.get() : last.large.bytes().data();
  room_ = bytes;
  total_ += bytes;
}

}  // namespace keyportal::stages
