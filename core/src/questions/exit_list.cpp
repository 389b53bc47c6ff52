#include "core/src/questions/exit_list.hpp"

#include "core/src/oracle_state.hpp"
#include "core/src/questions/space.hpp"

namespace keyportal {

ExitList::ExitList(const Oracle& oracle, std::span<const Site> sites, index::Direction direction)
    : graph_(oracle.graph()),
      layer_(OracleAccess::state(oracle).layer),
      code_(layer_ != nullptr ? layer_->translation().code() : layer::MetresCode()),
      sites_(sites) {
  first_.reserve(sites.size() + 1);
  ends_.reserve(2 * sites.size());
  offsets_.reserve(2 * sites.size());
  sides_.reserve(2 * sites.size());
  for (const Site& site : sites) {
    for (std::uint32_t exit = 0; exit < site.end().count; ++exit) {
      const std::uint32_t vertex = site.end().exits[exit];
      if (layer_ != nullptr && site.location().from != site.location().to &&
          layer_->translation().turns().legs().kind(vertex) == layer::Kind::crossing) {
        add_at_crossing(site, exit, direction);
      } else {
        add({vertex}, packed(site, site.part_to(exit)), site.side_of(exit));
      }
    }
    first_.push_back(ends_.size());
  }
}

double ExitList::packed(const Site& site, Site::Part part) const {
  if (!code_.keeps_metres() || part.share == 0) return part.length;
  const Location& on = site.location();
  return code_.pack(part.length,
                    part.share * street_metres(graph_, on.from.index, on.to.index, on.curve));
}

void ExitList::add(Vertex end, double offset, std::uint32_t side) {
  ends_.push_back(end);
  offsets_.push_back(offset);
  sides_.push_back(side);
}

void ExitList::add_at_crossing(const Site& site, std::uint32_t exit, index::Direction direction) {
  const layer::TurnGraph& turns = layer_->translation().turns();
  const std::uint32_t side = site.side_of(exit);
  const std::array ends{site.location().from.index, site.location().to.index};
  const std::uint32_t tail = direction == index::forward ? 1 - side : side;
  const std::uint32_t arc = place_of_arc(graph_, ends[tail], ends[1 - tail]);
  const std::uint32_t leg = turns.legs().of_arc(arc);
  const double offset = packed(site, site.part_to(exit));
  if (direction == index::forward)
    return add(layer_->end_at_node(turns.first_end(leg)), offset, side);
  moves_.clear();
  turns.add_moves(leg, moves_);
  for (const layer::Move& move : moves_) {
    if (move.first_arc == arc && move.arcs == 1)
      add(layer_->end_at_node(move.from), code_.rounded(move.turn) + offset, side);
  }
}

}  // namespace keyportal
