#include "core/src/index/labels.hpp"

#include <algorithm>

namespace keyportal::index {
namespace {

void check_header(const Labels& labels) {
  const LabelsHeader& header = labels.header;
  require(std::has_single_bit(header.entry_bytes) && header.entry_bytes <= 8, "width");
  require(!labels.scales.empty() && labels.scales.size() <= max_label_scales, "scale count");
  require(header.head_bytes % 8 == 0 &&
              header.head_bytes >=
                  sizeof(Head) + 8 * std::uint64_t{header.bitmap_words} +
                      std::uint64_t{header.head_blocks} * block_entries * header.entry_bytes &&
              header.heads.count >= std::uint64_t{header.vertices} * header.head_bytes,
          "heads");
  require(header.segmented == 0, "flags");
  for (std::uint32_t scale = 0; scale < labels.scales.size(); ++scale) {
    const std::uint64_t blocks = labels.scales[scale].blocks;
    const std::uint64_t words = (blocks + 63) / 64;
    require(blocks <= 1U << 16, "row length");
    require(
        labels.scales[scale].first_word + (labels.dense(scale) ? 0 : words) <= header.bitmap_words,
        "bitmap");
    require(scale > 0 || header.mask_words == 0 || words <= header.mask_words, "mask");
  }
}

void check_node(const Labels& labels, const std::byte* record) {
  const auto* words = reinterpret_cast<const std::uint32_t*>(record);
  const auto scales = load<NodeScales>(record);
  require(std::size_t{scales.likeliest} + scales.left_out < labels.scales.size(), "first scale");
  for (std::size_t scale = 0; scale < labels.scales.size(); ++scale) {
    require(words[1 + scale] <= labels.scales[scale].blocks * block_entries, "row end");
  }
}

}  // namespace

Labels::Labels(const Section& of, const LabelsHeader& stored,
               std::span<const KeyLinesHeader> of_scale)
    : header(stored),
      scales(of[stored.scales]),
      dense_scale(stored.dense_top != 0 ? scales.size() - 1 : max_label_scales),
      nodes(of.nodes(stored.nodes, 4 * (1 + stored.scales.count) + 8ULL * stored.mask_words)),
      heads(of[stored.heads].data()),
      tails(of[stored.tails].data()) {
  check_header(*this);
  masks = MaskPlaces(header, scales);
  require(of_scale.empty() || of_scale.size() == scales.size(), "scales of the key lines");
  if (std::any_of(of_scale.begin(), of_scale.end(), [](auto& one) { return one.levels > 0; })) {
    for (const KeyLinesHeader& one : of_scale) key_lines.emplace_back(of, one, stored);
  }
  check_tails(of);
  of.check_each(nodes.hash.slots, [&](std::uint32_t slot) { check_node(*this, nodes.at(slot)); });
}

void Labels::check_tails(const Section& of) const {
  const std::uint64_t bound = header.tail_bound(scales.back().blocks);
  of.check_each(header.vertices, [&](std::uint32_t vertex) {
    const std::uint64_t tail = head(vertex).tail();
    require(tail % 8 == 0 && header.tails.offset + tail + bound <= of.size(), "tail");
  });
}

VertexRole Labels::role(std::uint32_t vertex, std::uint64_t scale) const {
  const Head& of = head(vertex);
  const bool in_leaf = (of.tail_and_roles & Head::leaf_flag) != 0;
  return {.cluster = 0,
          .separator_level = in_leaf ? VertexRole::none : level_of(of.home),
          .portal = ((of.tail_and_roles >> (Head::role_shift + scale)) & 1) != 0};
}

}  // namespace keyportal::index
