// The rows of either layout of labels, as a matrix reads them: a decoded block at a time.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "core/src/index/twigs.hpp"

namespace keyportal::index {

/// What the pairs that one node separates read.
struct NodeScan {
  /// For each scale, the columns that they share.
  std::array<std::uint32_t, max_label_scales> end;
  /// For each scale, a bit for each block that it reads, or null for all.
  std::array<const std::uint64_t*, max_label_scales> masks{};
  /// Holds a mask that no record has as it is.
  std::uint64_t only_mask = 0;
  std::uint8_t likeliest = 0;
  std::uint8_t highest = 0;
};

class RowSource {
 public:
  RowSource() = default;
  RowSource(const RowSource&) = delete;
  RowSource& operator=(const RowSource&) = delete;
  virtual ~RowSource() = default;

  /// Their codes hold for the sums of decoded blocks.
  std::vector<LabelScale> scales;
  /// Whether blocks are decoded to doubles, or to floats.
  bool exact = false;
  /// Whether some vertices have offsets.
  bool has_offsets = false;
  const Twigs* twigs = nullptr;

  /// Its exits are rows: the vertex's own, or those of its twig's exits.
  [[nodiscard]] virtual End end(std::uint32_t vertex, Direction direction) const = 0;
  /// Asks for what `home` will read.
  virtual void prefetch_head(std::uint32_t row, Direction direction) const = 0;
  /// Asks for what `decode` is likely to read.
  virtual void prefetch_row(std::uint32_t row, Direction direction) const = 0;
  [[nodiscard]] virtual NodeKey home(std::uint32_t row, Direction direction) const = 0;
  virtual void find_node(NodeKey key, NodeScan& scan) const = 0;
  /// A bit for each block that the row stores, or null where it stores all that it shares.
  [[nodiscard]] virtual const std::uint64_t* stored(std::uint32_t row,
                                                    std::uint32_t scale) const = 0;
  /// Writes the raw values of a block, or infinity for one that is not stored.
  virtual void decode(std::uint32_t row, Direction direction, std::uint32_t scale,
                      std::uint32_t block, void* out) const = 0;
};

struct ExitLabels;
class JunctionLabels;

/// The labels must outlive these. Null where they have key lines, which read other blocks for each
/// pair.
std::unique_ptr<const RowSource> row_source(const ExitLabels& labels);
std::unique_ptr<const RowSource> row_source(const JunctionLabels& labels);

}  // namespace keyportal::index
