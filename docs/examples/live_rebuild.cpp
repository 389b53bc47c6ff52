// A service that keeps answering while its graph's lengths change.
#include <atomic>
#include <iostream>
#include <keyportal/keyportal.hpp>
#include <thread>
#include <vector>

namespace {

/// Stands in for a thread that serves requests.
void serve(const std::stop_token& stop, const keyportal::LiveOracle& live,
           std::atomic<long>& answered) {
  keyportal::LiveOracle::Reader reader(live);
  for (std::uint32_t request = 0; !stop.stop_requested(); ++request) {
    const keyportal::Oracle& oracle = reader.current();
    const keyportal::Vertex target{request % oracle.graph().vertex_count()};
    if (oracle.distance(oracle.vertex(0), target) >= 0) ++answered;
  }
}

/// Every edge takes half as long again.
std::vector<keyportal::Edge> heavier_traffic(const keyportal::Graph& graph) {
  std::vector<keyportal::Edge> changes(graph.edges().begin(), graph.edges().end());
  for (keyportal::Edge& edge : changes) edge.length *= 1.5;
  return changes;
}

double across(const keyportal::Oracle& oracle) {
  return oracle.distance({0}, {oracle.graph().vertex_count() - 1});
}

}  // namespace

int main() {
  keyportal::LiveOracle live(keyportal::build(keyportal::generate_terrain(5'000)));
  std::atomic<long> answered = 0;
  const std::jthread server(serve, std::cref(live), std::ref(answered));

  for (int round = 0; round < 3; ++round) {
    const long answered_before = answered;
    const keyportal::Oracle old = live.current();
    // One thread builds, which leaves the other cores to the service.
    live.publish(keyportal::rebuild(old, heavier_traffic(old.graph()), {.threads = 1}));

    std::cout << "across the map: " << across(old) << " -> " << across(live.current()) << "; "
              << answered - answered_before << " queries answered during the rebuild\n";
    if (across(live.current()) <= across(old)) return 1;
  }
}
