// Thorup's labels as an oracle of their own.
#include "core/src/index/connections.hpp"
#include "core/src/index/kinds.hpp"

namespace keyportal::index {
namespace {

class ThorupIndex final : public Index {
 public:
  explicit ThorupIndex(const Connections& connections) : connections_(connections) {}

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override {
    std::uint64_t count = 0;
    return connections_.distance(u, v, count);
  }

  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override {
    constexpr std::size_t ahead = 4;
    for (std::size_t i = 0; i < out.size(); ++i) {
      for (const auto ends : {sources, targets}) {
        if (i + 2 * ahead >= out.size()) break;
        __builtin_prefetch(&connections_.heads[ends[i + 2 * ahead].index]);
        const std::uint32_t* row = connections_.row(connections_.heads[ends[i + ahead].index]);
        __builtin_prefetch(row);
        __builtin_prefetch(row + 16);
      }
      out[i] = distance(sources[i].index, targets[i].index);
    }
  }

  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override {
    std::uint64_t count = 0;
    static_cast<void>(connections_.distance(u, v, count));
    return count;
  }

  /// Portals depend on the vertex here, and any vertex of a separator may be one.
  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t /*scale*/) const override {
    std::vector<VertexRole> all;
    all.reserve(connections_.heads.size());
    for (const ConnectionHead& head : connections_.heads) {
      const bool in_leaf = (head.component & ConnectionHead::leaf_flag) != 0;
      all.push_back({0, in_leaf ? VertexRole::none : level_of(head.home), !in_leaf});
    }
    return all;
  }

 private:
  Connections connections_;
};

}  // namespace

std::unique_ptr<const Index> attach_connections(const Section& section, OracleInfo& info) {
  const auto& header = section.header<SectionHeader>();
  require(header.connections.count == 1, "label count");
  info.layout = "connections";
  info.scales = 1;
  info.clusters = 1;
  return std::make_unique<ThorupIndex>(
      Connections(section, section[header.connections][0], info.vertices,
                  info.format_version == 1 ? Join::pairwise : Join::merge));
}

}  // namespace keyportal::index
