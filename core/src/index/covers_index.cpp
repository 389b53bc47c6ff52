// The query of the paper's oracle (Lemma 11): find the pair's scale, and ask the home cluster of
// one end there. The additive oracle is one scale whose clusters are the components.
//
// A pair asks three scales at most, however many there are. Landmarks bound its distance from
// below, and the scale of that bound is nearly always the right one. An answer tells whether it is,
// and else whether to go up or down. The covers then narrow the rest down by bisection: a pair that
// the home cluster does not hold is too far for its scale, and one that it holds is at most two
// scales further. Of three scales that are left, the middle one answers or points to the right one.
#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "core/src/index/kinds.hpp"
#include "core/src/index/scan.hpp"

namespace keyportal::index {
namespace {

struct Cluster {
  Labels labels;
  ScanKernels kernels;
};

/// Where the home cluster of one end has the two ends.
struct Meeting {
  Member home;
  /// Member::none where it does not hold the other end.
  std::uint32_t other;
};

struct Cover : CoverScaleRecord {
  const Member* all;

  [[nodiscard]] const Member* of(std::size_t vertex) const { return all + vertex * width; }

  [[nodiscard]] Meeting meet(std::uint32_t u, std::uint32_t v) const {
    const Member home = *of(u);
    for (const Member& other : std::span(of(v), width)) {
      if (other.cluster != home.cluster) continue;
      if (home.cluster != Member::none || other.vertex == home.vertex) return {home, other.vertex};
      break;
    }
    return {home, Member::none};
  }
};

class CoversIndex final : public Index {
 public:
  CoversIndex(const Section& section, const CoversHeader& header, OracleInfo& info)
      : vertices_(info.vertices), landmarks_(section[header.landmarks]) {
    require(
        header.scales.count > 0 && landmarks_.size() == (header.scales.count > 1 ? vertices_ : 0),
        "scales");
    clusters_.reserve(section[header.clusters].size());
    for (const ClusterRecord& stored : section[header.clusters]) {
      Labels labels(section, stored.labels, {&stored.key_lines, 1});
      const ScanKernels kernels = scan_kernels(labels);
      clusters_.push_back({std::move(labels), kernels});
      info.classes += stored.key_lines.class_count;
      info.key_portal_tables += stored.key_lines.table_count;
    }
    for (const CoverScaleRecord& scale : section[header.scales]) add_cover(section, scale);
    info.layout = "covers";
    info.clusters = clusters_.size();
    info.scales = covers_.size();
  }

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override {
    // Most pairs belong to one of the top two scales, whose members can come with the landmarks.
    for (const Cover& cover : std::span(covers_).last(std::min<std::size_t>(covers_.size(), 2))) {
      __builtin_prefetch(cover.of(u));
      __builtin_prefetch(cover.of(v));
    }
    return answer(u, v, nullptr);
  }

  /// Three steps run ahead of the queries, each asking for the memory that the next will read.
  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override {
    constexpr std::size_t gap = 2;
    const auto pair = [&](std::size_t i) {
      return std::minmax(sources[i].index, targets[i].index);
    };
    for (std::size_t i = 0; i < out.size(); ++i) {
      if (i + 3 * gap < out.size()) {
        for (const Vertex end : {sources[i + 3 * gap], targets[i + 3 * gap]}) {
          if (!landmarks_.empty()) __builtin_prefetch(&landmarks_[end.index]);
        }
        const auto [later_u, later_v] = pair(i + 2 * gap);
        const Cover& later = covers_[lowest_scale(later_u, later_v)];
        __builtin_prefetch(later.of(later_u));
        __builtin_prefetch(later.of(later_v));
        prefetch_heads(pair(i + gap).first, pair(i + gap).second);
      }
      out[i] = answer(sources[i].index, targets[i].index, nullptr);
    }
  }

  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override {
    std::uint64_t count = 0;
    static_cast<void>(answer(u, v, &count));
    return count;
  }

  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const override {
    std::vector<VertexRole> all(vertices_);
    const Cover& cover = covers_[scale];
    for (std::uint32_t v = 0; v < all.size(); ++v) {
      const Member home = *cover.of(v);
      if (home.cluster >= cover.cluster_count) continue;
      all[v] = clusters_[cover.first_cluster + home.cluster].labels.role(home.vertex, 0);
      all[v].cluster = cover.first_cluster + home.cluster;
    }
    return all;
  }

