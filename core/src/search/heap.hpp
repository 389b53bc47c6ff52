// The heap of the searches of a build and of the questions.
#pragma once

#include <boost/heap/d_ary_heap.hpp>

namespace keyportal::search {

struct Later {
  bool operator()(const auto& a, const auto& b) const { return b < a; }
};

/// Its top is the least `Item`.
template <class Item>
using Heap = boost::heap::d_ary_heap<Item, boost::heap::arity<4>, boost::heap::compare<Later>>;

}  // namespace keyportal::search
