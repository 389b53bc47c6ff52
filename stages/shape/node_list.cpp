#include "stages/shape/node_list.hpp"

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
        std::uint32_t step = 1;
        for (; child + step < nodes.size() && nodes[child + step].begin < past; step *= 2)
          child += step;
        const auto rest =
            std::span(nodes).subspan(child, std::min<std::size_t>(step, nodes.size() - child));
        child += std::ranges::lower_bound(rest, past, {}, &Node::begin) - rest.begin();
      }
    }
  });
  return nodes;
}

}  // namespace keyportal::stages
