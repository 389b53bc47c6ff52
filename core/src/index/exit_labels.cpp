#include "core/src/index/exit_labels.hpp"

#include <algorithm>

namespace keyportal::index {
namespace {

/// All heads start alike.
const ExitHead<std::uint16_t>& start_of_head(const ExitLabels& labels, std::uint32_t vertex,
                                             Direction direction = forward) {
  return *reinterpret_cast<const ExitHead<std::uint16_t>*>(labels.heads[direction] +
                                                           vertex * labels.head_bytes);
}

std::array<const std::byte*, 2> of_each_direction(std::span<const std::byte> all,
                                                  std::uint64_t directions,
                                                  std::uint64_t alignment) {
  require(directions == 1 || all.size() % (2 * alignment) == 0, "halves");
  return {all.data(), all.data() + (directions - 1) * all.size() / 2};
}

}  // namespace

ExitLabels::ExitLabels(const Section& section, const ExitLabelsHeader& header,
                       const Twigs& of_graph)
    : nodes(section.nodes(header.nodes, sizeof(FrontBlocks))),
      fronts(reinterpret_cast<const FrontBlocks*>(nodes.records)),
      heads(of_each_direction(section[header.heads], of_graph.directions(), 4)),
      rows(of_each_direction(section[header.rows], of_graph.directions(), 8)),
      entry_bytes(header.entry_bytes),
      head_bytes(exit_head_bytes(entry_bytes)),
      code(header.code),
      twigs(of_graph) {
  require(std::has_single_bit(header.entry_bytes) && header.entry_bytes <= 8, "width");
  require(!twigs.empty() &&
              header.heads.count == twigs.directions() * twigs.vertex_count() * head_bytes,
          "heads");
  code.limit = std::min(code.limit, twigs.code().limit);
  kernels = exit_kernels(entry_bytes);
  const std::uint64_t blocks = header.rows.count / twigs.directions() / block_entries / entry_bytes;
  section.check_each(twigs.vertex_count(), [&](std::uint32_t vertex) {
    for (const Direction direction : {forward, backward}) {
      const auto& head = start_of_head(*this, vertex, direction);
      require(std::max(head.first_block(0), head.first_block(1)) + most_exit_row_blocks <= blocks,
              "row");
    }
  });
}

std::uint64_t ExitLabels::probes(std::uint32_t u, std::uint32_t v, ScaleRange /*likely*/) const {
  const auto& from = start_of_head(*this, u);
  const auto& to = start_of_head(*this, v, backward);
  const bool chain = from.second_blocks() + to.second_blocks() > 0;
  return probes_for(std::popcount(front(from.key(), to.key()).blocks()) * (chain ? 2 : 1),
                    entry_bytes) +
         (same_exits(from, to) ? 1 : 0);
}

VertexRole ExitLabels::role(std::uint32_t vertex, std::uint64_t /*scale*/) const {
  const auto& head = start_of_head(*this, vertex);
  return {0, head.in_leaf() ? VertexRole::none : level_of(head.key()), true};
}

NodeKey ExitLabels::home(std::uint32_t vertex) const { return start_of_head(*this, vertex).key(); }

}  // namespace keyportal::index
