// Each range of vertices lists the twigs that start at its junctions. The lists are then joined,
// and each junction gets an arc for each of its chains.
#include "stages/shape/twigs.hpp"

#include <numeric>

#include "stages/shape/junctions.hpp"
#include "stages/shape/small_tree.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t twig_grain = pass_grain / 8;

/// What one range has found, numbered from 0, and where that starts among all.
struct Found {
  struct Member {
    std::uint32_t vertex;
    std::uint32_t twig;
    index::TwigVertex record;
  };
  std::vector<Twig> twigs;
  std::vector<index::Exits> exits;
  std::vector<TwigStep> steps;
  std::vector<Member> members;
  std::uint32_t entries = 0;
};

struct Start {
  std::uint32_t twig = 0;
  std::uint32_t step = 0;
  std::uint32_t entry = 0;
};

Buffer<index::JunctionRanks> rank_junctions(std::span<const std::uint8_t> is_junction,
                                            Executor& executor) {
  Buffer<index::JunctionRanks> ranks(is_junction.size() / 32 + 1, index::JunctionRanks());
  for_ranges(executor, is_junction.size(), 4 * pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      ranks[v / 32].is_junction |= std::uint32_t{is_junction[v]} << v % 32;
    }
  });
  for (std::size_t i = 1; i < ranks.size(); ++i) {
    ranks[i].junctions_before =
        ranks[i - 1].junctions_before + std::popcount(ranks[i - 1].is_junction);
  }
  return ranks;
}

void find_twigs(const Network& network, std::span<const std::uint8_t> is_junction,
                std::uint32_t junction, Found& found) {
  for (std::uint32_t arc = network.first[junction]; arc < network.first[junction + 1]; ++arc) {
    if (is_junction[network.head[arc]] != 0) continue;
    SmallTree tree(network, is_junction, junction, arc);
    if (!tree.from_first_end()) continue;
    tree.decompose();
    for (std::size_t i = 0; i < tree.vertices().size(); ++i) {
      found.members.push_back({tree.vertices()[i], static_cast<std::uint32_t>(found.twigs.size()),
                               tree.record(i, found.entries)});
    }
    found.twigs.push_back(tree.add_steps(found.entries, found.steps));
    found.exits.push_back(tree.exits());
    found.entries += tree.entries();
  }
}

void put_in_place(const Found& found, const Start& start, Twigs& twigs,
                  std::span<std::uint32_t> twig_of) {
  std::copy(found.steps.begin(), found.steps.end(), twigs.steps.begin() + start.step);
  std::transform(found.twigs.begin(), found.twigs.end(), twigs.all.begin() + start.twig,
                 [&](Twig twig) {
                   twig.first_entry += start.entry;
                   twig.first_step += start.step;
                   return twig;
                 });
  for (auto [vertex, twig, record] : found.members) {
    record.first_entry += start.entry;
    const std::uint32_t number = twigs.rank(vertex).number;
    twigs.vertices[number] = record;
    const auto [first, second] = found.exits[twig];
    twigs.exits[number] = {twigs.rank(first).number, twigs.rank(second).number};
    twig_of[number] = start.twig + twig;
  }
}

/// Returns the twig of each twig vertex.
Buffer<std::uint32_t> list_twigs(const Network& network, std::span<const std::uint8_t> is_junction,
                                 Twigs& twigs, Executor& executor) {
  const Charge charge(executor.memory(), 90ULL * twigs.vertices.size(), "the trees and chains");
  std::vector<Found> found(network.size() / twig_grain + 1);
  for_ranges(executor, network.size(), twig_grain, [&](std::size_t begin, std::size_t end) {
    Found own;
    for (std::uint32_t v = begin; v < end; ++v) {
      if (is_junction[v] != 0) find_twigs(network, is_junction, v, own);
    }
    found[begin / twig_grain] = std::move(own);
  });
  std::vector<Start> starts(1);
  for (const Found& one : found) {
    const Start& last = starts.back();
    starts.push_back({static_cast<std::uint32_t>(last.twig + one.twigs.size()),
                      static_cast<std::uint32_t>(last.step + one.steps.size()),
                      last.entry + one.entries});
  }
  const Start& end = starts.back();
  twigs.charge = {executor.memory(),
                  (sizeof(index::TwigVertex) + sizeof(index::Exits)) * twigs.vertices.size() +
                      sizeof(Twig) * end.twig + sizeof(TwigStep) * end.step,
                  "the trees and chains"};
  twigs.exits.resize(twigs.vertices.size());
  twigs.steps.resize(end.step);
  twigs.all.resize(end.twig + 1);
  twigs.all.back() = {end.entry, end.step, none, 0, 0};
  Buffer<std::uint32_t> twig_of(twigs.vertices.size());
  for_items(executor, true, found.size(), [&](std::size_t i, Executor& /*inner*/) {
    put_in_place(std::exchange(found[i], {}), starts[i], twigs, twig_of);
  });
  return twig_of;
}

