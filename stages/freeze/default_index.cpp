#include "stages/freeze/default_index.hpp"

#include "stages/fill/labels_writer.hpp"
#include "stages/freeze/key_lines_writer.hpp"

namespace keyportal::stages {

std::vector<KeyLines> default_key_lines(const Shape& shape, const Plan& plan,
                                        const IndexImage& image, Executor& executor) {
  std::vector<KeyLines> all(plan.header.key_lines.count);
  for_items(executor, true, all.size(), [&](std::size_t i, Executor& inner) {
    if (plan.keyed_nodes[i].empty()) return;
    const LabelsWriter labels{shape.subdivision, plan.scales, std::get<LabelsLayout>(plan.layout),
                              image.section()};
    all[i] = make_key_lines(shape.subdivision, plan.scales[i], labels.written(i, inner),
                            tables_for_speed(plan.scales[i], plan.keyed_nodes[i]), inner);
    if (plan.room == Room::tight) return;
    for (NodeKeyTable& table : all[i].tables) add_spare_classes(plan.scales[i], table);
  });
  return all;
}

IndexImage freeze_default(const Shape& shape, const Plan& plan, IndexImage image,
                          const std::vector<KeyLines>& key_lines, Executor& executor) {
  Placer placer = plan.end;
  std::vector<index::KeyLinesHeader> headers(key_lines.size());
  for (std::size_t i = 0; i < headers.size(); ++i)
    headers[i] = lay_out_key_lines(key_lines[i], shape.subdivision, shape.node_map, placer);
  image.grow_to(placer.size(), executor);
  write_array(headers, image.section(), plan.header.key_lines);
  for (std::size_t i = 0; i < headers.size(); ++i)
    write_key_lines(key_lines[i], shape.subdivision, shape.node_map, headers[i], image.section(),
                    executor);
  return image;
}

}  // namespace keyportal::stages
