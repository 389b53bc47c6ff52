// The nodes of a subdivision, while parallel tasks find them.
#pragma once

#include <list>

#include "stages/shape/subdivision.hpp"

namespace keyportal::stages {

class NodeList {
 public:
  /// In preorder. Its parent and its children are set later.
  void add(const Node& node) { runs_.back().push_back(node); }

  /// Calls below(side, list, executor) for the left side and the right one, at once if `fork`.
  template <class Below>
  void for_sides(Executor& executor, bool fork, const Below& below) {
    if (!fork) {
      for (const std::size_t side : {0, 1}) below(side, *this, executor);
      return;
    }
    NodeList right;
    executor.for_each(2, [&](std::size_t side, Executor& inner) {
      below(side, side == 0 ? *this : right, inner);
    });
    runs_.splice(runs_.end(), right.runs_);
  }

  /// All nodes, with their parents and children.
  Buffer<Node> linked(Executor& executor) &&;

 private:
  std::list<std::vector<Node>> runs_ = std::list<std::vector<Node>>(1);
};

}  // namespace keyportal::stages
