// Both sides are sorted by the subdivision, so that neighbours share their nodes, their blocks and
// their lines of the table of centres. A few sources at a time then pass over all strips of
// targets. Each reads its row of the table, and leaves the lanes that this does not certify to the
// labels.
#include "core/src/index/matrix/by_blocks.hpp"

#include <algorithm>

#include "core/src/index/matrix/strip_scan.hpp"
#include "core/src/index/matrix/table_rows.hpp"

namespace keyportal::index {
namespace {

/// Their decoded rows and a strip's fit the first-level cache together.
constexpr std::size_t sources_at_once = strip_lanes;

/// A source or a target.
struct Stop {
  /// In the tile.
  std::uint32_t place;
  End end;
  CentreOffset centre;
  const TwigVertex* in_twig;
};

std::vector<Stop> sorted_stops(const CentreTable& table, const RowSource& rows,
                               std::span<const Vertex> vertices, Direction direction) {
  std::vector<Stop> stops(vertices.size());
  for (std::uint32_t i = 0; i < stops.size(); ++i) {
    const std::uint32_t v = vertices[i].index;
    stops[i] = {i, rows.end(v, direction), table.empty() ? CentreOffset() : table.nearest(v),
                rows.twigs->in_twig(rows.twigs->rank(v))};
    rows.prefetch_head(stops[i].end.exits[0], direction);
    __builtin_prefetch(stops[i].in_twig);
  }
  std::vector<std::pair<NodeKey, std::uint32_t>> order(stops.size());
  for (const Stop& stop : stops)
    order[stop.place] = {rows.home(stop.end.exits[0], direction), stop.place};
  std::sort(order.begin(), order.end());
  std::vector<Stop> sorted;
  sorted.reserve(stops.size() + strip_lanes);
  for (const auto& [home, place] : order) sorted.push_back(stops[place]);
  return sorted;
}

class BlockMatrix {
 public:
  BlockMatrix(const CentreTable& table, const RowContext& context, std::span<const Vertex> targets)
      : table_(table, context.kernels),
        rows_(context.source),
        scan_(context, table),
        targets_(sorted_stops(table, rows_, targets, backward)),
        sorted_place_(targets.size()),
        strip_count_((targets.size() + strip_lanes - 1) / strip_lanes),
        pitch_(strip_count_ * strip_lanes + 8),
        exits_(rows_.has_offsets ? End::most_exits : 1),
        strips_(exits_ * strip_count_, DecodedRows(context)),
        started_(strip_count_),
        sources_(exits_ * sources_at_once, DecodedRows(context)),
        cells_(sources_at_once * pitch_),
        entries_(sources_at_once * pitch_),
        open_(sources_at_once * strip_count_) {
    for (std::uint32_t i = 0; i < targets_.size(); ++i) {
      sorted_place_[targets_[i].place] = i;
      if (targets_[i].in_twig != nullptr)
        by_twig_.emplace_back(targets_[i].in_twig->first_entry, i);
    }
    std::sort(by_twig_.begin(), by_twig_.end());
    targets_.resize(strip_count_ * strip_lanes, Stop(targets_.back()));
    std::vector<CentreOffset> centres;
    for (const Stop& target : targets_) centres.push_back(target.centre);
    table_.set_targets(centres);
  }

  /// Writes the rows of these sources to `out`.
  void fill(std::span<const Stop> sources, double* out, std::size_t stride) {
    for (std::size_t first = 0; first < sources.size(); first += sources_at_once) {
      const auto some =
          sources.subspan(first).first(std::min(sources_at_once, sources.size() - first));
      compute(some, strip_count_);
      for (std::size_t i = 0; i < some.size(); ++i) write_row(i, out + some[i].place * stride);
    }
  }

  /// The same where the targets are the sources. From the last strip to the first, its stops take
  /// the strips up to their own. They leave their cells for the earlier stops in those stops' rows
  /// of `out`, which are in sorted order until their own turn.
  void fill_symmetric(double* out, std::size_t stride) {
    const std::size_t size = sorted_place_.size();
    for (std::size_t strip = strip_count_; strip-- > 0;) {
      const std::size_t first = strip * strip_lanes;
      const std::size_t end = std::min(first + strip_lanes, size);
      table_.keep_strips(strip + 1);
      compute(std::span(targets_).subspan(first, end - first), strip + 1);
      for (std::size_t j = 0; j < first; ++j) {
        const double* const ahead = out + targets_[j + 8].place * stride;
        for (const std::size_t i : {first, (first + end) / 2, end - 1})
          __builtin_prefetch(ahead + i, 1);
        double* const row = out + targets_[j].place * stride;
        for (std::size_t i = first; i < end; ++i) row[i] = cells_[(i - first) * pitch_ + j];
      }
      for (std::size_t i = first; i < end; ++i) {
        double* const row = out + targets_[i].place * stride;
        std::copy(row + end, row + size, &cells_[(i - first) * pitch_ + end]);
        write_row(i - first, row);
      }
    }
  }

