// Labels of any number of scales, which know the junctions alone. A pair with an end in a twig is
// as far apart as by the nearest of its pairs of exits, or else by the path inside one twig.
#pragma once

#include <cstdint>

#include "core/src/index/scan.hpp"
#include "core/src/index/twigs.hpp"

namespace keyportal::index {

class JunctionLabels {
 public:
  JunctionLabels(Labels labels, const ScanKernels& kernels, const Twigs& of_graph)
      : twigs(of_graph),
        labels_(std::move(labels)),
        kernels_(kernels),
        first_target_((twigs.directions() - 1) * twigs.junction_count()) {}

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v, ScaleRange likely) const {
    return twigs.empty() ? kernels_.distance(labels_, u, first_target_ + v, likely)
                         : by_exits(u, v, likely);
  }
  /// These heads are too large to ask for on the chance that the table does not answer.
  void expect(std::uint32_t /*u*/, std::uint32_t /*v*/) const {}
  void distances(const Batch& batch) const;
  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v, ScaleRange likely) const;
  /// These two take a vertex that is a junction.
  [[nodiscard]] VertexRole role(std::uint32_t vertex, std::uint64_t scale) const {
    return labels_.role(twigs.rank(vertex).number, scale);
  }
  [[nodiscard]] NodeKey home(std::uint32_t vertex) const {
    return labels_.head(twigs.rank(vertex).number).home;
  }

  [[nodiscard]] const Labels& labels() const { return labels_; }
  [[nodiscard]] bool by_blocks() const { return kernels_.by_blocks; }
  /// With its exits as vertices of the labels.
  [[nodiscard]] End end(Rank rank, Direction direction) const;

  Twigs twigs;

 private:
  [[nodiscard]] double by_exits(std::uint32_t u, std::uint32_t v, ScaleRange likely) const;
  void by_exits(const Batch& batch) const;

  Labels labels_;
  ScanKernels kernels_;
  /// Where the backward rows start among the vertices of the labels; 0 if they are the same.
  std::uint32_t first_target_;
};

}  // namespace keyportal::index
