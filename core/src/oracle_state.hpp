// What an Oracle handle points to.
#pragma once

#include <keyportal/oracle.hpp>
#include <memory>
#include <mutex>

#include "core/src/file/pages.hpp"
#include "core/src/file/source_section.hpp"
#include "core/src/index/index.hpp"
#include "core/src/search/adjacency.hpp"

namespace keyportal {

namespace stages {
struct Shape;
}

struct Oracle::State {
  /// `memory` holds the index alone when it was just built, and otherwise the whole file.
  State(file::Source made_from, file::Pages memory, std::span<const std::byte> index_bytes,
        index::Origin came_from, std::uint32_t format_version);

  std::unique_ptr<const index::Index> index;
  std::uint32_t vertex_count;
  index::Origin origin;
  file::Source source;
  file::Pages pages;
  /// A build does not wait for its graph to be encoded: `info.bytes` is set on first use.
  mutable OracleInfo info;
  mutable std::once_flag sized;
  /// What rebuilds share. It is null until the oracle takes part in one, and no query reads it.
  mutable std::shared_ptr<stages::Shape> shape;
  mutable std::mutex shape_mutex;

  /// For routes and nearby targets. The first of these makes it.
  [[nodiscard]] const search::Adjacency& adjacency() const;

 private:
  mutable std::optional<search::Adjacency> adjacency_;
  mutable std::once_flag arranged_;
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
  static Oracle just_built(file::Source source, file::Pages index);
  static const State& state(const Oracle& oracle) { return *oracle.state_; }
};

}  // namespace keyportal
