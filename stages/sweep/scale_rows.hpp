// One scale's sweep, stored: for each vertex, the encoded blocks of portals that are in its reach.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "stages/scales/ledger.hpp"
#include "stages/shortcuts/shortcuts.hpp"

namespace keyportal::stages {

/// How a query will read the rows.
enum class Reading : std::uint8_t {
  /// It scans all blocks, and every block is kept.
  dense,
  /// It scans the blocks that are in reach of both ends.
  sparse,
  /// It probes single paths, so each path has portals of its own.
  by_path,
};

/// The start of a vertex's row. Its bitmap follows, then its entries, and then the next row.
struct alignas(8) StoredRow {
  std::uint32_t blocks;
  /// A dense row has no bitmap.
  std::uint16_t words;
  bool is_portal;

  [[nodiscard]] std::span<const std::uint64_t> bitmap() const {
    return {reinterpret_cast<const std::uint64_t*>(this + 1), words};
  }
  [[nodiscard]] const std::byte* entries() const {
    return reinterpret_cast<const std::byte*>(bitmap().data() + words);
  }
  [[nodiscard]] const StoredRow* next(std::size_t block_bytes) const {
    return reinterpret_cast<const StoredRow*>(entries() + blocks * block_bytes);
  }
};

/// The rows of one node's separator vertices. It points into the scale's pool.
struct NodeRows {
  /// The node's own portals.
  std::uint32_t first_column;
  std::uint32_t end_column;
  /// The stored blocks of all the rows, and of the longest.
  std::uint32_t blocks;
  std::uint32_t most_blocks;
  const StoredRow* first;
  /// With a radius of 0, a bitmap of the blocks that hold B(X) and P(X).
  const std::uint64_t* front_blocks;

  [[nodiscard]] std::size_t words() const { return (blocks_for(end_column) + 63) / 64; }
};

struct ScaleRows {
  Scale scale;
  Reading reading = Reading::sparse;
  Buffer<NodeRows> of_node;
  std::unique_ptr<Pool> pool;
  /// Set where the rows are only sized, and `stream_rows` is still to sweep them.
  std::shared_ptr<const Shortcuts> unswept{};

  [[nodiscard]] std::size_t block_bytes() const {
    return std::size_t{block_entries} * scale.encoder.entry_bytes;
  }
};

ScaleRows sweep_scale(const Shape& shape, const Shortcuts& shortcuts, const Scale& scale,
                      Reading reading, Executor& executor);

/// Where every separator vertex is a portal and every block is kept, the shape alone gives the
/// sizes of all rows. They can then be swept later, straight into their final place.
ScaleRows size_exact_rows(const Shape& shape, std::shared_ptr<const Shortcuts> shortcuts,
                          const Scale& scale, Account& account);

/// Calls consume(node, its rows) once for each node, from many threads. The rows are gone after it.
void stream_rows(const Shape& shape, const ScaleRows& sized,
                 const std::function<void(std::uint32_t, const NodeRows&)>& consume,
                 Executor& executor);

}  // namespace keyportal::stages
