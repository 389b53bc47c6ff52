#include "stages/update/changes.hpp"

#include <keyportal/errors.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/merge_edges.hpp"
#include "stages/fill/exit_labels_writer.hpp"
#include "stages/support/kernels/blocks.hpp"

namespace keyportal::stages {
namespace {

/// Among the metric's lengths.
std::size_t place_in_metric(const Graph& graph, std::uint32_t edge) {
  if (!graph.directed()) return edge;
  const Edge& arc = graph.edges()[edge];
  const auto links = TwoWayEdges(graph).ends();
  return 2 * (std::ranges::lower_bound(links, ends_of(arc), {}, ends_of) - links.begin()) +
         (arc.u > arc.v ? 1 : 0);
}

/// The heads of exit labels repeat the offsets of their vertices.
void rewrite_heads(const Pinned& pinned, const ExitLayout& layout, std::uint32_t position,
                   const Twig& twig, Draft& draft) {
  const Shape& shape = pinned.units.shape();
  index::with_any_entry(layout.header.entry_bytes, [&]<class Entry>(Entry) {
    using Offset = index::OffsetOf<Entry>;
    auto* const heads =
        reinterpret_cast<index::ExitHead<Offset>*>(in(draft.section, layout.header.heads).data());
    const auto entries = in(draft.section, pinned.plan.header.twigs.entries);
    for (const std::uint32_t vertex : pinned.units.vertices_at(position, position + 1)) {
      const index::Rank rank = shape.twigs.rank(vertex);
      if (rank.junction || shape.twigs.vertices[rank.number].first_entry != twig.first_entry)
        continue;
      for (std::size_t direction = 0; direction < layout.directions; ++direction) {
        index::ExitHead<Offset>& head = heads[direction * shape.all_vertices() + vertex];
        set_offsets(shape.twigs.vertices[rank.number],
                    reinterpret_cast<const Offset*>(&entries[direction * entries.size() / 2]),
                    pinned.units.lower_exit(shape.twigs.exits[rank.number]), head);
        draft.versions->mark(&head, sizeof head);
      }
    }
  });
}

void rewrite_twig(const Pinned& pinned, const TwigDistances& distances, std::size_t number,
                  std::uint32_t position, Draft& draft) {
  const Twig* const twig = &pinned.units.shape().twigs.all[number];
  const index::TwigsHeader& header = pinned.plan.header.twigs;
  const std::size_t first = twig[0].first_entry / block_entries * block_entries;
  const std::size_t blocks = blocks_for(twig[1].first_entry - first);
  for (std::size_t direction = 0; direction < distances.directions; ++direction) {
    const std::size_t entry = first + direction * distances.entries.size() / 2;
    std::byte* const out = &in(draft.section, header.entries)[entry * header.entry_bytes];
    block_kernels<double>().encode(&distances.entries[entry], blocks, pinned.plan.twig_code.encoder,
                                   out);
    draft.versions->mark(out, blocks * block_entries * header.entry_bytes);
  }
  if (const auto* layout = std::get_if<ExitLayout>(&pinned.plan.layout))
    rewrite_heads(pinned, *layout, position, *twig, draft);
}

/// Returns whether the length of its chain has changed.
bool measure_again(const Twigs& twigs, std::size_t number, const Graph& before, const Graph& after,
                   KeptPasses& kept, Changed& changed) {
  TwigDistances& distances = kept.customisation.twigs;
  TwigTotals then;
  TwigTotals now;
  distances.measure(twigs, number, TwoWayEdges(before), then);
  distances.measure(twigs, number, TwoWayEdges(after), now);
  if (!after.directed()) distances.components += now.cut_off - then.cut_off;
  changed.longest_fell |= then.longest == distances.longest && now.longest < then.longest;
  distances.longest = std::max(distances.longest, now.longest);
  const std::size_t first = number * distances.directions;
  return replace_lanes(&kept.metric.lengths.last(distances.chains.size())[first],
                       &distances.chains[first], distances.directions);
}

}  // namespace

std::optional<std::vector<Change>> real_changes(const Graph& graph, std::span<const Edge> changes,
                                                std::size_t most) {
  std::vector<Change> all;
  std::size_t different = 0;
  for (const Edge& change : changes) {
    const Edge* const edge = find_changed_edge(graph, change.u, change.v);
    if (edge == nullptr) throw InputError("", 0, missing_edge(graph, change.u, change.v));
    if (edge->length != change.length && ++different > most) return std::nullopt;
    // Adding zero turns -0.0 into 0.
    all.push_back({static_cast<std::uint32_t>(edge - graph.edges().data()), edge->length,
                   change.length + 0.0});
  }
  // Of two changes to one edge, the later holds.
  std::ranges::reverse(all);
  std::ranges::stable_sort(all, {}, &Change::edge);
  const auto same_edge = [](const Change& a, const Change& b) { return a.edge == b.edge; };
  all.erase(std::unique(all.begin(), all.end(), same_edge), all.end());
  std::erase_if(all, [](const Change& change) { return change.before == change.after; });
  for (const Change& change : all)
    check_length({graph.edges()[change.edge].u, graph.edges()[change.edge].v, change.after},
                 graph.ids());
  return all;
}

std::vector<std::uint32_t> places_of(std::span<const Change> changes) {
  std::vector<std::uint32_t> places(changes.size());
  std::ranges::transform(changes, places.begin(), &Change::edge);
  return places;
}

Graph draft_graph(const Graph& graph, std::span<const Change> changes, Versions& versions,
                  Executor& executor) {
  const Versions::Handle storage = versions.start_draft(std::as_bytes(graph.edges()), executor);
  const std::span edges(reinterpret_cast<Edge*>(storage->bytes().data()), graph.edges().size());
  std::uint64_t zero_lengths = graph.report().zero_lengths;
  for (const Change& change : changes) {
    versions.write(&edges[change.edge].length, &change.after, sizeof change.after);
    zero_lengths += static_cast<int>(change.after == 0) - static_cast<int>(change.before == 0);
  }
  return GraphAccess::with_edges(graph, edges, storage, zero_lengths);
}

Changed take_lengths(std::span<const Change> changes, const Graph& before, const Graph& after,
                     const Pinned& pinned, KeptPasses& kept, Draft& draft) {
  const UpdateUnits& units = pinned.units;
  const Twigs& twigs = units.shape().twigs;
  Changed changed;
  // Each with the position of its lower exit.
  std::vector<std::pair<std::size_t, std::uint32_t>> changed_twigs;
  for (const Change& change : changes) {
    const Edge& edge = after.edges()[change.edge];
    const std::uint32_t position = std::max(units.position(edge.u), units.position(edge.v));
    changed.holders.push_back(units.unit_at(position));
    kept.metric.lengths[place_in_metric(after, change.edge)] = change.after;
    const index::Rank rank = twigs.rank(twigs.rank(edge.u).junction ? edge.v : edge.u);
    if (rank.junction) {
      changed.to_eliminate.push_back(changed.holders.back());
      continue;
    }
    const auto twig = std::ranges::lower_bound(twigs.all, twigs.vertices[rank.number].first_entry,
                                               {}, &Twig::first_entry);
    changed_twigs.emplace_back(twig - twigs.all.begin(), position);
  }
  std::ranges::sort(changed_twigs);
  changed_twigs.erase(std::unique(changed_twigs.begin(), changed_twigs.end()), changed_twigs.end());
  for (const auto& [number, position] : changed_twigs) {
    if (measure_again(twigs, number, before, after, kept, changed))
      changed.to_eliminate.push_back(units.unit_at(position));
    rewrite_twig(pinned, kept.customisation.twigs, number, position, draft);
  }
  return changed;
}

}  // namespace keyportal::stages
