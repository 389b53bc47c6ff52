// What an Oracle handle points to.
#pragma once

#include <keyportal/oracle.hpp>
#include <memory>

#include "core/src/file/container.hpp"
#include "core/src/file/source_section.hpp"
#include "core/src/forks.hpp"
#include "core/src/index/index.hpp"

namespace keyportal {

namespace stages {
struct Shape;
}
namespace layer {
class Layer;
class Translation;
}  // namespace layer

/// Each copy of a handle writes the reference count, which lies just before this. The alignment
/// keeps that off the cache lines that queries read.
struct alignas(128) Oracle::State {
  /// The sections lie in `memory`, except a source section that was just `encoded`. The index of a
  /// file is checked, in the loops `checking`.
  State(file::Source made_from, std::shared_ptr<const file::Pages> memory,
        const file::Sections& within, Buffer<std::byte> encoded, Loops* checking);
  /// On top of an inner oracle, whose memory it shares.
  State(std::unique_ptr<const layer::Layer> over, std::span<const std::byte> stored_source,
        Buffer<std::byte> encoded);

  std::unique_ptr<const index::Index> index;
  std::uint32_t vertex_count;
  file::Source source;
  /// The index alone where it was just built, and otherwise the whole file.
  std::shared_ptr<const file::Pages> pages;
  /// Empty where `pages` has it, and after an update, which leaves it to be encoded by each save.
  Buffer<std::byte> source_section;
  file::Sections sections;
  OracleInfo info;
  /// The index itself, where the oracle has turns or keeps metres; otherwise null.
  const layer::Layer* layer = nullptr;
  /// What rebuilds share. It is null until the oracle takes part in one, and no query reads it.
  [[nodiscard]] std::shared_ptr<stages::Shape> kept_shape() const;
  /// Where two rebuilds of one oracle have both made the shape, the first is kept for both.
  std::shared_ptr<stages::Shape> keep_shape(std::shared_ptr<stages::Shape> shape) const;

 private:
  mutable std::shared_ptr<stages::Shape> shape_;
  mutable LockWord shape_lock_;
};

[[noreturn, gnu::cold, gnu::noinline]] void refuse_index(std::uint32_t index, std::uint32_t count);

/// Throws UnknownVertexError unless both are below `count`.
inline void check_range(Vertex u, Vertex v, std::uint32_t count) {
  const std::uint32_t larger = std::max(u.index, v.index);
  if (larger >= count) refuse_index(larger, count);
}

Vertex highest_of(std::span<const Vertex> vertices);

/// Throws UsageError unless all three are equal.
void check_pair_counts(std::size_t sources, std::size_t targets, std::size_t room);

struct OracleAccess {
  using State = Oracle::State;

  /// `index` holds the index section alone.
  static Oracle just_built(file::Source source, Buffer<std::byte> encoded, file::Pages index);
  /// The same without a source section, which would have `source_bytes`.
  static Oracle updated(file::Source source, std::shared_ptr<const file::Pages> index,
                        std::uint64_t source_bytes);
  /// The source section is in the memory of the inner oracle, or was just `encoded`.
  static Oracle layered(layer::Translation translation, Oracle inner,
                        std::span<const std::byte> stored_source, Buffer<std::byte> encoded = {});
  /// As `updated`. A graph with turns has so many strong `components`.
  static Oracle layered_update(layer::Translation translation, Oracle inner,
                               std::uint64_t source_bytes, std::uint64_t components);
  static Oracle open(const std::filesystem::path& path, const OpenOptions& options, Loops& loops);
  static const State& state(const Oracle& oracle) { return *oracle.state_; }
  /// The one whose graph is indexed: its inner oracle, or else itself.
  static const Oracle& indexed(const Oracle& oracle, Loops& loops = serial_loops());
  /// The same index, for a graph with the same vertices.
  static Oracle with_graph(const Oracle& oracle, Graph graph);
};

/// Throws UsageError unless the oracle keeps metres.
void check_keeps_metres(const Oracle& oracle);

}  // namespace keyportal
