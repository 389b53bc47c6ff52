// Speeds of edges, in km/h, in place of their new lengths.
#pragma once

#include "core/src/read/draft.hpp"

namespace keyportal::read {

/// OSRM's segment speeds: rows of "from,to,km/h", which may go on with a rate and a comment.
void read_segment_speeds(Draft& draft);

/// Throws UsageError unless the graph can take speeds.
void check_takes_speeds(const Graph& graph);

/// The seconds for one of the graph's own edges, which has a good speed for its length.
double seconds_at_speed(const Graph& graph, const Edge& edge);

}  // namespace keyportal::read
