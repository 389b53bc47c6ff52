// Thorup's labels: one subdivision by shortest paths, and on each path the connections of each
// vertex below it.
#include "pipeline/methods/methods.hpp"
#include "stages/freeze/connections_writer.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/separators/embed.hpp"
#include "stages/shape/subdivide.hpp"

namespace keyportal::pipeline {

using namespace stages;

Phase<IndexImage> thorup_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto open = flow.phase("normalise", open_network, graph);
  const auto network = flow.phase("embed", embed, take(open));
  const auto parts = flow.phase("components", connected_components, network);
  const auto subdivision = flow.phase("subdivide", subdivide, network, Separators::shortest_paths);
  const auto shape =
      flow.phase("shape", make_shape, network, take(subdivision), FrontSeparators::capped);
  const auto metric = flow.phase("metric", network_metric, network);
  const auto customisation =
      flow.phase("customise", customise, shape, take(metric), recipe.epsilon);
  const auto connections = flow.phase("sweep", connect, shape, take(customisation), recipe.epsilon);
  return flow.phase("freeze", freeze_connections, shape, connections, parts, most_row_units);
}

}  // namespace keyportal::pipeline
