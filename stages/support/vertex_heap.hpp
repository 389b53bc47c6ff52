// The heap of every Dijkstra search in a build, on Boost.Heap.
#pragma once

#include <boost/heap/d_ary_heap.hpp>
#include <cstdint>

namespace keyportal::stages {

/// A heap of vertices by their distances. A vertex whose distance falls is pushed again.
template <class Distance>
class VertexHeap {
 public:
  struct Item {
    Distance distance;
    std::uint32_t vertex;
  };

  VertexHeap() { heap_.reserve(256); }

  void push(Item item) { heap_.push(item); }
  Item pop() {
    const Item nearest = heap_.top();
    heap_.pop();
    return nearest;
  }
  [[nodiscard]] bool empty() const { return heap_.empty(); }
  void clear() { heap_.clear(); }

 private:
  struct Further {
    bool operator()(const Item& a, const Item& b) const { return a.distance > b.distance; }
  };
  boost::heap::d_ary_heap<Item, boost::heap::arity<4>, boost::heap::compare<Further>> heap_;
};

}  // namespace keyportal::stages
