#include "core/src/layer/layer.hpp"

#include "core/src/oracle_state.hpp"

namespace keyportal::layer {

Layer::Layer(Translation translation, Oracle answering)
    : translation_(std::move(translation)),
      answering_(std::move(answering)),
      turns_(translation_.turns()),
      index_(*OracleAccess::state(answering_).index),
      vertex_count_(translation_.graph().vertex_count()) {}

/// No lock is held in the loops, whose threads may run other work that comes here too.
const Oracle& Layer::inner(Loops& loops) const {
  if (!answering_.graph().edges().empty()) return answering_;
  if (const ForkAwareLock lock(lock_); inner_) return *inner_;
  Oracle made = OracleAccess::with_graph(answering_, translation_.indexed_graph(loops));
  const ForkAwareLock lock(lock_);
  return inner_ ? *inner_ : inner_.emplace(std::move(made));
}

double Layer::packed_distance(Vertex source, Vertex target) const {
  const double direct = along(source, target);
  return std::min(direct, index_.distance(source_node(source).index, target_node(target).index));
}

void Layer::packed_distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                             std::span<double> out) const {
  constexpr std::size_t at_once = 1024;
  std::array<Vertex, at_once> from;
  std::array<Vertex, at_once> to;
  std::array<double, at_once> direct;
  for (std::size_t first = 0; first < out.size(); first += at_once) {
    const std::size_t count = std::min(at_once, out.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      from[i] = source_node(sources[first + i]);
      to[i] = target_node(targets[first + i]);
      direct[i] = along(sources[first + i], targets[first + i]);
    }
    index_.distances({from.data(), count}, {to.data(), count}, out.subspan(first, count));
    for (std::size_t i = 0; i < count; ++i) out[first + i] = std::min(direct[i], out[first + i]);
  }
}

void Layer::packed_matrix(const index::MatrixTile& tile) const {
  std::vector<Vertex> from;
  std::vector<Vertex> to;
  std::vector<std::pair<std::uint32_t, std::size_t>> by_street;
  for (const Vertex source : tile.sources) from.push_back(source_node(source));
  for (const Vertex target : tile.targets) {
    if (target.index < vertex_count_)
      by_street.emplace_back(turns_.target(target.index).street, to.size());
    to.push_back(target_node(target));
  }
  index_.matrix({from, to, tile.out, tile.stride});
  std::sort(by_street.begin(), by_street.end());
  for (std::size_t row = 0; row < from.size(); ++row) {
    const Vertex source = tile.sources[row];
    if (source.index >= vertex_count_) continue;
    const std::pair<std::uint32_t, std::size_t> own(turns_.target(source.index).street, 0);
    for (auto at = std::ranges::lower_bound(by_street, own);
         at != by_street.end() && at->first == own.first; ++at) {
      double& cell = tile.out[row * tile.stride + at->second];
      cell = std::min(along(source, tile.targets[at->second]), cell);
    }
  }
}

void Layer::leave_seconds(std::span<double> packed) const {
  const MetresCode code = translation_.code();
  if (!code.keeps_metres()) return;
  for (double& value : packed) value = code.seconds(value);
}

double Layer::distance(std::uint32_t u, std::uint32_t v) const {
  return translation_.code().seconds(packed_distance({u}, {v}));
}

void Layer::distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                      std::span<double> out) const {
  packed_distances(sources, targets, out);
  leave_seconds(out);
}

void Layer::matrix(const index::MatrixTile& tile) const {
  packed_matrix(tile);
  for (std::size_t row = 0; row < tile.sources.size(); ++row)
    leave_seconds({tile.out + row * tile.stride, tile.targets.size()});
}

std::uint64_t Layer::probes(std::uint32_t u, std::uint32_t v) const {
  return index_.probes(u, target_node({v}).index);
}

/// A vertex plays the highest part of any node that stands at it.
std::vector<VertexRole> Layer::roles(std::uint64_t scale) const {
  const std::vector<VertexRole> of_nodes = index_.roles(scale);
  std::vector<VertexRole> all(of_nodes.begin(), of_nodes.begin() + vertex_count_);
  for (std::uint32_t node = vertex_count_; node < of_nodes.size(); ++node) {
    VertexRole& own = all[turns_.vertex_at(node)];
    if (of_nodes[node].separator_level < own.separator_level) own = of_nodes[node];
  }
  return all;
}

}  // namespace keyportal::layer