 private:
  /// The cells from a few sources to the first strips.
  void compute(std::span<const Stop> sources, std::size_t strips) {
    source_blocks_.clear();
    for (std::size_t i = 0; i < sources.size(); ++i) {
      for (std::size_t exit = 0; exit < sources[i].end.count; ++exit)
        sources_[exits_ * i + exit].assign({&sources[i].end.exits[exit], 1}, forward,
                                           source_blocks_);
    }
    for (std::size_t i = 0; i < sources.size(); ++i) {
      if (i + 1 < sources.size()) table_.prefetch(sources[i + 1].centre, i);
      table_.read(sources[i].centre, &entries_[i * pitch_], &cells_[i * pitch_],
                  &open_[i * strip_count_]);
    }
    for (std::size_t strip = 0; strip < strips; ++strip) {
      for (std::size_t i = 0; i < sources.size(); ++i) {
        if (const LaneSet lanes = open_[i * strip_count_ + strip]; lanes != 0)
          read_labels(sources[i], i, strip, lanes);
      }
    }
    for (std::size_t i = 0; i < sources.size(); ++i) add_paths_in_twigs(sources[i], i, strips);
  }

  void write_row(std::size_t row, double* out) const {
    const double* const sorted = &cells_[row * pitch_];
#pragma GCC unroll 8
    for (std::size_t j = 0; j < sorted_place_.size(); ++j) out[j] = sorted[sorted_place_[j]];
  }

  void start_strip(std::size_t strip) {
    started_[strip] = true;
    for (std::size_t exit = 0; exit < exits_; ++exit) {
      std::array<std::uint32_t, strip_lanes> rows;
      for (std::size_t lane = 0; lane < strip_lanes; ++lane)
        rows[lane] = targets_[strip * strip_lanes + lane].end.exits[exit];
      strips_[exits_ * strip + exit].assign(rows, backward, strip_blocks_);
    }
  }

  void read_labels(const Stop& source, std::size_t row, std::size_t strip, LaneSet lanes) {
    if (!started_[strip]) start_strip(strip);
    const std::size_t first = row * pitch_ + strip * strip_lanes;
    const std::uint8_t* const entries = &entries_[first];
    if (!rows_.has_offsets)
      return scan_.run(sources_[row], strips_[strip], lanes, entries, &cells_[first]);
    const Stop* const targets = &targets_[strip * strip_lanes];
    std::array<std::array<StripCells, End::most_exits>, End::most_exits> between;
    for (std::size_t j = 0; j < End::most_exits; ++j) {
      LaneSet having = lanes;
      for (std::size_t lane = 0; lane < strip_lanes; ++lane)
        having &= ~(LaneSet{targets[lane].end.count <= j} << lane);
      for (std::size_t i = 0; i < source.end.count; ++i) {
        between[i][j].fill(infinity);
        if (having != 0)
          scan_.run(sources_[exits_ * row + i], strips_[exits_ * strip + j], having, entries,
                    between[i][j].data());
      }
    }
    for (; lanes != 0; lanes &= lanes - 1) {
      const std::size_t lane = std::countr_zero(lanes);
      // An exit that a target lacks is infinitely far. Trying it saves a mispredicted branch.
      const End target{{}, targets[lane].end.offsets, End::most_exits};
      cells_[first + lane] =
          least_over_exits(source.end, target, [&](auto i, auto j) { return between[i][j][lane]; });
    }
  }

  void add_paths_in_twigs(const Stop& source, std::size_t row, std::size_t strips) {
    if (source.in_twig == nullptr) return;
    const std::uint32_t twig = source.in_twig->first_entry;
    for (auto at = std::lower_bound(by_twig_.begin(), by_twig_.end(), std::pair(twig, 0U));
         at != by_twig_.end() && at->first == twig && at->second < strips * strip_lanes; ++at) {
      const std::size_t j = at->second;
      if ((open_[row * strip_count_ + j / strip_lanes] >> j % strip_lanes & 1) == 0) continue;
      double& cell = cells_[row * pitch_ + j];
      cell = std::min(cell, rows_.twigs->direct(source.in_twig, targets_[j].in_twig));
    }
  }

  TableRows table_;
  const RowSource& rows_;
  StripScan scan_;
  /// The last one is repeated to fill its strip.
  std::vector<Stop> targets_;
  std::vector<std::uint32_t> sorted_place_;
  /// The twig of each target in one, and its sorted place.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_twig_;
  std::size_t strip_count_;
  /// Of the rows at hand. It is no power of two, or a column would crowd into one set of the cache.
  std::size_t pitch_;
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

void matrix_by_blocks(const CentreTable& table, const RowSource& rows, const MatrixTile& tile,
                      bool symmetric) {
  const RowContext context(rows);
  // The strips' blocks would take this much if all were decoded. Sparse scales leave most out.
  constexpr std::size_t most_bytes = std::size_t{64} << 20;
  const std::size_t row_bytes =
      64 * context.block_bytes * std::max<std::size_t>(context.first_word.back(), 1);
  const std::size_t panel = std::clamp<std::size_t>(most_bytes / row_bytes, strip_lanes, 2048);
  if (symmetric && tile.targets.size() <= panel &&
      std::equal(tile.sources.begin(), tile.sources.end(), tile.targets.begin(),
                 tile.targets.end()))
    return BlockMatrix(table, context, tile.targets).fill_symmetric(tile.out, tile.stride);
  const std::vector<Stop> sources = sorted_stops(table, rows, tile.sources, forward);
  for (std::size_t first = 0; first < tile.targets.size(); first += panel) {
    BlockMatrix matrix(table, context,
                       tile.targets.subspan(first, std::min(panel, tile.targets.size() - first)));
    matrix.fill(sources, tile.out + first, tile.stride);
  }
}

}  // namespace keyportal::index