 private:
  void add_cover(const Section& section, const CoverScaleRecord& scale) {
    require(scale.width > 0 && scale.members.count == scale.width * vertices_ &&
                std::uint64_t{scale.first_cluster} + scale.cluster_count <= clusters_.size(),
            "cover");
    covers_.push_back({scale, section[scale.members].data()});
    section.check_each(scale.members, [&](const Member& member) {
      require(member.cluster >= scale.cluster_count ||
                  member.vertex <
                      clusters_[scale.first_cluster + member.cluster].labels.header.vertices,
              "cluster member");
    });
  }

  /// No lower scale holds the pair.
  [[nodiscard]] std::size_t lowest_scale(std::uint32_t u, std::uint32_t v) const {
    if (landmarks_.empty()) return 0;
    std::uint32_t difference = 0;
    for (std::size_t i = 0; i < landmarks_[u].size(); ++i) {
      difference =
          std::max<std::uint32_t>(difference, std::abs(landmarks_[u][i] - landmarks_[v][i]));
    }
    // The differences have 16 bits, so this passes a few scales at most.
    std::size_t scale = covers_.size() - 1;
    while (scale > 0 && difference < covers_[scale].least_difference) {
      if (covers_[scale].least_difference <= least_landmark_difference) return 0;
      --scale;
    }
    return scale;
  }

  [[nodiscard]] double answer(std::uint32_t u, std::uint32_t v, std::uint64_t* probes) const {
    if (u == v) return 0;
    if (covers_.size() == 1) return ask(covers_[0], covers_[0].meet(u, v), probes);
    std::tie(u, v) = std::pair(std::min(u, v), std::max(u, v));
    // Unless `best` is right already, the pair's scale is from `low` to `high`.
    std::size_t low = lowest_scale(u, v);
    std::size_t high = covers_.size() - 1;
    double best = infinity;
    for (std::size_t scale = low;; scale = (low + high) / 2) {
      const Cover& cover = covers_[scale];
      const Meeting meeting = cover.meet(u, v);
      const bool too_small = meeting.other != Member::none &&
                             meeting.other != meeting.home.vertex &&
                             meeting.home.cluster >= cover.cluster_count;
      const double found = ask(cover, meeting, probes);
      best = std::min(best, found);
      if (too_small || found < cover.certified_from) {
        if (scale == low) return best;
        high = scale - 1;
      } else {
        if (found <= cover.hi || scale == high) return best;
        low = scale + 1;
      }
      narrow(u, v, low, high);
    }
  }

  void narrow(std::uint32_t u, std::uint32_t v, std::size_t& low, std::size_t& high) const {
    while (high - low > scales_a_cluster_spans) {
      const std::size_t scale = (low + high - scales_a_cluster_spans - 1) / 2;
      if (covers_[scale].meet(u, v).other == Member::none) {
        low = scale + 1;
      } else {
        high = scale + scales_a_cluster_spans;
      }
    }
  }

  double ask(const Cover& cover, const Meeting& meeting, std::uint64_t* probes) const {
    const auto& [home, other] = meeting;
    if (other == Member::none) return infinity;
    if (other == home.vertex) return cover.correction;
    if (home.cluster >= cover.cluster_count) return infinity;
    const auto& [labels, kernels] = clusters_[cover.first_cluster + home.cluster];
    return cover.correction + (probes != nullptr
                                   ? kernels.counted(labels, home.vertex, other, {}, *probes)
                                   : kernels.distance(labels, home.vertex, other, {}));
  }

  void prefetch_heads(std::uint32_t u, std::uint32_t v) const {
    const Cover& cover = covers_[lowest_scale(u, v)];
    const auto [home, other] = cover.meet(u, v);
    if (other == Member::none || home.cluster >= cover.cluster_count) return;
    const Labels& labels = clusters_[cover.first_cluster + home.cluster].labels;
    for (const std::uint32_t vertex : {home.vertex, other}) {
      labels.prefetch_head(vertex);
      labels.prefetch_classes(vertex);
    }
  }

  std::uint64_t vertices_;
  std::span<const LandmarkDistances> landmarks_;
  std::vector<Cluster> clusters_;
  std::vector<Cover> covers_;
};

}  // namespace

std::unique_ptr<const Index> attach_covers(const Section& section, OracleInfo& info) {
  return std::make_unique<CoversIndex>(section, section.header<CoversHeader>(), info);
}

}  // namespace keyportal::index
