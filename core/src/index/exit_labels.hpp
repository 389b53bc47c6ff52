// The labels of records/exit_labels.hpp, ready for queries.
#pragma once

#include <cstdint>
#include <vector>

#include "core/src/index/batch.hpp"
#include "core/src/index/twigs.hpp"

namespace keyportal::index {

struct ExitLabels {
  /// Throws OracleFileError unless every query stays inside the section.
  ExitLabels(const Section& section, const ExitLabelsHeader& header, const Twigs& of_graph);

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v, ScaleRange /*likely*/) const {
    return kernels.distance(*this, u, v);
  }
  /// Before it is known whether the table answers. That hides one of a query's two waits.
  void expect(std::uint32_t u, std::uint32_t v) const {
    __builtin_prefetch(heads[forward] + u * head_bytes);
    __builtin_prefetch(heads[backward] + v * head_bytes);
  }
  void distances(const Batch& batch) const { kernels.distances(*this, batch); }
  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v, ScaleRange likely) const;
  [[nodiscard]] VertexRole role(std::uint32_t vertex, std::uint64_t scale) const;
  [[nodiscard]] NodeKey home(std::uint32_t vertex) const;

  template <class Entry>
  [[nodiscard]] const auto& head(std::uint32_t vertex, Direction direction) const {
    return reinterpret_cast<const ExitHead<OffsetOf<Entry>>*>(heads[direction])[vertex];
  }
  template <class Entry>
  [[nodiscard]] const Entry* row(std::uint32_t vertex, int exit, Direction direction) const {
    return reinterpret_cast<const Entry*>(rows[direction]) +
           std::size_t{head<Entry>(vertex, direction).first_block(exit)} * block_entries;
  }
  [[nodiscard]] const FrontBlocks& front(NodeKey u, NodeKey v) const {
    return fronts[nodes.hash.find(common_ancestor(u, v), nodes.pilots)];
  }

  Nodes nodes;
  const FrontBlocks* fronts;
  std::array<const std::byte*, 2> heads;
  std::array<const std::byte*, 2> rows;
  std::uint32_t entry_bytes;
  std::size_t head_bytes;
  /// Its limit holds for offsets too.
  Code code;
  Twigs twigs;

  struct Kernels {
    double (*distance)(const ExitLabels&, std::uint32_t u, std::uint32_t v);
    void (*distances)(const ExitLabels&, const Batch& batch);
    /// Writes one block of a vertex's row, as RawOf its entries.
    void (*decode)(const ExitLabels&, std::uint32_t vertex, Direction direction,
                   std::uint32_t block, void* out);
  } kernels{};
};

/// The best that this processor has.
ExitLabels::Kernels exit_kernels(std::uint32_t entry_bytes);

}  // namespace keyportal::index
