#include "core/src/read/segment_speeds.hpp"

#include "core/src/graph/graph_state.hpp"
#include "core/src/questions/space.hpp"
#include "core/src/read/table/table.hpp"

namespace keyportal {
namespace {

/// Null for a good speed, and otherwise the end of a sentence about it.
const char* speed_fault(double speed) {
  constexpr double slowest = 1e-9;
  if (speed == 0 || (speed >= slowest && std::isfinite(speed))) return nullptr;
  return speed < 0 ? "is negative" : "is no number of km/h; 0 closes";
}

}  // namespace

void read::read_segment_speeds(Draft& draft) {
  Table table(draft.input, {.columns = {Column::source, Column::target, Column::speed},
                            .required = 3,
                            .chosen = draft.options.columns,
                            .open_ended = true});
  for (const std::string_view unit : {"mph", "m/s", "knots"}) {
    if (contains(lower(table.heading(2)), unit))
      draft.input.fail_at(
          0, fmt::format("speeds are in km/h, but their column is {}", shown(table.heading(2))));
  }
  while (table.next()) {
    const std::uint32_t u = draft.named.add_field(table.id(0));
    const std::uint32_t v = draft.named.add_field(table.id(1));
    draft.check_vertex_count(draft.named.size());
    const double speed = draft.input.real(table.field(2), "the speed");
    if (const char* fault = speed_fault(speed))
      draft.input.fail("the speed {} {}", shown(table.field(2)), fault);
    draft.add_edge(u, v, speed);
  }
  draft.take_ids();
  draft.parts.notes = table.notes();
  draft.parts.directed = draft.options.directed;
}

void read::check_takes_speeds(const Graph& graph) { check_has_metres(graph, "taking speeds"); }

double read::seconds_at_speed(const Graph& graph, const Edge& edge) {
  return edge.length == 0 ? HUGE_VAL : street_metres(graph, edge.u, edge.v) / (edge.length / 3.6);
}

std::vector<Edge> lengths_at_speeds(const Graph& graph, std::span<const Edge> speeds) {
  read::check_takes_speeds(graph);
  std::vector<Edge> changes;
  for (const auto& [u, v, speed] : speeds) {
    const Edge* const edge = find_changed_edge(graph, u, v);
    if (edge == nullptr) throw InputError("", 0, missing_edge(graph, u, v));
    if (const char* fault = speed_fault(speed)) {
      throw InputError("", 0,
                       fmt::format("the speed {} from {} to {} {}", speed, graph.ids().name({u}),
                                   graph.ids().name({v}), fault));
    }
    changes.push_back({u, v, read::seconds_at_speed(graph, {edge->u, edge->v, speed})});
  }
  return changes;
}

}  // namespace keyportal
