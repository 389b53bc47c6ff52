#include "stages/update/spare_classes.hpp"

#include "stages/update/block_set.hpp"

namespace keyportal::stages {

SpareClasses::SpareClasses(const Shape& shape, const Plan& plan,
                           std::span<const KeyLines> key_lines)
    : shape_(shape), plan_(plan) {
  for (std::size_t scale = 0; scale < key_lines.size(); ++scale) {
    for (const NodeKeyTable& table : key_lines[scale].tables) {
      tables_.push_back({scale,
                         table.node,
                         {static_cast<std::uint16_t>(table.rows - 1),
                          static_cast<std::uint16_t>(table.columns - 1)}});
      members_ += shape.node(table.node).size();
    }
  }
}

void SpareClasses::join(std::size_t scale, std::uint32_t position, std::size_t block,
                        Draft& draft) const {
  for (const Table& table : tables_) {
    const Node& node = shape_.node(table.node);
    if (table.scale != scale || position < node.separator_end || position >= node.end) continue;
    const auto front = plan_.scales[scale].mask_of(table.node);
    if (block >= 64 * front.size() || !has_block(front, block)) continue;
    const bool right = node.children[1] != none && position >= shape_.node(node.children[1]).begin;
    const index::KeyLinesHeader& header = in(draft.section, plan_.header.key_lines)[scale];
    std::uint16_t& own =
        in(draft.section,
           header.classes)[std::size_t{shape_.subdivision.order[position]} * header.levels +
                           node.level()];
    if (draft.versions->write(&own, &table.spare[right ? 1 : 0], sizeof own)) ++draft.classes_left;
  }
}

}  // namespace keyportal::stages
