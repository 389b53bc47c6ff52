#include "core/src/read/table/opposite_rows.hpp"

#include "core/src/graph/merge_edges.hpp"
#include "core/src/parallel/sort.hpp"

namespace keyportal::read {
namespace {

/// The two-way rows, in groups that join the same two vertices.
class TwoWayRows {
 public:
  TwoWayRows(const Draft& draft, std::span<const Heading> headings) : edges_(draft.edges) {
    rows_ = collect(
        draft.loops, headings.size(),
        [&](auto i) { return headings[i] == Heading::both && edges_[i].u != edges_[i].v; },
        [&](std::size_t i) {
          return Row{ends_of(edges_[i]), i};
        });
    sort_by_key(draft.loops, rows_, [](const Row& row) { return row.ends; });
  }

  [[nodiscard]] std::size_t size() const { return rows_.size(); }

  struct Row {
    std::uint64_t ends;
    std::size_t place;
  };
  struct Pair {
    std::span<const Row> rows{};
    /// The shortest in each direction differ by more than a sum in another order would.
    bool unequal = false;
  };

  /// The group that starts at i, if one does and it has rows in both directions.
  [[nodiscard]] Pair pair_at(std::size_t i) const {
    if (i > 0 && rows_[i - 1].ends == rows_[i].ends) return {};
    std::array<double, 2> shortest{NAN, NAN};
    std::size_t end = i;
    for (; end < size() && rows_[end].ends == rows_[i].ends; ++end) {
      const Edge& edge = edges_[rows_[end].place];
      double& least = shortest[edge.u < edge.v ? 0 : 1];
      if (!(least <= edge.length)) least = edge.length;
    }
    if (std::isnan(shortest[0] + shortest[1])) return {};
    const auto [low, high] = std::minmax(shortest[0], shortest[1]);
    return {std::span(rows_).subspan(i, end - i), high > low * (1 + 1e-9)};
  }

 private:
  std::span<const Edge> edges_;
  Buffer<Row> rows_;
};

}  // namespace

void pair_opposite_rows(Draft& draft, std::span<Heading> headings, bool flagged) {
  const TwoWayRows all(draft, headings);
  const std::uint64_t paired =
      sum_over(draft.loops, all.size(), [&](auto i) { return all.pair_at(i).rows.size(); });
  const bool most = 2 * paired > all.size();
  const bool unequal = paired > 0 && find_first(draft.loops, all.size(), [&](auto i) {
                                       return all.pair_at(i).unequal;
                                     }) < all.size();
  if (!unequal && (flagged || !most || paired == all.size())) return;
  if (!most) {
    // Every town has a few parallel streets.
    if (draft.options.directed)
      draft.note(
          "{}wo-way rows with an opposite row, taken as parallel streets: {}. If each row is one "
          "arc, say --directions arcs.",
          10 * paired > all.size() ? "Warning: t" : "T", paired);
    return;
  }
  for_all(draft.loops, all.size(), [&](std::size_t i) {
    for (const auto& row : all.pair_at(i).rows) headings[row.place] = Heading::forward;
  });
  if (paired == all.size()) {
    draft.note(
        "Every two-way row has its opposite row, as OSMnx writes them, so each was taken as one "
        "arc. If they are parallel streets, say --directions flags.");
  } else {
    draft.note(
        "Warning: {} two-way rows have an opposite row, and were taken as one arc each; {} have "
        "none, and were taken both ways. --directions arcs takes every row as one arc, and "
        "--directions flags every two-way row both ways.",
        paired, all.size() - paired);
  }
}

}  // namespace keyportal::read
