// Turns and kept metres are a layer between an oracle's users and its index. The index belongs to
// an inner oracle of a plain graph, and nothing that builds, updates or reads it knows of the
// layer.
#pragma once

#include "core/src/forks.hpp"
#include "core/src/index/index.hpp"
#include "core/src/layer/translation.hpp"

namespace keyportal::layer {

/// As an index, it takes the user's vertices and gives seconds.
class Layer final : public index::Index {
 public:
  /// `answering` is the oracle of the translation's indexed graph. Its own graph may lack the
  /// edges, which no query needs.
  Layer(Translation translation, Oracle answering);

  [[nodiscard]] const Translation& translation() const { return translation_; }
  [[nodiscard]] const Oracle& answering() const { return answering_; }
  /// The same with its edges, which the first call may have to make.
  [[nodiscard]] const Oracle& inner(Loops& loops = serial_loops()) const;

  /// An end is one of the user's vertices, or else a node of the turn graph, numbered on from them.
  [[nodiscard]] Vertex end_at_node(std::uint32_t node) const { return {vertex_count_ + node}; }
  [[nodiscard]] Vertex source_node(Vertex end) const {
    return {end.index < vertex_count_ ? end.index : end.index - vertex_count_};
  }
  [[nodiscard]] Vertex target_node(Vertex end) const {
    return {end.index < vertex_count_ ? turns_.target(end.index).node : end.index - vertex_count_};
  }
  /// As Translation::along.
  [[nodiscard]] double along(Vertex source, Vertex target) const {
    return std::max(source.index, target.index) < vertex_count_
               ? translation_.along(source.index, target.index)
               : HUGE_VAL;
  }

  /// These three take any ends, and leave the metres packed in their answers.
  [[nodiscard]] double packed_distance(Vertex source, Vertex target) const;
  void packed_distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                        std::span<double> out) const;
  void packed_matrix(const index::MatrixTile& tile) const;

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override;
  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override;
  void matrix(const index::MatrixTile& tile) const override;
  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override;
  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const override;

 private:
  void leave_seconds(std::span<double> packed) const;

  Translation translation_;
  Oracle answering_;
  const TurnGraph& turns_;
  const index::Index& index_;
  std::uint32_t vertex_count_;
  mutable LockWord lock_;
  mutable std::optional<Oracle> inner_;
};

}  // namespace keyportal::layer
