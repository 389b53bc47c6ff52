// Leaves are peeled off in rounds, as long as what hangs from them fits a twig. What then has two
// neighbours left lies on a chain, which gets a junction wherever its twig would grow too large.
// Each round decides from the state before it, so the result does not depend on the threads.
#include "stages/shape/junctions.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "core/src/index/records/twigs.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

using index::most_twig_vertices;

/// A twig vertex saves a row, but costs every near query a look at the ranks. Below this share the
/// file would shrink by less than a tenth.
constexpr double least_thin_share = 1.0 / 8;
constexpr std::size_t peeling_grain = pass_grain / 4;

class Peeling {
 public:
  Peeling(const Network& network, Executor& executor)
      : network_(network),
        left_(network.size()),
        kind_(network.size()),
        junction_(network.size()),
        leaves_(network.size() / peeling_grain + 1) {
    for_ranges(executor, network.size(), peeling_grain, [&](std::size_t begin, std::size_t end) {
      for (std::uint32_t v = begin; v < end; ++v) {
        left_[v] = {network.degree(v), 1};
        kind_[v] = Kind::junction;
        if (network.degree(v) == 1) leaves_[begin / peeling_grain].push_back({v, none});
      }
    });
  }

  /// Returns whether there was any leaf.
  bool peel_round(Executor& executor) {
    std::size_t count = 0;
    for (const auto& leaves : leaves_) count += leaves.size();
    for_items(executor, count > peeling_grain / 2, leaves_.size(),
              [&](std::size_t i, Executor& /*inner*/) {
                for (Leaf& leaf : leaves_[i]) leaf.parent = parent_of(leaf.vertex);
              });
    for_items(executor, count > peeling_grain / 2, leaves_.size(),
              [&](std::size_t i, Executor& /*inner*/) { peel(leaves_[i]); });
    return count > 0;
  }

  Buffer<std::uint8_t> split_chains(Executor& executor) && {
    for_ranges(executor, network_.size(), peeling_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t v = begin; v < end; ++v) {
        if (kind_[v] != Kind::peeled && left_[v].degree == 2 && left_[v].size <= most_twig_vertices)
          kind_[v] = Kind::chain;
        junction_[v] = kind_[v] == Kind::chain ? unwalked : kind_[v] == Kind::junction ? 1 : 0;
      }
    });
    for_ranges(executor, network_.size(), peeling_grain, [&](std::size_t begin, std::size_t end) {
      for (std::uint32_t v = begin; v < end; ++v) {
        if (kind_[v] == Kind::junction) split_chains_from(v);
      }
    });
    // What is left are rings with no junction at all.
    for (auto ring = junction_.begin();
         (ring = std::find(ring, junction_.end(), unwalked)) != junction_.end();) {
      *ring = 1;
      kind_[ring - junction_.begin()] = Kind::junction;
      split_chains_from(ring - junction_.begin());
    }
    return std::move(junction_);
  }

 private:
  enum class Kind : std::uint8_t { junction, peeled, chain };
  static constexpr std::uint8_t unwalked = 2;

  /// The neighbours that are not peeled, and the size of the tree that hangs from the vertex.
  struct Left {
    std::uint32_t degree;
    std::uint32_t size;
  };
  struct Leaf {
    std::uint32_t vertex;
    std::uint32_t parent;
  };

  [[nodiscard]] bool is_leaf(std::uint32_t v) const {
    return left_[v].degree == 1 && left_[v].size <= most_twig_vertices;
  }

  [[nodiscard]] std::uint32_t onward(std::uint32_t v, std::uint32_t from) const {
    const auto all = network_.neighbours(v);
    return *std::find_if(all.begin(), all.end(),
                         [&](std::uint32_t w) { return w != from && kind_[w] != Kind::peeled; });
  }

  /// Of the last two vertices of a tree, the lower one stays.
  [[nodiscard]] std::uint32_t parent_of(std::uint32_t v) const {
    if (!is_leaf(v)) return none;
    const std::uint32_t parent = onward(v, none);
    return parent > v && is_leaf(parent) ? none : parent;
  }

  /// Leaves the parents that may be leaves next.
  void peel(std::vector<Leaf>& leaves) {
    std::size_t count = 0;
    for (const auto [v, parent] : leaves) {
      if (parent == none) continue;
      kind_[v] = Kind::peeled;
      std::atomic_ref(left_[parent].size).fetch_add(left_[v].size, std::memory_order_relaxed);
      if (std::atomic_ref(left_[parent].degree).fetch_sub(1, std::memory_order_relaxed) == 2) {
        leaves[count++].vertex = parent;
      }
    }
    leaves.resize(count);
  }

  /// A chain is split from the lower of its two ends.
  void split_chains_from(std::uint32_t start) {
    for (const std::uint32_t first : network_.neighbours(start)) {
      if (kind_[first] != Kind::chain) continue;
      std::pair at(first, start);
      while (kind_[at.first] == Kind::chain) at = {onward(at.first, at.second), at.first};
      if (at < std::pair(start, first)) continue;
      std::uint32_t size = 0;
      for (at = {first, start}; kind_[at.first] == Kind::chain;
           at = {onward(at.first, at.second), at.first}) {
        size += left_[at.first].size;
        junction_[at.first] = size > most_twig_vertices ? 1 : 0;
        if (size > most_twig_vertices) size = 0;
      }
    }
  }

  const Network& network_;
  Buffer<Left> left_;
  Buffer<Kind> kind_;
  Buffer<std::uint8_t> junction_;
  /// A list for each task.
  std::vector<std::vector<Leaf>> leaves_;
};

}  // namespace

Buffer<std::uint8_t> find_junctions(const Network& network, Executor& executor) {
  std::atomic<std::uint64_t> thin = 0;
  for_ranges(executor, network.size(), 4 * pass_grain, [&](std::size_t begin, std::size_t end) {
    std::uint32_t count = 0;
    for (std::uint32_t v = begin; v < end; ++v) count += network.degree(v) - 1 < 2 ? 1 : 0;
    thin += count;
  });
  // A twig vertex has up to 6 entries, which are numbered in 32 bits, as are the arcs with those of
  // the chains.
  if (thin <= least_thin_share * network.size() || network.size() > UINT32_MAX / 6 ||
      network.head.size() + 2 * thin > UINT32_MAX) {
    return {};
  }
  const Charge charge(executor.memory(), 18ULL * network.size(), "finding the junctions");
  Peeling peeling(network, executor);
  while (peeling.peel_round(executor)) {
  }
  return std::move(peeling).split_chains(executor);
}

}  // namespace keyportal::stages
