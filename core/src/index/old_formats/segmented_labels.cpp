#include "core/src/index/format1/key_lookup.hpp"

#include <algorithm>
#include <bit>

namespace keyportal::index {
namespace {

/// Null where the block is out of the vertex's reach.
template <class Entry>
const Entry* find_block(const Labels& labels, const Head& of, std::uint32_t block) {
  const std::uint64_t word = Labels::bitmap(of)[block / 64];
  const std::uint64_t bit = std::uint64_t{1} << (block % 64);
  if ((word & bit) == 0) return nullptr;
  return labels.tail_block<Entry>(
      of, Labels::blocks_before(of, block / 64) + std::popcount(word & (bit - 1)));
}

/// The least raw sum over the columns from `first` to `end`.
template <class Entry>
double scan_columns(const Labels& labels, const Head& u, const Head& v, std::uint32_t first,
                    std::uint32_t end) {
  const Code& code = labels.scales[0].code;
  double least = infinity;
  for (std::uint32_t block = first / block_entries; block * block_entries < end; ++block) {
    const auto* from_u = find_block<Entry>(labels, u, block);
    const auto* from_v = find_block<Entry>(labels, v, block);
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
std::uint32_t key_column(const Labels& labels, const Segment& segment, std::uint32_t u,
                         std::uint32_t v) {
  const std::uint32_t place_u = u - segment.first_vertex;
  const std::uint32_t place_v = v - segment.first_vertex;
  if (std::max(place_u, place_v) >= segment.class_of.count) return segment.first_column;
  const auto* class_of =
      reinterpret_cast<const std::uint32_t*>(labels.section + segment.class_of.offset);
  const auto* keys = reinterpret_cast<const std::uint16_t*>(labels.section + segment.keys.offset);
  const std::uint64_t high = std::max(class_of[place_u], class_of[place_v]);
  const std::uint64_t low = std::min(class_of[place_u], class_of[place_v]);
  return std::min(segment.first_column + keys[high * (high + 1) / 2 + low], segment.end_column - 1);
}

template <class Entry>
double probe(const Labels& labels, const Segment& segment, std::uint32_t u, std::uint32_t v) {
  if (segment.classes == 0) {
    return scan_columns<Entry>(labels, labels.head(u), labels.head(v), segment.first_column,
                               segment.end_column);
  }
  const std::uint32_t key = key_column(labels, segment, u, v);
  return scan_columns<Entry>(labels, labels.head(u), labels.head(v), key, key + 1);
}

}  // namespace

double key_portal_distance(const Labels& labels, std::uint32_t u, std::uint32_t v,
                           std::uint64_t& probes) {
  const auto node = load<SegmentedNode>(labels.node(labels.head(u), labels.head(v)));
  double least = infinity;
  with_entry(labels.header.entry_bytes, [&]<class Entry>(Entry) {
    for (std::uint32_t path = 0; path < max_paths; ++path) {
      for (std::uint32_t segment = node.first[path]; segment < node.end[path]; ++segment) {
        least = std::min(least, probe<Entry>(labels, labels.segments[segment], u, v));
        ++probes;
      }
    }
  });
  return labels.scales[0].code.distance(least);
}

}  // namespace keyportal::index
