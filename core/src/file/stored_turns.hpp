// The turns of a graph in a source section.
#pragma once

#include "core/src/file/pieces.hpp"
#include "core/src/graph/turn_rules.hpp"

namespace keyportal::file {

void write_turns(PieceWriter& out, const TurnRules& rules);
/// Whether its vertices have the arcs is left to `with_turns`.
TurnRules read_turns(PieceReader& in, std::size_t arc_count);

}  // namespace keyportal::file
