#include "stages/shape/node_list.hpp"

#include "core/src/parallel/sort.hpp"

namespace keyportal::stages {

Buffer<Node> NodeList::linked(Executor& executor) && {
  Buffer<Node> nodes;
  append_runs(executor, nodes, std::vector<std::span<const Node>>(runs_.begin(), runs_.end()));
  // Positions rise in preorder, so the second child is the first node that starts where the first
  // ends.
  for_ranges(executor, nodes.size(), pass_grain / 2, [&](std::uint32_t begin, std::uint32_t end) {
    for (std::uint32_t index = begin; index < end; ++index) {
      Node& node = nodes[index];
      for (std::uint32_t child = index + 1; !node.leaf();) {
        nodes[child].parent = index;
        node.children[nodes[child].key > node.key ? 1 : 0] = child;
        const std::uint32_t past = nodes[child].end;
        if (past == node.end) break;
        child =
            gallop(child + 1, nodes.size(), [&](std::size_t i) { return nodes[i].begin < past; });
      }
    }
  });
  return nodes;
}

}  // namespace keyportal::stages
