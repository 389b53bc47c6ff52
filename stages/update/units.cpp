#include "stages/update/units.hpp"

#include "core/src/parallel/sort.hpp"

namespace keyportal::stages {
namespace {

/// Smaller patches follow a change more closely, but take longer for each vertex, and leave more
/// rows to keep unrounded, the more so the longer the separators are.
std::uint32_t most_in_a_patch(const Subdivision& subdivision) {
  constexpr double share_of_a_row = 0.4;
  constexpr double fewest_patches = 32;
  return std::min(std::clamp(share_of_a_row * subdivision.mean_exact_row(), 128.0, 1024.0),
                  subdivision.order.size() / fewest_patches);
}

}  // namespace

UpdateUnits::UpdateUnits(const Shape& shape, Executor& executor)
    : shape_(shape),
      most_in_a_patch_(most_in_a_patch(shape.subdivision)),
      charge_(executor.memory(),
              4 * (2 * shape.subdivision.nodes.size() + shape.subdivision.order.size() +
                   shape.all_vertices()),
              "the updater"),
      numbers_(shape.subdivision.nodes.size()),
      positions_(shape.subdivision.order.size()),
      vertices_(tabulate(executor, shape.all_vertices(), [](std::uint32_t v) { return v; })) {
  list(0);
  for_all(executor, all_.size(), [&](std::size_t i) {
    std::fill(&numbers_[all_[i]],
              numbers_.data() + (i + 1 < all_.size() ? all_[i + 1] : numbers_.size()), i);
  });
  for_all(executor, positions_.size(),
          [&](std::uint32_t i) { positions_[shape.subdivision.order[i]] = i; });
  sort_by_key(executor, vertices_, [&](std::uint32_t v) { return position(v); });
}

void UpdateUnits::list(std::uint32_t index) {
  all_.push_back(index);
  for (const std::uint32_t child : shape_.node(index).children) {
    if (child != none && !is_patch(index)) list(child);
  }
}

std::uint32_t UpdateUnits::position(std::uint32_t vertex) const {
  const index::Rank rank = shape_.twigs.rank(vertex);
  if (rank.junction) return positions_[rank.number];
  const index::Exits& exits = shape_.twigs.exits[rank.number];
  return positions_[exits[lower_exit(exits)]];
}

std::uint32_t UpdateUnits::unit_at(std::uint32_t position) const {
  return *(std::ranges::upper_bound(all_, position, {},
                                    [&](auto unit) { return shape_.node(unit).begin; }) -
           1);
}

std::span<const std::uint32_t> UpdateUnits::vertices_at(std::uint32_t begin,
                                                        std::uint32_t end) const {
  const auto first_at = [&](std::uint32_t wanted) {
    return std::ranges::lower_bound(vertices_, wanted, {}, [&](auto v) { return position(v); });
  };
  return {first_at(begin), first_at(end)};
}

}  // namespace keyportal::stages
