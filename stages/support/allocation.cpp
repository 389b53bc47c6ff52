#include "stages/support/allocation.hpp"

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

}  // namespace keyportal::stages
