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

/// Stands in for a feed of traffic: the edges of one vertex take half as long again.
std::vector<keyportal::Edge> jam_at(std::uint32_t vertex, const keyportal::Graph& graph) {
  std::vector<keyportal::Edge> changes;
  for (const keyportal::Edge& edge : graph.edges()) {
    if (edge.u == vertex || edge.v == vertex)
      changes.push_back({edge.u, edge.v, 1.5 * edge.length});
  }
  return changes;
}

}  // namespace

int main() {
  keyportal::LiveOracle live(keyportal::build(keyportal::generate_terrain(5'000)));
  std::atomic<long> answered = 0;
  const std::jthread server(serve, std::cref(live), std::ref(answered));

  // One thread updates, which leaves the other cores to the service.
  keyportal::Updater updater(live.current(), {.threads = 1});
  for (const std::uint32_t vertex : {1000, 2000, 3000}) {
    const double before = live.current().distance({vertex}, {vertex + 1});
    const std::vector<keyportal::Edge> changes = jam_at(vertex, live.current().graph());
    live.publish(updater.apply(changes));

    const double after = live.current().distance({vertex}, {vertex + 1});
    std::cout << "out of the jam: " << before << " -> " << after << "; " << answered
              << " queries answered so far\n";
    if (after <= before) return 1;
  }
}
