// One scale's sweep, stored: for each vertex, the encoded blocks of portals that are in its reach.
#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "stages/fill/sweep.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

/// Which blocks a row keeps: all, or those that are within reach.
enum class Density : std::uint8_t { dense, sparse };

/// The start of a vertex's row. Its bitmap follows, then its entries, and then the next row.
struct alignas(8) StoredRow {
  std::uint32_t blocks;
  /// The block of a portal within the radius of the vertex.
  std::uint16_t own_block;
  /// A dense row has no bitmap.
  std::uint16_t words : 15;
  std::uint16_t is_portal : 1;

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
  /// A bitmap of blocks that hold a portal within the radius of each vertex of the front.
  const std::uint64_t* front_bitmap;

  [[nodiscard]] std::size_t words() const { return (blocks_for(end_column) + 63) / 64; }
  [[nodiscard]] std::span<const std::uint64_t> front_blocks() const {
    return {front_bitmap, words()};
  }
};

struct RowSize {
  std::uint32_t blocks : 31;
  std::uint32_t is_portal : 1;
};

/// Called once for each node, from many threads. The rows are gone after the call.
using RowConsumer = std::function<void(std::uint32_t node, const NodeRows&)>;

struct ScaleRows {
  Scale scale;
  Density density = Density::sparse;
  Buffer<NodeRows> of_node;
  std::unique_ptr<Pool> pool;
  /// The same rows in the code of the scale's key lines, where that is finer than its own.
  std::unique_ptr<ScaleRows> fine{};
  /// Where the scale was planned: each row's size, and where each node's portals are listed.
  Buffer<RowSize> of_position{};
  Buffer<const std::uint32_t*> portals{};
  Charge charge{};
  Way way = forward;
  /// Asks for the blocks of the fronts, even without key lines.
  bool marks_fronts = false;
  /// Set where the rows are only planned so far. It sweeps them, given this object.
  std::function<void(const ScaleRows&, const RowConsumer&, Executor&)> stream{};

  [[nodiscard]] std::span<const std::uint32_t> portals_of(std::uint32_t node) const {
    return {portals[node], of_node[node].end_column - of_node[node].first_column};
  }

  /// Whether the blocks of the fronts, and each vertex's own block, are known.
  [[nodiscard]] bool has_front_blocks() const {
    return scale.radius == 0 || scale.key_lines || marks_fronts;
  }
  [[nodiscard]] std::size_t block_bytes() const {
    return std::size_t{block_entries} * scale.encoder.entry_bytes;
  }
};

/// `Source` is Shortcuts for a sweep by products, or Searches for one by Dijkstra's algorithm.
template <class Source>
ScaleRows sweep_scale(const Shape& shape, const Source& source, const Scale& scale, Density density,
                      Executor& executor);

/// These two take rows that are planned. The first sweeps and keeps them.
ScaleRows sweep_planned(const Shape& shape, const Customisation& customisation, ScaleRows planned,
                        Executor& executor);
/// The second sets `stream`, which needs the shape to live.
ScaleRows stream_planned(const Shape& shape, std::shared_ptr<const Customisation> customisation,
                         ScaleRows planned);

}  // namespace keyportal::stages
