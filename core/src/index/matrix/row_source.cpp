// Each raw value is that of the single query, to the bit, or else both are beyond the code's limit.
// Whole numbers are added as doubles, which is exact.
#include "core/src/index/matrix/row_source.hpp"

#include <algorithm>

#include "core/src/index/exit_labels.hpp"
#include "core/src/index/junction_labels.hpp"

namespace keyportal::index {
namespace {

Code code_of_sums(const Code& stored, std::uint32_t entry_bytes) {
  return entry_bytes == 4 ? Code{.limit = too_far} : stored;
}

void prefetch_lines(const void* start, std::size_t lines) {
  for (std::size_t line = 0; line < lines; ++line)
    __builtin_prefetch(static_cast<const std::byte*>(start) + 64 * line);
}

/// A vertex's row is the lesser of its exits' rows.
template <class Entry>
class MergedExitRows final : public RowSource {
 public:
  explicit MergedExitRows(const ExitLabels& labels) : labels_(labels) {
    scales = {{.code = code_of_sums(labels.code, sizeof(Entry)), .blocks = most_exit_row_blocks}};
    exact = sizeof(Entry) > 2;
    twigs = &labels.twigs;
  }

  [[nodiscard]] End end(std::uint32_t vertex, Direction /*direction*/) const override {
    return End::at(vertex);
  }

  void prefetch_head(std::uint32_t row, Direction direction) const override {
    __builtin_prefetch(&labels_.head<Entry>(row, direction));
  }

  void prefetch_row(std::uint32_t row, Direction direction) const override {
    for (const int exit : {0, 1}) prefetch_lines(labels_.row<Entry>(row, exit, direction), 3);
  }

  [[nodiscard]] NodeKey home(std::uint32_t row, Direction direction) const override {
    return labels_.head<Entry>(row, direction).key();
  }

  void find_node(NodeKey key, NodeScan& scan) const override {
    const FrontBlocks front = labels_.front(key, key);
    scan.only_mask = front.blocks();
    scan.masks[0] = &scan.only_mask;
    scan.end[0] =
        front.blocks() == 0 ? 0 : std::bit_width(front.blocks()) * block_entries - front.unshared();
  }

  [[nodiscard]] const std::uint64_t* stored(std::uint32_t /*row*/,
                                            std::uint32_t /*scale*/) const override {
    return nullptr;
  }

  void decode(std::uint32_t row, Direction direction, std::uint32_t /*scale*/, std::uint32_t block,
              void* out) const override {
    labels_.kernels.decode(labels_, row, direction, block, out);
  }

 private:
  const ExitLabels& labels_;
};

/// A row is a vertex of the labels, whose number tells its direction.
template <class Entry>
class JunctionRows final : public RowSource {
 public:
  explicit JunctionRows(const JunctionLabels& junctions)
      : junctions_(junctions), labels_(junctions.labels()) {
    scales.assign(labels_.scales.begin(), labels_.scales.end());
    for (LabelScale& scale : scales) scale.code = code_of_sums(scale.code, sizeof(Entry));
    exact = sizeof(Entry) > 2;
    has_offsets = !junctions.twigs.empty();
    twigs = &junctions.twigs;
  }

  [[nodiscard]] End end(std::uint32_t vertex, Direction direction) const override {
    return twigs->with_offsets(junctions_.end(twigs->rank(vertex), direction), twigs->rank(vertex),
                               direction);
  }

  void prefetch_head(std::uint32_t row, Direction /*direction*/) const override {
    labels_.prefetch_head(row);
  }

  void prefetch_row(std::uint32_t row, Direction /*direction*/) const override {
    prefetch_lines(labels_.tail_block<Entry>(labels_.head(row), 0), 9);
  }

  [[nodiscard]] NodeKey home(std::uint32_t row, Direction /*direction*/) const override {
    return labels_.head(row).home;
  }

  void find_node(NodeKey key, NodeScan& scan) const override {
    const std::byte* const record = labels_.nodes.find(key);
    const auto node = load<NodeScales>(record);
    for (std::size_t scale = 0; scale < scales.size(); ++scale) {
      scan.end[scale] = load<std::uint32_t>(record + 4 * (1 + scale));
      if (const std::uint64_t start = labels_.masks.start[scale]; start != 0)
        scan.masks[scale] = reinterpret_cast<const std::uint64_t*>(record + start);
    }
    scan.likeliest = node.likeliest;
    scan.highest = scales.size() - 1 - node.left_out;
  }

  [[nodiscard]] const std::uint64_t* stored(std::uint32_t row, std::uint32_t scale) const override {
    return labels_.dense(scale) ? nullptr
                                : Labels::bitmap(labels_.head(row)) + scales[scale].first_word;
  }

  void decode(std::uint32_t row, Direction /*direction*/, std::uint32_t scale, std::uint32_t block,
              void* out) const override {
    const Entry* const entries = labels_.find_block<Entry>(labels_.head(row), scale, block);
    std::array<RawOf<Entry>, block_entries> raws;
    raws.fill(infinity);
    for (std::size_t i = 0; entries != nullptr && i < block_entries; ++i)
      raws[i] = raw_of(entries[i], scales[scale].code);
    std::memcpy(out, raws.data(), sizeof raws);
  }

 private:
  const JunctionLabels& junctions_;
  const Labels& labels_;
};

}  // namespace

std::unique_ptr<const RowSource> row_source(const ExitLabels& labels) {
  return with_any_entry(labels.entry_bytes,
                        [&]<class Entry>(Entry) -> std::unique_ptr<const RowSource> {
                          return std::make_unique<MergedExitRows<Entry>>(labels);
                        });
}

std::unique_ptr<const RowSource> row_source(const JunctionLabels& labels) {
  if (!labels.by_blocks()) return nullptr;
  return with_any_entry(labels.labels().header.entry_bytes,
                        [&]<class Entry>(Entry) -> std::unique_ptr<const RowSource> {
                          return std::make_unique<JunctionRows<Entry>>(labels);
                        });
}

}  // namespace keyportal::index
