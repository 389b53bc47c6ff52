#include "stages/update/table_account.hpp"

#include "stages/fill/centre_table.hpp"

namespace keyportal::stages {
namespace {

/// Of the usual offset, on average. The table then leaves about a sixth more pairs to the rows.
constexpr double most_added = 1.0 / 6;
/// With this many times the usual offset, it answers next to no pair of a vertex.
constexpr double useless_offset = 10;
/// A unit with this share of the vertices costs them about as much as the root, which takes no pass
/// over them.
constexpr double share_like_the_root = 1.0 / 4;

void raise_offsets(std::span<const std::uint32_t> vertices, std::uint16_t units, const Plan& plan,
                   Draft& draft) {
  index::CentreOffset* const offsets =
      in(draft.section, plan.header.plain.centre_table.offsets).data();
  for (const std::uint32_t vertex : vertices)
    offsets[vertex].offset = std::min(offsets[vertex].offset + units, UINT16_MAX);
  for (const std::uint32_t vertex : vertices)
    draft.versions->mark(&offsets[vertex], sizeof *offsets);
}

/// For all pairs: their answers are `rise` longer, and their offsets must be `units` shorter.
void widen_bounds(double rise, std::uint32_t units, const Plan& plan, Draft& draft) {
  const index::CentreTableHeader& header = plan.header.plain.centre_table;
  const std::span<index::CentreBound> bounds = in(draft.section, header.bounds);
  for (index::CentreBound& bound : bounds) {
    bound.upper += rise;
    bound.offsets_below -= std::min(units, bound.offsets_below);
  }
  draft.versions->mark(bounds.data(), bounds.size_bytes());
}

}  // namespace

double amount_of(const Change& change, const Answering& before, const Answering& after,
                 const Plan& plan, Draft& draft) {
  const auto [shorter, longer] = std::minmax(change.before, change.after);
  if (longer <= 2 * shorter) return longer - shorter;
  const Edge& edge = after.graph.edges()[change.edge];
  const bool rises = change.after > change.before;
  if (rises) raise_offsets({&edge.u, 1}, UINT16_MAX, plan, draft);
  // An answer may be short by its relative rounding.
  const double detour = (1 + 1e-9) * (rises ? after : before).index.distance(edge.u, edge.v);
  return std::max(std::min(longer, detour) - shorter, 0.0);
}

bool TableAccount::charge(std::vector<TableCharge> charges, const Pinned& pinned,
                          const KeptPasses& kept, Draft& draft, Executor& executor) {
  const Shape& shape = pinned.units.shape();
  const CentreBudget& budget = pinned.plan.centres->budget;
  std::ranges::stable_sort(charges, {}, &TableCharge::unit);
  // Of all pairs.
  double rise = 0;
  double fall = 0;
  std::vector<std::pair<std::span<const std::uint32_t>, std::uint16_t>> raises;
  const double most = most_added * budget.usual_offset;
  for (auto next = charges.begin(); next != charges.end() && added <= most;) {
    const std::uint32_t unit = next->unit;
    const Node& node = shape.node(unit);
    if (node.size() >= share_like_the_root * shape.node(0).size()) {
      (next->rises ? rise : fall) += next->amount;
      ++next;
      continue;
    }
    double amount = 0;
    for (; next != charges.end() && next->unit == unit; ++next) amount += next->amount;
    const auto& [vertices, units] =
        raises.emplace_back(pinned.units.vertices_at(node.begin, node.end), budget.offset(amount));
    added += std::min<double>(units, useless_offset * budget.usual_offset) * vertices.size() /
             shape.all_vertices();
    const double hidden =
        hidden_change(pinned.plan.served.precision, kept.longest_on_boundary(unit, executor));
    rise += hidden;
    fall += hidden;
  }
  const std::uint16_t lost = budget.offset(offsets_lost(pinned.plan.served.epsilon, rise, fall));
  added += lost / 2.0;
  if (added > most) return false;
  widen_bounds(rise, lost, pinned.plan, draft);
  for (const auto& one : raises) {
    for_ranges(executor, one.first.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
      raise_offsets(one.first.subspan(begin, end - begin), one.second, pinned.plan, draft);
    });
  }
  return true;
}

void make_table_again(Pinned& pinned, const KeptPasses& kept, Draft& draft, Executor& executor) {
  const Shape& shape = pinned.units.shape();
  CentrePlan& plan = *pinned.plan.centres;
  plan.offsets =
      centre_offsets(shape, nearest_centres(shape, kept.customisation, plan.centres, executor),
                     plan.budget, executor);
  const index::CentreTableHeader& header = pinned.plan.header.plain.centre_table;
  const auto mark = [&](const auto& array) {
    draft.versions->mark(in(draft.section, array).data(), in(draft.section, array).size_bytes());
  };
  mark(header.bounds);
  mark(header.offsets);
  mark(header.entries);
  write_centre_table(shape, kept.customisation, plan, header, draft.section, executor);
}

}  // namespace keyportal::stages
