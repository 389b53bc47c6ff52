#include "stages/fill/default_index.hpp"

#include "stages/fill/centre_table.hpp"
#include "stages/fill/exit_labels_writer.hpp"
#include "stages/fill/labels_writer.hpp"
#include "stages/support/kernels/blocks.hpp"

namespace keyportal::stages {
namespace {

void write_twigs(const Twigs& twigs, const TwigDistances& distances, const Plan& plan,
                 std::span<std::byte> section, Executor& executor) {
  const index::TwigsHeader& header = plan.header.twigs;
  write_array(twigs.ranks, section, header.ranks);
  for_ranges(executor, twigs.vertices.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    std::copy_n(&twigs.vertices[begin], end - begin, &in(section, header.vertices)[begin]);
    if (header.exits.count > 0)
      std::copy_n(&twigs.exits[begin], end - begin, &in(section, header.exits)[begin]);
  });
  for_ranges(executor, distances.entries.size(), 2 * pass_grain, [&](auto begin, auto end) {
    block_kernels<double>().encode(&distances.entries[begin], (end - begin) / block_entries,
                                   plan.twig_code.encoder,
                                   &in(section, header.entries)[begin * header.entry_bytes]);
  });
}

/// All that takes no sweep.
void write_directory(const Shape& shape, const TwigDistances& twigs, const Plan& plan,
                     std::span<std::byte> section, Executor& executor) {
  new (section.data()) auto(plan.header);
  write_twigs(shape.twigs, twigs, plan, section, executor);
  if (const auto* exits = std::get_if<ExitLayout>(&plan.layout))
    return ExitLabelsWriter{shape, plan.scales[0], *exits, section}.write_directory(
        plan.header.twigs, executor);
  const auto& labels = std::get<LabelsLayout>(plan.layout);
  in(section, plan.header.plain.labels)[0] = labels.header;
  LabelsWriter{shape.subdivision, plan.scales, labels, section}.write_directory(
      shape.node_map, plan.scales_of_node, executor);
}

Destination destination_of_rows(const Shape& shape, const Plan& plan, std::size_t scale,
                                Direction direction, std::span<std::byte> section) {
  if (const auto* exits = std::get_if<ExitLayout>(&plan.layout))
    return ExitLabelsWriter{shape, plan.scales[0], *exits, section}.destination(direction);
  return LabelsWriter{shape.subdivision, plan.scales, std::get<LabelsLayout>(plan.layout), section}
      .destination(scale, direction);
}

/// Where the rows of a node start in the section. Those of the next node follow them.
std::uint64_t start_of_rows(const Shape& shape, const Plan& plan, Direction direction,
                            std::size_t node) {
  if (const auto* exits = std::get_if<ExitLayout>(&plan.layout)) {
    const auto& rows = exits->header.rows;
    return rows.offset + direction * rows.count / 2 +
           exits->first_block[node] * plan.scales[0].block_bytes();
  }
  const auto& labels = std::get<LabelsLayout>(plan.layout);
  return labels.header.tails.offset +
         labels.first_tail[direction * shape.subdivision.nodes.size() + node];
}

}  // namespace

RowPlace place_of_row(const Shape& shape, const Plan& plan, std::size_t scale, Direction direction,
                      std::uint32_t node, std::uint32_t position, std::span<std::byte> section) {
  if (const auto* exits = std::get_if<ExitLayout>(&plan.layout))
    return ExitLabelsWriter{shape, plan.scales[0], *exits, section}.place(direction, node,
                                                                          position);
  return LabelsWriter{shape.subdivision, plan.scales, std::get<LabelsLayout>(plan.layout), section}
      .place(scale, direction, node, position);
}

void fill_rows(const Shape& shape, const Customisation& customisation, const Plan& plan,
               const NodeSet& nodes, std::span<std::byte> section, Executor& executor,
               EarlySave* saving) {
  const std::size_t sweeps = plan.scales.size() * customisation.directions().size();
  for_items(executor, true, sweeps, [&](std::size_t item, Executor& inner) {
    const std::size_t scale = item % plan.scales.size();
    const Direction direction = customisation.directions()[item / plan.scales.size()];
    inner.enter_scale(scale, sweeps);
    Destination destination = destination_of_rows(shape, plan, scale, direction, section);
    if (saving != nullptr) {
      destination = [&, write = std::move(destination)](const SweptNode& swept) {
        write(swept);
        saving->report(start_of_rows(shape, plan, direction, swept.index),
                       start_of_rows(shape, plan, direction, swept.index + 1), swept.executor);
      };
    }
    fill({shape, customisation, direction}, plan.scales[scale], nodes, std::move(destination),
         inner);
  });
}

IndexImage fill_index(const Shape& shape, Customisation&& customisation, const Plan& plan,
                      file::ContainerWriter* file, Executor& executor) {
  customisation.inside = {};
  IndexImage image(plan.end.size(), executor);
  const std::span<std::byte> section = image.section();
  std::optional<EarlySave> saving;
  if (file != nullptr) saving.emplace(*file, section, plan.scales.size());
  // The centres have the longest chain of tasks, and so start first.
  for_items(executor, shape.all_vertices() > vertices_worth_a_task, 3,
            [&](std::size_t part, Executor& inner) {
              if (part == 1)
                fill_rows(shape, customisation, plan, every_node, section, inner,
                          saving ? &*saving : nullptr);
              if (part == 0 && plan.centres)
                write_centre_table(shape, customisation, *plan.centres,
                                   plan.header.plain.centre_table, section, inner);
              if (part == 2) write_directory(shape, customisation.twigs, plan, section, inner);
            });
  return image;
}

}  // namespace keyportal::stages
