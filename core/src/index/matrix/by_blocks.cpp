// Both sides are sorted by the subdivision, so that neighbours share their nodes, their blocks and
// their lines of the table of centres. A few sources at a time then pass over all strips of
// targets. Each reads its row of the table, and leaves the lanes that this does not certify to the
// labels.
#include "core/src/index/matrix/by_blocks.hpp"

#include <algorithm>

#include "core/src/index/matrix/strip_scan.hpp"

namespace keyportal::index {
namespace {

/// Their decoded rows and a strip's fit the first-level cache together.
constexpr std::size_t sources_at_once = 16;

/// A source or a target.
struct Stop {
  /// In the tile.
  std::uint32_t place;
  RowEnds ends;
  CentreOffset centre;
  const TwigVertex* in_twig;
};

std::vector<Stop> sorted_stops(const CentreTable& table, const RowSource& rows,
                               std::span<const Vertex> vertices, Way way) {
  std::vector<Stop> stops(vertices.size());
  for (std::uint32_t i = 0; i < stops.size(); ++i) {
    const std::uint32_t v = vertices[i].index;
    stops[i] = {i, rows.ends(v, way), table.empty() ? CentreOffset() : table.nearest(v),
                rows.twigs->in_twig(v)};
    rows.prefetch_head(stops[i].ends.rows[0], way);
    __builtin_prefetch(stops[i].in_twig);
  }
  std::vector<std::pair<NodeKey, std::uint32_t>> order(stops.size());
  for (const Stop& stop : stops)
    order[stop.place] = {rows.home(stop.ends.rows[0], way), stop.place};
  std::sort(order.begin(), order.end());
  std::vector<Stop> sorted;
  sorted.reserve(stops.size() + strip_lanes);
  for (const auto& [home, place] : order) sorted.push_back(stops[place]);
  return sorted;
}

class BlockMatrix {
 public:
  BlockMatrix(const CentreTable& table, const RowContext& context, std::span<const Vertex> targets)
      : table_(table),
        rows_(context.source),
        context_(context),
        scan_(context),
        targets_(sorted_stops(table, rows_, targets, backward)),
        sorted_place_(targets.size()),
        strip_count_((targets.size() + strip_lanes - 1) / strip_lanes),
        width_(strip_count_ * strip_lanes),
        exits_(rows_.has_offsets ? 2 : 1),
        strips_(exits_ * strip_count_, DecodedRows(context)),
        started_(strip_count_),
        sources_(exits_ * sources_at_once, DecodedRows(context)),
        cells_(sources_at_once * width_),
        entries_(sources_at_once * width_),
        open_(sources_at_once * strip_count_) {
    for (std::uint32_t i = 0; i < targets_.size(); ++i) {
      sorted_place_[targets_[i].place] = i;
      if (targets_[i].in_twig != nullptr)
        by_twig_.emplace_back(targets_[i].in_twig->first_entry, i);
    }
    std::sort(by_twig_.begin(), by_twig_.end());
    targets_.resize(width_, Stop(targets_.back()));
    for (const Stop& target : targets_) centres_.push_back(target.centre);
  }

  /// Writes the row of each source to `out`.
  void fill(std::span<const Stop> sources, double* out, std::size_t stride) {
    source_blocks_.clear();
    for (std::size_t i = 0; i < sources.size(); ++i) {
      for (std::size_t exit = 0; exit < sources[i].ends.count; ++exit)
        sources_[exits_ * i + exit].assign({&sources[i].ends.rows[exit], 1}, forward,
                                           source_blocks_);
    }
    read_table(sources);
    for (std::size_t strip = 0; strip < strip_count_; ++strip) {
      for (std::size_t i = 0; i < sources.size(); ++i) {
        if (const LaneSet lanes = open_[i * strip_count_ + strip]; lanes != 0)
          read_labels(sources[i], i, strip, lanes);
      }
    }
    for (std::size_t i = 0; i < sources.size(); ++i) {
      add_direct_ways(sources[i], i);
      double* const row = out + sources[i].place * stride;
      const double* const sorted = &cells_[i * width_];
      for (std::size_t j = 0; j < sorted_place_.size(); ++j) row[j] = sorted[sorted_place_[j]];
    }
  }

 private:
  /// Leaves infinity in the cells that stay open.
  void read_table(std::span<const Stop> sources) {
    if (table_.empty()) {
      std::fill(cells_.begin(), cells_.end(), infinity);
      std::fill(open_.begin(), open_.end(), (1U << strip_lanes) - 1);
      return;
    }
    for (std::size_t i = 0; i < sources.size(); ++i) {
      table_.read_row(sources[i].centre, centres_, &entries_[i * width_], &cells_[i * width_],
                      &open_[i * strip_count_]);
    }
  }

