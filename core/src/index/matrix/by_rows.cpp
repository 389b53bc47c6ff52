#include "core/src/index/matrix/by_rows.hpp"

#include <algorithm>
#include <bit>

#include "core/src/index/matrix/table_rows.hpp"

namespace keyportal::index {

void matrix_by_rows(const CentreTable& table, const std::function<void(const Batch&)>& ask_labels,
                    const MatrixTile& tile) {
  constexpr std::size_t panel = 1024;
  const LaneKernels kernels = lane_kernels(false);
  TableRows rows(table, kernels);
  std::array<CentreOffset, panel> centres;
  std::array<std::uint8_t, panel> entries;
  std::array<double, panel> cells;
  std::array<std::uint16_t, panel / strip_lanes> open;
  std::array<Vertex, panel> sources;
  std::array<OpenPair, panel> pairs;
  for (std::size_t first = 0; first < tile.targets.size(); first += panel) {
    const auto targets = tile.targets.subspan(first, std::min(panel, tile.targets.size() - first));
    for (std::size_t j = 0; j < targets.size(); ++j) centres[j] = table.nearest(targets[j].index);
    rows.set_targets({centres.data(), targets.size()});
    for (std::size_t i = 0; i < tile.sources.size(); ++i) {
      rows.read(table.nearest(tile.sources[i].index), entries.data(), cells.data(), open.data());
      std::size_t count = 0;
      for (std::uint32_t j = 0; j < targets.size(); ++j) {
        pairs[count].pair = j;
        count += open[j / strip_lanes] >> j % strip_lanes & 1;
      }
      for (OpenPair& pair : std::span(pairs).first(count)) {
        pair.likely = table.bound_of(entries[pair.pair]).scales;
        sources[pair.pair] = tile.sources[i];
      }
      ask_labels({sources.data(), targets.data(), cells.data(), {pairs.data(), count}});
      std::copy_n(cells.data(), targets.size(), tile.out + i * tile.stride + first);
    }
  }
}

}  // namespace keyportal::index
