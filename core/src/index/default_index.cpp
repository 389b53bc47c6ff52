// The default index: a table of centres for far pairs, and behind it the labels of a few scales
// that share one subdivision of the whole graph.
#include <array>

#include "core/src/index/centre_table.hpp"
#include "core/src/index/kinds.hpp"
#include "core/src/index/scan.hpp"

namespace keyportal::index {
namespace {

class DefaultIndex final : public Index {
 public:
  DefaultIndex(const CentreTable& table, Labels labels)
      : table_(table), labels_(std::move(labels)), kernels_(scan_kernels(labels_)) {}

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v) const override {
    if (table_.empty()) return kernels_.distance(labels_, u, v, {});
    const CentreTable::Cell cell = table_.cell(u, v);
    if (table_.certifies(cell)) [[likely]] {
      return table_.answer(cell);
    }
    return kernels_.distance(labels_, u, v, table_.likely_scales(cell));
  }

  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const override {
    std::array<OpenPair, chunk> open;
    for (std::size_t first = 0; first < out.size(); first += chunk) {
      const auto answers = out.subspan(first, std::min(chunk, out.size() - first));
      const std::size_t count = ask_table(&sources[first], &targets[first], answers, open.data());
      kernels_.distances(labels_,
                         {&sources[first], &targets[first], answers.data(), {open.data(), count}});
    }
  }

  [[nodiscard]] std::uint64_t probes(std::uint32_t u, std::uint32_t v) const override {
    std::uint64_t count = 0;
    ScaleRange likely{};
    if (!table_.empty()) {
      const CentreTable::Cell cell = table_.cell(u, v);
      if (table_.certifies(cell)) return 1;
      count = 1;
      likely = table_.likely_scales(cell);
    }
    kernels_.counted(labels_, u, v, likely, count);
    return count;
  }

  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const override {
    std::vector<VertexRole> all(labels_.header.vertices);
    for (std::uint32_t v = 0; v < all.size(); ++v) all[v] = labels_.role(v, scale);
    return all;
  }

  [[nodiscard]] std::vector<std::uint64_t> homes() const override {
    std::vector<std::uint64_t> all(labels_.header.vertices);
    for (std::uint32_t v = 0; v < all.size(); ++v) all[v] = labels_.head(v).home;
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
  Labels labels_;
  ScanKernels kernels_;
};

}  // namespace

std::unique_ptr<const Index> attach_default(const Section& section, OracleInfo& info) {
  const auto& header = section.header<SectionHeader>();
  require(header.labels.count == 1, "label count");
  std::span<const KeyLinesHeader> key_lines;
  if (header.start.kind == Kind::keyed_labels) {
    key_lines = section[section.header<KeyedLabelsHeader>().key_lines];
  }
  const Labels labels(section, section[header.labels][0], key_lines);
  require(labels.header.vertices == info.vertices && labels.header.segmented == 0, "labels");
  info.scales = labels.scales.size();
  info.clusters = 1;
  const CentreTable table(section, header.centre_table, info.vertices, info.scales);
  info.classes = header.centre_table.centres;
  for (const KeyLinesHeader& scale : key_lines) {
    info.classes += scale.class_count;
    info.key_portal_tables += scale.table_count;
  }
  return std::make_unique<DefaultIndex>(table, labels);
}

}  // namespace keyportal::index
