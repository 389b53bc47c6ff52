// Memory for a stage's many small results, which all die together.
#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "core/src/file/pages.hpp"
#include "stages/executor.hpp"

namespace keyportal::stages {

/// Any thread may allocate. Large pools lie on huge pages, which are far cheaper to touch for the
/// first time than the heap's, and go straight back to the system.
class Pool {
 public:
  /// `purpose` and `advice` are string literals, for the error when memory runs out.
  Pool(Account& account, std::string_view purpose, std::string_view advice)
      : account_(account), purpose_(purpose), advice_(advice) {}

  /// Unset items, on a boundary of `alignment` bytes, up to 64.
  template <class Item>
  std::span<Item> allocate(std::size_t count, std::size_t alignment = 8) {
    return {static_cast<Item*>(allocate_bytes(count * sizeof(Item), alignment)), count};
  }

 private:
  struct Chunk {
    Charge charge;
    std::unique_ptr<std::byte[]> small;
    file::Pages large;
  };

  void* allocate_bytes(std::size_t bytes, std::size_t alignment);
  void grow(std::size_t least);

  Account& account_;
  std::string_view purpose_;
  std::string_view advice_;
  std::mutex mutex_;
  std::vector<Chunk> chunks_;
  std::size_t total_ = 0;
  void* next_ = nullptr;
  std::size_t room_ = 0;
};

}  // namespace keyportal::stages
