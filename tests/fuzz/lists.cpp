// Reads each input as every kind of file that goes with a graph.
#include <string_view>

#include "tests/fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace keyportal;
  using fuzz::allow_refusal;
  static const Graph graph({.ids = VertexIds::text({"1", "2", "7", "007", "b"}),
                            .edges = {{0, 1, 1}, {1, 2, 1}},
                            .coordinates = {2, {0, 0, 0, 1, 1, 1, 2, 2, 3, 3}, true},
                            .cost = Cost::time});
  constexpr std::string_view dimacs = "p sp 3 1\na 1 2 1\n";
  static const fuzz::MemoryFile graph_file(reinterpret_cast<const std::uint8_t*>(dimacs.data()),
                                           dimacs.size());

  const fuzz::MemoryFile file(data, size);
  allow_refusal([&] {
    const Pairs pairs = read_pairs(file.path(), graph.ids());
    fuzz::require(pairs.sources.size() == pairs.targets.size());
  });
  allow_refusal([&] { read_pairs(file.path(), graph.ids(), {.columns = {"source", "target"}}); });
  allow_refusal([&] { read_ids(file.path(), graph.ids()); });
  allow_refusal([&] { read_point_list(file.path()); });
  allow_refusal([&] { read_point_pairs(file.path()); });
  allow_refusal([&] { read_changes(file.path(), graph); });
  allow_refusal([&] { read_changes(file.path(), graph, {.speeds = true}); });
  allow_refusal([&] { read_scenario(file.path(), graph.ids()); });
  allow_refusal([&] { read_graph(graph_file.path(), {.coordinates = file.path()}); });
  return 0;
}
