#include "stages/classes/classes.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <keyportal/errors.hpp>
#include <unordered_map>

namespace keyportal::stages {
namespace {

/// Vertices come in subdivision order, so a class that fits is most often one used just before.
constexpr std::size_t recent_classes = 48;

std::uint32_t scanned_entries(const ScaleRows& rows) {
  return index::probe_bytes / rows.scale.encoder.entry_bytes;
}

/// With no slack only equal rows share a class, so that the key portal is the very best.
bool fits(std::span<const double> row, const double* representative, double slack) {
  if (slack == 0) return std::equal(row.begin(), row.end(), representative);
  double low = index::infinity;
  double high = -index::infinity;
  for (std::size_t i = 0; i < row.size(); ++i) {
    low = std::min(low, row[i] - representative[i]);
    high = std::max(high, row[i] - representative[i]);
    if (high - low > slack) return false;
  }
  return true;
}

/// Hashes the paper's class vector, taken relative to its first entry. Rows with one such vector
/// fit each other, so there are no more classes than vectors (Lemma 6).
std::uint64_t class_vector(std::span<const double> row, double slack) {
  std::uint64_t hash = 0;
  for (const double value : row) {
    const double cell = slack == 0 ? value : std::floor((value - row[0]) / (slack / 2));
    hash = std::rotl((hash ^ std::bit_cast<std::uint64_t>(cell)) * 0x9e3779b97f4a7c15, 29);
  }
  return hash;
}

class Classifier {
 public:
  Classifier(Segment& segment, double slack) : segment_(segment), slack_(slack) {}

  void add(std::span<const double> row, std::uint32_t position) {
    const auto fitting = [&](std::uint32_t c) {
      return fits(row, &shapes_[c * row.size()], slack_);
    };
    auto found = std::find_if(recent_.begin(), recent_.end(), fitting);
    if (found == recent_.end()) {
      const std::uint32_t fresh = segment_.representatives.size();
      std::uint32_t chosen = by_vector_.try_emplace(class_vector(row, slack_), fresh).first->second;
      if (chosen == fresh || !fitting(chosen)) {
        chosen = fresh;
        segment_.representatives.push_back(position);
        shapes_.insert(shapes_.end(), row.begin(), row.end());
      }
      if (recent_.size() == recent_classes) recent_.pop_back();
      found = recent_.insert(recent_.end(), chosen);
    }
    std::rotate(recent_.begin(), found, found + 1);
    segment_.class_of.push_back(recent_[0]);
  }

 private:
  Segment& segment_;
  double slack_;
  std::vector<double> shapes_;
  std::vector<std::uint32_t> recent_;
  std::unordered_map<std::uint64_t, std::uint32_t> by_vector_;
};

void find_classes(const Subdivision& subdivision, const ScaleRows& rows, Segment& segment,
                  Executor& executor) {
  if (segment.width() > 1U << 16) {
    throw MemoryLimitError("a segment would have over 65536 portals: try a larger eta or epsilon");
  }
  const Node& top = subdivision.nodes[segment.node];
  const Charge charge(executor.memory(), std::uint64_t{8} * top.size() * segment.width(),
                      "the classes", "a larger eta or epsilon");
  Classifier classifier(segment, rows.scale.class_slack / rows.scale.code.unit);
  segment.class_of.reserve(top.size());
  std::vector<double> row(segment.width());
  for (std::uint32_t i = segment.node; segment.class_of.size() < top.size(); ++i) {
    const Node& node = subdivision.nodes[i];
    const StoredRow* stored = rows.of_node[i].first;
    for (std::uint32_t place = 0; place < node.separator_size(); ++place) {
      read_segment(rows, *stored, segment, row.data());
      stored = stored->next(rows.block_bytes());
      classifier.add(row, node.begin + place);
    }
    executor.advance(0);
  }
}

}  // namespace

void read_segment(const ScaleRows& rows, const StoredRow& row, const Segment& segment,
                  double* out) {
  const index::Code& code = rows.scale.code;
  const double limit = code.limit < index::infinity
                           ? code.limit
                           : std::max(2 * rows.scale.reach, std::numeric_limits<double>::min());
  std::fill_n(out, segment.width(), limit);
  index::with_entry(rows.scale.encoder.entry_bytes, [&]<class Entry>(Entry) {
    const auto* next = reinterpret_cast<const Entry*>(row.entries());
    for (std::uint32_t block = 0; block < blocks_for(segment.end_column); ++block) {
      if ((row.bitmap()[block / 64] >> (block % 64) & 1) == 0) continue;
      const Entry* entries = std::exchange(next, next + block_entries);
      const std::uint32_t start = block * block_entries;
      const std::uint32_t end = std::min(start + block_entries, segment.end_column);
      for (std::uint32_t column = std::max(start, segment.first_column); column < end; ++column) {
        out[column - segment.first_column] =
            std::min<double>(code.raw(entries[column - start]), limit);
      }
    }
  });
}

unsigned eta_without_tables(const ScaleRows& rows) {
  std::uint32_t most = 1;
  for (const NodeRows& node : rows.of_node)
    most = std::max(most, node.end_column - node.first_column);
  return (most + scanned_entries(rows) - 1) / scanned_entries(rows);
}

std::vector<Segment> classify(const Subdivision& subdivision, const ScaleRows& rows, unsigned eta,
                              Executor& executor) {
  const std::uint32_t scanned = scanned_entries(rows);
  std::vector<Segment> segments;
  std::vector<std::uint32_t> long_ones;
  for (std::uint32_t node = 0; node < rows.of_node.size(); ++node) {
    const std::uint32_t first = rows.of_node[node].first_column;
    const std::uint64_t portals = rows.of_node[node].end_column - first;
    const std::uint64_t count = std::min<std::uint64_t>(eta, (portals + scanned - 1) / scanned);
    for (std::uint64_t i = 0; i < count; ++i) {
      const auto column = [&](std::uint64_t part) {
        return static_cast<std::uint32_t>(first + portals * part / count);
      };
      segments.push_back({node, column(i), column(i + 1), {}, {}});
      if (segments.back().width() > scanned) long_ones.push_back(segments.size() - 1);
    }
  }
  for_items(executor, true, long_ones.size(), [&](std::size_t i, Executor& inner) {
    find_classes(subdivision, rows, segments[long_ones[i]], inner);
  });
  return segments;
}

}  // namespace keyportal::stages