  void start_strip(std::size_t strip) {
    started_[strip] = true;
    for (std::size_t exit = 0; exit < exits_; ++exit) {
      std::array<std::uint32_t, strip_lanes> rows;
      for (std::size_t lane = 0; lane < strip_lanes; ++lane)
        rows[lane] = targets_[strip * strip_lanes + lane].ends.rows[exit];
      strips_[exits_ * strip + exit].assign(rows, backward, strip_blocks_);
    }
  }

  void read_labels(const Stop& source, std::size_t row, std::size_t strip, LaneSet lanes) {
    if (!started_[strip]) start_strip(strip);
    const std::size_t first = row * width_ + strip * strip_lanes;
    LikelyScales likely;
    for (std::size_t lane = 0; rows_.scales.size() > 1 && lane < strip_lanes; ++lane) {
      const ScaleRange range =
          table_.empty() ? ScaleRange() : table_.bound_of(entries_[first + lane]).scales;
      likely.lowest[lane] = range.lowest;
      likely.highest[lane] = std::min(range.highest(), max_label_scales);
    }
    if (!rows_.has_offsets)
      return scan_.run(sources_[row], strips_[strip], lanes, likely, &cells_[first]);
    const Stop* const targets = &targets_[strip * strip_lanes];
    for (std::size_t entry = 0; entry < 2; ++entry) {
      for (std::size_t lane = 0; lane < strip_lanes; ++lane)
        lanes &= ~(LaneSet{targets[lane].ends.count <= entry} << lane);
      for (std::size_t exit = 0; lanes != 0 && exit < source.ends.count; ++exit) {
        StripCells between;
        between.fill(infinity);
        scan_.run(sources_[2 * row + exit], strips_[2 * strip + entry], lanes, likely,
                  between.data());
        for (std::size_t lane = 0; lane < strip_lanes; ++lane)
          between[lane] += source.ends.offsets[exit] + targets[lane].ends.offsets[entry];
        context_.kernels.lower(&cells_[first], between, lanes);
      }
    }
  }

  void add_direct_ways(const Stop& source, std::size_t row) {
    if (source.in_twig == nullptr) return;
    const std::uint32_t twig = source.in_twig->first_entry;
    for (auto at = std::lower_bound(by_twig_.begin(), by_twig_.end(), std::pair(twig, 0U));
         at != by_twig_.end() && at->first == twig; ++at) {
      const std::size_t j = at->second;
      if ((open_[row * strip_count_ + j / strip_lanes] >> j % strip_lanes & 1) == 0) continue;
      double& cell = cells_[row * width_ + j];
      cell = std::min(cell, rows_.twigs->direct(source.in_twig, targets_[j].in_twig));
    }
  }

  const CentreTable& table_;
  const RowSource& rows_;
  const RowContext& context_;
  StripScan scan_;
  /// The last one is repeated to fill its strip.
  std::vector<Stop> targets_;
  std::vector<CentreOffset> centres_;
  std::vector<std::uint32_t> sorted_place_;
  /// The twig of each target in one, and its sorted place.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_twig_;
  std::size_t strip_count_;
  std::size_t width_;
  /// The rows that a strip or a source has room for.
  std::size_t exits_;
  std::vector<DecodedRows> strips_;
  std::vector<bool> started_;
  std::vector<DecodedRows> sources_;
  BlockArena strip_blocks_;
  BlockArena source_blocks_;
  /// For the sources at hand, with the targets in sorted order.
  std::vector<double> cells_;
  std::vector<std::uint8_t> entries_;
  std::vector<std::uint16_t> open_;
};

}  // namespace

void matrix_by_blocks(const CentreTable& table, const RowSource& rows, const MatrixTile& tile) {
  const RowContext context(rows);
  // The strips' blocks would take this much if all were decoded. Sparse scales leave most out.
  constexpr std::size_t most_bytes = std::size_t{64} << 20;
  const std::size_t row_bytes =
      64 * context.block_bytes * std::max<std::size_t>(context.first_word.back(), 1);
  const std::size_t panel = std::clamp<std::size_t>(most_bytes / row_bytes, strip_lanes, 2048);
  const std::vector<Stop> sources = sorted_stops(table, rows, tile.sources, forward);
  for (std::size_t first = 0; first < tile.targets.size(); first += panel) {
    BlockMatrix matrix(table, context,
                       tile.targets.subspan(first, std::min(panel, tile.targets.size() - first)));
    for (std::size_t i = 0; i < sources.size(); i += sources_at_once)
      matrix.fill(std::span(sources).subspan(i, std::min(sources_at_once, sources.size() - i)),
                  tile.out + first, tile.stride);
  }
}

}  // namespace keyportal::index
