// The layout with key portals, in which format version 1 holds the oracles with eta and the
// additive ones. Thorup's labels, as a rough oracle, leave one or two scales, and in each the home
// cluster of one end holds the other. The additive oracle is one scale whose clusters are the
// components.
#include <algorithm>
#include <cmath>
#include <optional>

#include "core/src/index/connections.hpp"
#include "core/src/index/kinds.hpp"
#include "core/src/index/old_formats/segmented_labels.hpp"
#include "core/src/index/scan.hpp"

namespace keyportal::index {

struct KeyPortalCover {
  /// Added to every answer, for the edges that were contracted.
  double correction = 0;
  /// Members for each vertex, its home cluster first; 0 for a scale that serves no pair.
  std::uint64_t width = 0;
  Array<Member> members;
};
static_assert(is_record<KeyPortalCover, 32>);

namespace {

/// Each scale serves distances up to 4 times those of the one below.
constexpr int scale_octaves = 2;
/// The rough oracle's answers are at most this many times too long.
constexpr double rough_stretch = 2;

struct TabledCluster {
  Labels labels;
  ScanKernels kernels;
  /// Set for an oracle with eta.
  std::optional<SegmentedLabels> segmented;
};

struct TabledCover {
  double correction;
  std::size_t width;
  std::span<const Member> members;

  [[nodiscard]] std::span<const Member> of(std::uint32_t vertex) const {
    return members.subspan(vertex * width, width);
  }
};

class KeyPortalIndex final : public Index {
 public:
  KeyPortalIndex(const Section& section, const SectionHeader& header, OracleInfo& info)
      : vertices_(info.vertices), first_octave_(header.start.retired) {
    require(header.covers.count > 0 && std::abs(std::int64_t{first_octave_}) < 4096, "scales");
    require(header.connections.count == (header.covers.count > 1 ? 1 : 0), "rough oracle");
    if (header.connections.count == 1) {
      rough_.emplace(section, section[header.connections][0], vertices_, Join::pairwise);
    }
    for (const LabelsHeader& stored : section[header.labels]) {
      std::optional<SegmentedLabels> segmented;
      if (stored.segmented != 0) segmented.emplace(section, stored);
      const Labels labels = segmented ? segmented->labels : Labels(section, stored);
      require(labels.scales.size() == 1, "cluster");
      clusters_.push_back({labels, scan_kernels(labels), segmented});
      for (const Segment& segment : section[stored.segments]) {
        info.classes += segment.classes;
        info.key_portal_tables += segment.classes != 0 ? 1 : 0;
      }
    }
    for (const KeyPortalCover& stored : section[header.covers]) add_cover(section, stored);
    info.layout = "key-portals";
    info.clusters = clusters_.size();
    info.scales = used_.size();
  }

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override {
    return answer(u, v, nullptr);
  }

  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override {
    constexpr std::size_t ahead = 4;
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (i + 2 * ahead < out.size()) {
        prefetch(sources[i + 2 * ahead].index, sources[i + ahead].index);
        prefetch(targets[i + 2 * ahead].index, targets[i + ahead].index);
      }
      out[i] = distance(sources[i].index, targets[i].index);
    }
  }

  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override {
    std::uint64_t count = 0;
    static_cast<void>(answer(u, v, &count));
    return count;
  }

  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const override {
    std::vector<VertexRole> all(vertices_);
    for (std::uint32_t v = 0; v < all.size(); ++v) {
      const Member home = covers_[used_[scale]].of(v)[0];
      if (home.cluster == Member::none) continue;
      all[v] = clusters_[home.cluster].labels.role(home.vertex, 0);
      all[v].cluster = home.cluster;
    }
    return all;
  }

 private:
  void add_cover(const Section& section, const KeyPortalCover& stored) {
    require(stored.width <= 64 && stored.members.count == stored.width * vertices_, "cover");
    if (stored.width > 0) used_.push_back(covers_.size());
    covers_.push_back({stored.correction, stored.width, section[stored.members]});
    if (!section.suspect()) return;
    for (const Member& member : covers_.back().members) {
      require(member.cluster == Member::none ||
                  (member.cluster < clusters_.size() &&
                   member.vertex < clusters_[member.cluster].labels.header.vertices),
              "cluster member");
    }
  }

  [[nodiscard]] std::size_t scale_of(double length) const {
    const int octaves = std::ilogb(length) - first_octave_;
    return octaves < 0 ? 0 : std::min<std::size_t>(octaves / scale_octaves + 1, covers_.size() - 1);
  }

  [[nodiscard]] double answer(std::uint32_t u, std::uint32_t v, std::uint64_t* probes) const {
    if (u == v) return 0;
    if (u > v) std::swap(u, v);
    if (!rough_) return ask(covers_[0], u, v, probes);
    std::uint64_t uncounted = 0;
    double best = rough_->distance(u, v, probes != nullptr ? *probes : uncounted);
    if (!(best > 0 && best < infinity)) return best;
    const std::size_t high = scale_of(best);
    const std::size_t low = scale_of(std::max(best / rough_stretch, smallest));
    for (std::size_t scale = low; scale <= high; ++scale) {
      best = std::min(best, ask(covers_[scale], u, v, probes));
    }
    return best;
  }

  [[nodiscard]] double ask(const TabledCover& cover, std::uint32_t u, std::uint32_t v,
                           std::uint64_t* probes) const {
    if (cover.width == 0) return infinity;
    const Member home = cover.of(u)[0];
    for (const Member& other : cover.of(v)) {
      if (other.cluster != home.cluster) continue;
      if (other.vertex == home.vertex) return cover.correction;
      if (home.cluster == Member::none) break;
      return cover.correction + ask(clusters_[home.cluster], home.vertex, other.vertex, probes);
    }
    return infinity;
  }

  static double ask(const TabledCluster& cluster, std::uint32_t u, std::uint32_t v,
                    std::uint64_t* probes) {
    std::uint64_t uncounted = 0;
    if (cluster.segmented)
      return cluster.segmented->distance(u, v, probes != nullptr ? *probes : uncounted);
    return probes != nullptr ? cluster.kernels.counted(cluster.labels, u, v, {}, *probes)
                             : cluster.kernels.distance(cluster.labels, u, v, {});
  }

  /// The first read of a vertex that comes later, and the second of one that comes sooner.
  void prefetch(std::uint32_t later, std::uint32_t sooner) const {
    if (rough_) {
      __builtin_prefetch(&rough_->heads[later]);
      __builtin_prefetch(rough_->row(rough_->heads[sooner]));
    } else if (covers_[0].width > 0) {
      __builtin_prefetch(covers_[0].of(later).data());
      const Member home = covers_[0].of(sooner)[0];
      if (home.cluster == Member::none) return;
      __builtin_prefetch(&clusters_[home.cluster].labels.head(home.vertex));
    }
  }

  static constexpr double smallest = std::numeric_limits<double>::denorm_min();

  std::uint64_t vertices_;
  /// The lowest scale serves distances below 2 to this power.
  int first_octave_;
  std::optional<Connections> rough_;
  std::vector<TabledCluster> clusters_;
  std::vector<TabledCover> covers_;
  /// The scales that serve any pair.
  std::vector<std::size_t> used_;
};

}  // namespace

std::unique_ptr<const Index> attach_key_portals(const Section& section, OracleInfo& info) {
  const auto& header = section.header<SectionHeader>();
  return std::make_unique<KeyPortalIndex>(section, header, info);
}

}  // namespace keyportal::index
