#include "stages/freeze/default_index.hpp"

#include "stages/freeze/key_lines_writer.hpp"
#include "stages/freeze/labels_writer.hpp"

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

index::CentreTableHeader plan_centres(const CentreTable& table, Placer& placer) {
  return {table.centres.count(), table.budget.offset_unit,
          placer.place<index::CentreBound>(table.budget.bounds.size()),
          placer.place<index::CentreOffset>(table.offsets.size()),
          placer.place<std::uint8_t>(table.entry_count())};
}

void write_centres(const Shape& shape, const CentreTable& table, std::span<const Scale> scales,
                   const index::CentreTableHeader& header, std::span<std::byte> section,
                   Executor& executor) {
  executor.enter("centres");
  write_array(table.budget.bounds, section, header.bounds);
  add_likely_scales(in(section, header.bounds), scales);
  write_array(table.offsets, section, header.offsets);
  compute_entries(shape, table, in(section, header.entries), executor);
}

}  // namespace

Oracle freeze_default(const Graph& graph, const Recipe& recipe, const Shape& shape,
                      const DefaultScales& scales, const std::vector<ScaleRows>& rows,
                      const std::vector<KeyLines>& key_lines,
                      const std::optional<CentreTable>& table, Executor& executor) {
  const Subdivision& subdivision = shape.subdivision;
  const std::uint64_t keyed_scales = std::count_if(key_lines.begin(), key_lines.end(),
                                                   [](auto& one) { return !one.tables.empty(); });
  Placer placer;
  const auto start = placer.place<index::KeyedLabelsHeader>(1);
  const LabelsPlan labels = plan_labels(
      {&subdivision, &shape.node_map, rows, scales.likeliest, keyed_scales > 0}, placer);
  index::KeyedLabelsHeader header;
  header.plain.start = {keyed_scales > 0 ? index::Kind::keyed_labels : index::Kind::labels, 0,
                        scales.components, labels.max_probes + keyed_scales + (table ? 1 : 0)};
  if (table) header.plain.centre_table = plan_centres(*table, placer);
  header.plain.labels = placer.place<index::LabelsHeader>(1);
  std::vector<index::KeyLinesHeader> keyed;
  if (keyed_scales > 0) {
    for (const KeyLines& one : key_lines)
      keyed.push_back(plan_key_lines(one, subdivision, shape.node_map, placer));
    header.key_lines = placer.place<index::KeyLinesHeader>(keyed.size());
  }
  const auto write = [&](std::span<std::byte> section) {
    in(section, start)[0] = header;
    in(section, header.plain.labels)[0] = labels.header;
    write_array(keyed, section, header.key_lines);
    for_items(executor, table.has_value(), 2, [&](std::size_t part, Executor& inner) {
      if (part == 0) write_labels(labels, section, inner);
      if (part == 0 || !table) return;
      write_centres(shape, *table, scales.all, header.plain.centre_table, section, inner);
    });
    for (std::size_t scale = 0; scale < keyed.size(); ++scale) {
      write_key_lines(key_lines[scale], subdivision, shape.node_map, keyed[scale], section,
                      executor);
    }
  };
  return freeze(graph, recipe, placer, write, executor);
}

}  // namespace keyportal::stages
