// The heap of the searches of a build and of the questions.
#pragma once

#include <cstddef>
#include <vector>

namespace keyportal::search {

/// A binary heap whose top is the least `Item`.
template <class Item>
class Heap {
 public:
  [[nodiscard]] bool empty() const { return items_.empty(); }
  [[nodiscard]] const Item& top() const { return items_[0]; }
  void clear() { items_.clear(); }

  void push(const Item& item) {
    items_.emplace_back();
    rise(items_.size() - 1, item);
  }

  /// The hole sinks to the bottom with no branch to mispredict, and the last item rises from there.
  Item pop() {
    const Item least = items_[0];
    const std::size_t last = items_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < last; child = 2 * hole + 1) {
      child += items_[child + 1] < items_[child] ? 1 : 0;
      items_[hole] = items_[child];
      hole = child;
    }
    if (hole != last) rise(hole, items_[last]);
    items_.pop_back();
    return least;
  }

 private:
  void rise(std::size_t hole, const Item item) {
    for (; hole > 0 && item < items_[(hole - 1) / 2]; hole = (hole - 1) / 2)
      items_[hole] = items_[(hole - 1) / 2];
    items_[hole] = item;
  }

  std::vector<Item> items_;
};

}  // namespace keyportal::search
