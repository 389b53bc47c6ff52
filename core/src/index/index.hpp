// The index section of an oracle, as the rest of the library sees it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <keyportal/oracle.hpp>
#include <memory>
#include <span>
#include <vector>

#include "core/src/parallel/loops.hpp"

namespace keyportal::index {

/// Asks for out[i * stride + j] = distance(sources[i], targets[j]). Neither side is empty.
struct MatrixTile {
  std::span<const Vertex> sources;
  std::span<const Vertex> targets;
  double* out;
  std::size_t stride;
};

/// Answers queries from bytes that it does not own. Vertices are not range-checked here.
class Index {
 public:
  Index() = default;
  Index(const Index&) = delete;
  Index& operator=(const Index&) = delete;
  virtual ~Index() = default;

  [[nodiscard]] virtual double distance(std::uint32_t u, std::uint32_t v) const = 0;
  virtual void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                         std::span<double> out) const = 0;
  /// Unless an index knows better, by batches of pairs.
  virtual void matrix(const MatrixTile& tile) const;
  /// Whether it is known that swapping the ends of a pair changes no bit of its answer.
  [[nodiscard]] virtual bool is_symmetric() const { return false; }
  [[nodiscard]] virtual std::uint64_t probes(std::uint32_t u, std::uint32_t v) const = 0;
  [[nodiscard]] virtual std::vector<VertexRole> roles(std::uint64_t scale) const = 0;
  /// Each junction's node in the subdivision that all scales share; empty where they share none.
  [[nodiscard]] virtual Buffer<std::uint64_t> homes(Loops& /*loops*/) const { return {}; }
};

/// `bytes` starts on a 64-byte boundary. Sets the layout and the counts of the index in `info`,
/// whose `vertices`, `format_version` and `directed` must be set already.
/// With `checking`, for a file, it checks every offset in those loops, so that no query can read
/// outside the bytes. Throws OracleFileError, with no file name, when the structure is broken.
std::unique_ptr<const Index> attach(std::span<const std::byte> bytes, Loops* checking,
                                    OracleInfo& info);

}  // namespace keyportal::index
