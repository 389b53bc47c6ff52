#include "stages/support/allocation.hpp"

#include "stages/support/loops.hpp"

namespace keyportal::stages {

Allocation::Allocation(Account& account, std::size_t bytes, std::string_view purpose,
                       std::string_view advice)
    : charge_(account, bytes, purpose, advice) {
  if (bytes >= huge_page) {
    large_ = file::Pages::anonymous(bytes);
    bytes_ = large_.bytes();
    return;
  }
  std::size_t room = bytes + cache_line;
  small_ = std::make_unique_for_overwrite<std::byte[]>(room);
  void* start = small_.get();
  bytes_ = {static_cast<std::byte*>(std::align(cache_line, bytes, start, room)), bytes};
}

void touch_pages(std::span<std::byte> bytes, Executor& executor) {
  for_ranges(executor, bytes.size(), huge_page,
             [&](std::size_t begin, std::size_t /*end*/) { bytes[begin] = {}; });
}

}  // namespace keyportal::stages
