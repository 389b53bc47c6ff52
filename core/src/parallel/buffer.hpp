#pragma once

#include <memory>
#include <type_traits>
#include <vector>

#include "core/src/file/pages.hpp"

namespace keyportal {

/// Leaves plain items unset. Large arrays lie on huge pages, which are far cheaper to touch
/// for the first time and to free.
template <class Item>
struct UnsetAllocator {
  using value_type = Item;

  UnsetAllocator() = default;
  template <class Other>
  explicit UnsetAllocator(const UnsetAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    Item* const items = std::allocator<Item>().allocate(count);
    if (count * sizeof(Item) >= 2 * file::huge_page)
      file::prefer_huge_pages(items, count * sizeof(Item));
    return items;
  }
  void deallocate(Item* items, std::size_t count) {
    std::allocator<Item>().deallocate(items, count);
  }

  template <class Other>
  void construct(Other* item) {
    if constexpr (!std::is_trivially_copyable_v<Other>) ::new (item) Other;
  }

  friend bool operator==(UnsetAllocator, UnsetAllocator) = default;
};

/// A vector whose resize leaves plain items unset, whatever their default values, so that the
/// threads that fill it touch it first.
template <class Item>
using Buffer = std::vector<Item, UnsetAllocator<Item>>;

}  // namespace keyportal
