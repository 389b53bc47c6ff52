// The default index: a table of centres for far pairs, and behind it the labels of a few scales
// that share one subdivision of the graph's junctions.
#include <array>

#include "core/src/index/centre_table.hpp"
#include "core/src/index/exit_labels.hpp"
#include "core/src/index/junction_labels.hpp"
#include "core/src/index/kinds.hpp"
#include "core/src/index/matrix/by_blocks.hpp"
#include "core/src/index/matrix/by_rows.hpp"

namespace keyportal::index {
namespace {

/// `Near` is JunctionLabels or ExitLabels.
template <class Near>
class DefaultIndex final : public Index {
 public:
  DefaultIndex(const CentreTable& table, Near labels)
      : table_(table), labels_(std::move(labels)), rows_(row_source(labels_)) {}

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override {
    if (table_.empty()) return labels_.distance(u, v, {});
    labels_.expect(u, v);
    const CentreTable::Cell cell = table_.cell(u, v);
    if (table_.certifies(cell)) [[likely]] {
      return table_.answer(cell);
    }
    return labels_.distance(u, v, table_.likely_scales(cell));
  }

  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override {
    std::array<OpenPair, chunk> open;
    for (std::size_t first = 0; first < out.size(); first += chunk) {
      const auto answers = out.subspan(first, std::min(chunk, out.size() - first));
      const std::size_t count = ask_table(&sources[first], &targets[first], answers, open.data());
      labels_.distances({&sources[first], &targets[first], answers.data(), {open.data(), count}});
    }
  }

  void matrix(const MatrixTile& tile) const override {
    if (rows_ != nullptr && std::min(tile.sources.size(), tile.targets.size()) >= fewest_for_blocks)
      return matrix_by_blocks(table_, *rows_, tile, is_symmetric());
    if (table_.empty() || tile.targets.size() < fewest_for_rows) return Index::matrix(tile);
    matrix_by_rows(
        table_, [this](const Batch& batch) { labels_.distances(batch); }, tile);
  }

  /// Both ends then read the same rows, and every sum has two terms, or is a sum of two such sums.
  [[nodiscard]] bool is_symmetric() const override {
    return rows_ != nullptr && labels_.twigs.directions() == 1;
  }

  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override {
    if (table_.empty()) return labels_.probes(u, v, {});
    const CentreTable::Cell cell = table_.cell(u, v);
    return table_.certifies(cell) ? 1 : 1 + labels_.probes(u, v, table_.likely_scales(cell));
  }

  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const override {
    std::vector<VertexRole> all(labels_.twigs.vertex_count(), {.cluster = 0});
    for (std::uint32_t v = 0; v < all.size(); ++v) {
      if (labels_.twigs.rank(v).junction) all[v] = labels_.role(v, scale);
    }
    return all;
  }

  [[nodiscard]] Buffer<std::uint64_t> homes(Loops& loops) const override {
    Buffer<std::uint64_t> all(labels_.twigs.junction_count());
    for_all(loops, labels_.twigs.vertex_count(), [&](std::uint32_t v) {
      if (const Rank rank = labels_.twigs.rank(v); rank.junction)
        all[rank.number] = labels_.home(v);
    });
    return all;
  }

 private:
  static constexpr std::size_t chunk = 2048;

  /// Answers all pairs without a branch, and lists in `open` those that are not certified yet.
  std::size_t ask_table(const Vertex* sources, const Vertex* targets, std::span<double> out,
                        OpenPair* open) const {
    if (table_.empty()) {
      for (std::uint32_t i = 0; i < out.size(); ++i) open[i] = {i, {}};
      return out.size();
    }
    constexpr std::size_t ahead = 16;
    std::array<CentreTable::Cell, ahead> cells;
    const CentreTable table = table_;
    std::size_t count = 0;
    for (std::size_t i = 0; i < out.size() + ahead; ++i) {
      CentreTable::Cell& cell = cells[i % ahead];
      if (i >= ahead) {
        open[count] = {static_cast<std::uint32_t>(i - ahead), table.likely_scales(cell)};
        count += table.certifies(cell) ? 0 : 1;
        out[i - ahead] = table.answer(cell);
      }
      if (i + ahead < out.size()) {
        table.prefetch(sources[i + ahead].index);
        table.prefetch(targets[i + ahead].index);
      }
      if (i < out.size()) {
        cell = table.cell(sources[i].index, targets[i].index);
        table.prefetch(cell);
      }
    }
    return count;
  }

  CentreTable table_;
  Near labels_;
  /// Null where a matrix cannot take blocks.
  std::unique_ptr<const RowSource> rows_;
};

}  // namespace

std::unique_ptr<const Index> attach_default(const Section& section, OracleInfo& info) {
  const auto& plain = section.header<SectionHeader>();
  const JunctionLabelsHeader header = plain.start.kind == Kind::junction_labels
                                          ? section.header<JunctionLabelsHeader>()
                                          : JunctionLabelsHeader();
  const Twigs twigs(section, header.twigs, info.vertices, info.directed);
  info.clusters = 1;
  info.classes = plain.centre_table.centres;
  const auto index_of = [&]<class Near>(Near labels, std::uint64_t scales,
                                        std::string_view layout) {
    info.layout = layout;
    info.scales = scales;
    return std::make_unique<DefaultIndex<Near>>(
        CentreTable(section, plain.centre_table, info.vertices, scales, info.directed),
        std::move(labels));
  };
  if (header.exit_labels.entry_bytes != 0)
    return index_of(ExitLabels(section, header.exit_labels, twigs), 1, "exit-labels");
  require(plain.labels.count == 1, "label count");
  require(header.twigs.exits.count == header.twigs.vertices.count, "exit count");
  Labels labels(section, section[plain.labels][0], section[header.key_lines]);
  require(labels.header.vertices == twigs.directions() * twigs.junction_count() &&
              (!info.directed || labels.key_lines.empty()),
          "labels");
  for (const KeyLinesHeader& scale : section[header.key_lines]) {
    info.classes += scale.class_count;
    info.key_portal_tables += scale.table_count;
  }
  const bool borrows = plain.start.retired != 0;
  return index_of(
      JunctionLabels(labels, borrows ? borrowing_kernels(labels) : scan_kernels(labels), twigs),
      labels.scales.size(), borrows ? "borrowing-labels" : "labels");
}

}  // namespace keyportal::index
