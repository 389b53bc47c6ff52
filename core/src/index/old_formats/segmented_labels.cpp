#include "core/src/index/old_formats/segmented_labels.hpp"

#include <algorithm>

namespace keyportal::index {
namespace {

/// The least raw sum over the columns from `first` to `end`.
template <class Entry>
double scan_columns(const Labels& labels, const Head& u, const Head& v, std::uint32_t first,
                    std::uint32_t end) {
  const Code& code = labels.scales[0].code;
  double least = infinity;
  for (std::uint32_t block = first / block_entries; block * block_entries < end; ++block) {
    const auto* from_u = labels.find_block<Entry>(u, 0, block);
    const auto* from_v = labels.find_block<Entry>(v, 0, block);
    if (from_u == nullptr || from_v == nullptr) continue;
    const std::uint32_t start = block * block_entries;
    const std::uint32_t lanes = std::min(end - start, block_entries);
    for (std::uint32_t lane = std::max(first, start) - start; lane < lanes; ++lane) {
      least = std::min<double>(least, code.raw(from_u[lane]) + code.raw(from_v[lane]));
    }
  }
  return least;
}

/// The checks can only fail on a damaged file, whose tables are too large to check on opening.
std::uint32_t key_column(const Section& section, const Segment& segment, std::uint32_t u,
                         std::uint32_t v) {
  const std::uint32_t place_u = u - segment.first_vertex;
  const std::uint32_t place_v = v - segment.first_vertex;
  if (std::max(place_u, place_v) >= segment.class_of.count) return segment.first_column;
  const auto class_of = section[segment.class_of];
  const auto keys = section[segment.keys];
  const std::uint64_t high = std::max(class_of[place_u], class_of[place_v]);
  const std::uint64_t low = std::min(class_of[place_u], class_of[place_v]);
  return std::min(segment.first_column + keys[high * (high + 1) / 2 + low], segment.end_column - 1);
}

void check_segment(const Section& section, const Labels& labels, const Segment& segment) {
  require(segment.first_column < segment.end_column &&
              segment.end_column <= labels.scales[0].blocks * block_entries,
          "segment");
  if (segment.classes == 0) return;
  const std::uint64_t classes = segment.classes;
  require(section[segment.keys].size() == classes * (classes + 1) / 2, "key portal table");
  const auto class_of = section[segment.class_of];
  require(std::all_of(class_of.begin(), class_of.end(), [&](auto c) { return c < classes; }),
          "class");
}

LabelsHeader without_segments(LabelsHeader header) {
  require(header.entry_bytes != 4 && header.dense_top == 0 &&
              header.nodes.record_bytes >= sizeof(SegmentedNode),
          "flags");
  header.segmented = 0;
  return header;
}

}  // namespace

SegmentedLabels::SegmentedLabels(const Section& of, const LabelsHeader& stored)
    : section(of), labels(of.trusted(), without_segments(stored)), segments(of[stored.segments]) {
  labels.check_tails(of);
  for (std::uint32_t slot = 0; slot < labels.nodes.hash.slots; ++slot) {
    const auto node = load<SegmentedNode>(labels.nodes.at(slot));
    require(*std::max_element(node.end, node.end + most_front_separators) <= segments.size(),
            "node");
  }
  for (const Segment& segment : segments) check_segment(of, labels, segment);
}

double SegmentedLabels::distance(std::uint32_t u, std::uint32_t v, std::uint64_t& probes) const {
  const auto node = load<SegmentedNode>(labels.node(labels.head(u), labels.head(v)));
  double least = infinity;
  for (std::uint32_t separator = 0; separator < most_front_separators; ++separator) {
    for (std::uint32_t i = node.first[separator]; i < node.end[separator]; ++i, ++probes) {
      const Segment& segment = segments[i];
      const bool keyed = segment.classes != 0;
      const std::uint32_t first = keyed ? key_column(section, segment, u, v) : segment.first_column;
      with_entry(labels.header.entry_bytes, [&]<class Entry>(Entry) {
        least = std::min(least, scan_columns<Entry>(labels, labels.head(u), labels.head(v), first,
                                                    keyed ? first + 1 : segment.end_column));
      });
    }
  }
  return labels.scales[0].code.distance(least);
}

}  // namespace keyportal::index
