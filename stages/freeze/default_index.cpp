#include "stages/freeze/default_index.hpp"

#include "stages/freeze/exit_labels_writer.hpp"
#include "stages/freeze/key_lines_writer.hpp"
#include "stages/freeze/labels_writer.hpp"
#include "stages/freeze/twigs_writer.hpp"

namespace keyportal::stages {
namespace {

/// Notes beside each value of an entry which scales the pairs that it leaves open are likely to
/// need.
void add_likely_scales(std::span<index::CentreBound> bounds, std::span<const Scale> scales) {
  // A scale's answer certifies itself only somewhat above its lower limit.
  constexpr double caution = 0.97;
  for (std::size_t entry = 0; entry < bounds.size(); ++entry) {
    const double distance = bounds[std::clamp<std::size_t>(entry, 1, bounds.size() - 2)].upper;
    const std::uint8_t scale = scale_of(caution * distance, scales);
    bounds[entry].scales.lowest = entry == 0 ? 0 : scale;
    bounds[entry].scales.below_limit =
        entry + 1 == bounds.size() ? 0 : index::max_label_scales - scale;
  }
}

index::CentreTableHeader plan_centres(const CentreTable& table, std::uint32_t vertices,
                                      Placer& placer) {
  return {table.centres.count(), table.budget.offset_unit,
          placer.place<index::CentreBound>(table.budget.bounds.size()),
          placer.place<index::CentreOffset>(vertices),
          placer.place<std::uint8_t>(table.entry_count())};
}

/// A vertex in a twig takes the centre of the exit that makes its offset the shortest.
void write_offsets(const Twigs& twigs, const TwigDistances& distances, const CentreTable& table,
                   std::span<index::CentreOffset> offsets, Executor& executor) {
  for_ranges(executor, offsets.size(), pass_grain / 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      const index::Rank rank = twigs.rank(v);
      if (rank.junction) {
        offsets[v] = table.offsets[rank.number];
        continue;
      }
      const index::TwigVertex& vertex = twigs.vertices[rank.number];
      offsets[v] = {0, UINT16_MAX};
      for (std::uint32_t exit = 0; exit < vertex.exit_count(); ++exit) {
        const auto [centre, from_exit] = table.offsets[twigs.exits[rank.number][exit]];
        const std::size_t entry = vertex.own_entries() + exit;
        const int offset =
            from_exit + table.budget.offset(std::max(distances.entry(entry, forward),
                                                     distances.entry(entry, backward)));
        if (offset < offsets[v].offset) offsets[v] = {centre, static_cast<std::uint16_t>(offset)};
      }
    }
  });
}

void write_centres(const Shape& shape, const TwigDistances& twigs, const CentreTable& table,
                   std::span<const Scale> scales, const index::CentreTableHeader& header,
                   std::span<std::byte> section, Executor& executor) {
  executor.enter("centres");
  write_array(table.budget.bounds, section, header.bounds);
  add_likely_scales(in(section, header.bounds), scales);
  write_offsets(shape.twigs, twigs, table, in(section, header.offsets), executor);
  compute_entries(shape, table, in(section, header.entries), executor);
}

/// One of the two layouts of the rows.
struct RowsPlan {
  std::optional<ExitLabelsPlan> of_exits;
  LabelsPlan labels;
  std::vector<index::KeyLinesHeader> key_lines;
};

/// Also counts their probes.
RowsPlan plan_layout(const Shape& shape, const DefaultScales& scales,
                     const std::vector<ScaleRows>& rows, const std::vector<KeyLines>& key_lines,
                     index::JunctionLabelsHeader& header, Placer& placer) {
  const auto forward_rows = std::span(rows).first(scales.all.size());
  RowsPlan plan{
      plan_exit_labels(shape, forward_rows, rows.size() / forward_rows.size(), placer), {}, {}};
  std::uint64_t& probes = header.plain.start.max_probes;
  if (plan.of_exits) {
    header.exit_labels = plan.of_exits->header;
    probes = plan.of_exits->max_probes;
    return plan;
  }
  const std::uint64_t keyed_scales = std::count_if(key_lines.begin(), key_lines.end(),
                                                   [](auto& one) { return !one.tables.empty(); });
  plan.labels =
      plan_labels({&shape.subdivision, &shape.node_map, forward_rows, keyed_scales > 0,
                   scales.likeliest, scales.highest, std::span(rows).subspan(forward_rows.size())},
                  placer);
  header.plain.labels = placer.place<index::LabelsHeader>(1);
  for (std::size_t i = 0; keyed_scales > 0 && i < key_lines.size(); ++i) {
    plan.key_lines.push_back(
        plan_key_lines(key_lines[i], shape.subdivision, shape.node_map, placer));
  }
  header.key_lines = placer.place<index::KeyLinesHeader>(plan.key_lines.size());
  probes = plan.labels.max_probes + keyed_scales;
  // Two chains have four pairs of exits.
  if (!shape.twigs.empty()) probes = 4 * probes + 1;
  return plan;
}

void write_rows(const Shape& shape, const std::vector<ScaleRows>& rows,
                const std::vector<KeyLines>& key_lines, const RowsPlan& plan,
                const index::JunctionLabelsHeader& header, std::span<std::byte> section,
                Executor& executor) {
  if (plan.of_exits) return write_exit_rows(shape, rows, *plan.of_exits, section, executor);
  in(section, header.plain.labels)[0] = plan.labels.header;
  write_array(plan.key_lines, section, header.key_lines);
  write_labels(plan.labels, section, executor);
  for (std::size_t i = 0; i < plan.key_lines.size(); ++i) {
    write_key_lines(key_lines[i], shape.subdivision, shape.node_map, plan.key_lines[i], section,
                    executor);
  }
}

}  // namespace

Oracle freeze_default(const Graph& graph, const Recipe& recipe, const Shape& shape,
                      const Customisation& customisation, const DefaultScales& scales,
                      const std::vector<ScaleRows>& rows, const std::vector<KeyLines>& key_lines,
                      const std::optional<CentreTable>& table, Executor& executor) {
  const TwigDistances& twigs = customisation.twigs;
  Placer placer;
  const auto start = placer.place<index::JunctionLabelsHeader>(1);
  index::JunctionLabelsHeader header;
  header.plain.start = {index::Kind::junction_labels, 0, scales.components};
  const RowsPlan plan = plan_layout(shape, scales, rows, key_lines, header, placer);
  header.twigs = plan_twigs(shape.twigs, twigs, scales.twigs, !plan.of_exits, placer);
  if (table) {
    header.plain.centre_table = plan_centres(*table, graph.vertex_count(), placer);
    ++header.plain.start.max_probes;
  }
  const auto write = [&](std::span<std::byte> section) {
    in(section, start)[0] = header;
    const bool fork = graph.vertex_count() > vertices_worth_a_task;
    for_items(executor, fork, 3, [&](std::size_t part, Executor& inner) {
      if (part == 0) {
        write_rows(shape, rows, key_lines, plan, header, section, inner);
      } else if (part == 1) {
        write_twigs(shape.twigs, twigs, scales.twigs, header.twigs, section, inner);
        if (plan.of_exits) write_exit_heads(shape, *plan.of_exits, header.twigs, section, inner);
      } else if (table) {
        write_centres(shape, twigs, *table, scales.all, header.plain.centre_table, section, inner);
      }
    });
  };
  return freeze(graph, recipe, placer, write, executor);
}

}  // namespace keyportal::stages
