// The default index: a short ladder of scales that share one subdivision of the whole graph.
#include "core/src/index/kinds.hpp"
#include "core/src/index/scan.hpp"

namespace keyportal::index {
namespace {

class LadderIndex final : public Index {
 public:
  explicit LadderIndex(const Labels& labels)
      : labels_(labels), kernels_(scan_kernels(labels.header.entry_bytes)) {}

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override {
    return kernels_.distance(labels_, u, v);
  }

  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override {
    kernels_.distances(labels_, sources, targets, out);
  }

  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override {
    std::uint64_t count = 0;
    kernels_.counted(labels_, u, v, count);
    return count;
  }

  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const override {
    std::vector<VertexRole> all(labels_.header.vertices);
    for (std::uint32_t v = 0; v < all.size(); ++v) all[v] = labels_.role(v, scale);
    return all;
  }

  [[nodiscard]] std::vector<std::uint64_t> homes() const override {
    std::vector<std::uint64_t> all(labels_.header.vertices);
    for (std::uint32_t v = 0; v < all.size(); ++v) all[v] = labels_.head(v).home;
    return all;
  }

 private:
  Labels labels_;
  ScanKernels kernels_;
};

}  // namespace

std::unique_ptr<const Index> attach_ladder(const Section& section, const SectionHeader& header,
                                           OracleInfo& info) {
  require(header.labels.count == 1, "label count");
  const Labels labels(section, section[header.labels][0]);
  require(labels.header.vertices == info.vertices && labels.header.segmented == 0, "labels");
  info.scales = labels.scales.size();
  info.clusters = 1;
  return std::make_unique<LadderIndex>(labels);
}

}  // namespace keyportal::index