/// Calls visit(head, edge) for the arcs of the junction at `vertex`. A tree is none, and nor is
/// a chain that returns.
template <class Visit>
void visit_junction_arcs(const Network& skeleton, const Twigs& twigs,
                         std::span<const std::uint32_t> twig_of, std::uint32_t vertex,
                         std::uint32_t junction, const Visit& visit) {
  for (std::uint32_t arc = skeleton.first[vertex]; arc < skeleton.first[vertex + 1]; ++arc) {
    const index::Rank next = twigs.rank(skeleton.head[arc]);
    if (next.junction) {
      visit(next.number, skeleton.edge[arc]);
      continue;
    }
    const auto& exits = twigs.exits[next.number];
    if (exits[0] == exits[1]) continue;
    visit(exits[0] ^ exits[1] ^ junction,
          skeleton.head.size() + 2 * twig_of[next.number] + (junction == exits[0] ? 0 : 1));
  }
}

Network join_junctions(const Network& skeleton, const Twigs& twigs,
                       std::span<const std::uint32_t> twig_of, Executor& executor) {
  const std::uint32_t junctions = skeleton.size() - twigs.vertices.size();
  Network network;
  network.charge = {executor.memory(), 8 * skeleton.head.size() + 16ULL * junctions, "the graph"};
  network.first.resize(junctions + 1);
  if (!skeleton.points.empty()) network.points.resize(junctions);
  struct Arcs {
    std::vector<std::uint32_t> head;
    std::vector<std::uint32_t> edge;
    std::uint32_t first = 0;
  };
  std::vector<Arcs> of_range(skeleton.size() / twig_grain + 2);
  for_ranges(executor, skeleton.size(), twig_grain, [&](std::size_t begin, std::size_t end) {
    Arcs arcs;
    arcs.head.reserve(skeleton.first[end] - skeleton.first[begin]);
    arcs.edge.reserve(arcs.head.capacity());
    for (std::uint32_t v = begin; v < end; ++v) {
      const auto [number, junction] = twigs.rank(v);
      if (!junction) continue;
      visit_junction_arcs(skeleton, twigs, twig_of, v, number, [&](auto head, auto edge) {
        arcs.head.push_back(head);
        arcs.edge.push_back(edge);
      });
      network.first[number + 1] = arcs.head.size();
      if (!skeleton.points.empty()) network.points[number] = skeleton.points[v];
    }
    of_range[begin / twig_grain] = std::move(arcs);
  });
  for (std::size_t i = 1; i < of_range.size(); ++i) {
    of_range[i].first = of_range[i - 1].first + of_range[i - 1].head.size();
  }
  network.head.resize(of_range.back().first);
  network.edge.resize(of_range.back().first);
  const auto junctions_before = [&](std::size_t v) {
    return v == skeleton.size() ? junctions : twigs.ranks[v / 32].junctions_before;
  };
  for_ranges(executor, skeleton.size(), twig_grain, [&](std::size_t begin, std::size_t end) {
    const Arcs arcs = std::move(of_range[begin / twig_grain]);
    std::copy(arcs.head.begin(), arcs.head.end(), network.head.begin() + arcs.first);
    std::copy(arcs.edge.begin(), arcs.edge.end(), network.edge.begin() + arcs.first);
    for (std::uint32_t j = junctions_before(begin); j < junctions_before(end); ++j) {
      network.first[j + 1] += arcs.first;
    }
  });
  return network;
}

}  // namespace

JunctionNetwork cut_off_twigs(Network skeleton, Executor& executor) {
  const Buffer<std::uint8_t> is_junction = find_junctions(skeleton, executor);
  if (is_junction.empty()) return {std::move(skeleton), {}};
  Twigs twigs;
  twigs.ranks = rank_junctions(is_junction, executor);
  const index::JunctionRanks& last = twigs.ranks.back();
  twigs.vertices.resize(skeleton.size() - last.junctions_before - std::popcount(last.is_junction));
  const Buffer<std::uint32_t> twig_of = list_twigs(skeleton, is_junction, twigs, executor);
  return {join_junctions(skeleton, twigs, twig_of, executor), std::move(twigs)};
}

}  // namespace keyportal::stages
