// Other people's files, where they are at hand.
#include <cmath>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

TEST_CASE("Every real graph is read, with the vertices that it is known to have", "[real]") {
  struct Known {
    const char* name;
    std::uint32_t vertices;
    std::size_t edges;
    std::uint32_t dimensions;
  };
  const std::vector<Known> graphs{
      {"grid/Berlin_0_1024.map", 794'748, 3'137'019, 2},
      {"grid/Berlin_0_256.map", 48'147, 182'429, 2},
      {"grid/battleground.map", 92'268, 354'877, 2},
      {"grid/den520d.map", 28'178, 107'002, 2},
      {"grid/maze512-1-0.map", 131'071, 131'070, 2},
      {"mesh/bun_zipper.ply", 35'947, 104'288, 3},
      {"mesh/bunny00.off", 37'706, 113'112, 3},
      {"mesh/horse.ply", 48'485, 145'449, 3},
      {"mesh/pig.stl", 8'642, 25'920, 3},
      {"mesh/refined_elephant.off", 44'460, 133'392, 3},
      {"mesh/stanford-bunny.obj", 35'947, 104'288, 3},
      {"osm/Helsinki.osm.pbf", 6'900, 8'248, 2},
      {"osm/bautzen.osm", 317, 326, 2},
      {"osm/krems.osm.gz", 4'631, 5'033, 2},
      {"osm/monaco.osm.pbf", 26'063, 27'308, 2},
      {"road/FLA.gr.xz", 1'070'376, 1'343'951, 0},
      {"road/USA-road-d.NY.gr.gz", 264'346, 365'050, 2},
      {"road/bremen_dist.gr", 40'461, 47'154, 0},
      {"road/cal.cedge", 21'048, 21'693, 2},
      {"road/delaunay_n15.graph", 32'768, 98'274, 0},
      {"road/rome99.gr", 3'353, 4'831, 0},
      {"tables/Surat_Edgelist.csv", 2'591, 3'670, 0},
      {"tables/road_corsica.txt", 14'013, 16'044, 0},
      {"tables/trafficsim_graph.graphml", 1'567, 2'118, 2},
      {"terrain/EP_50373.off", 50'373, 150'212, 3},
      {"terrain/jakarta_dem.asc", 222'443, 665'218, 3},
      {"terrain/srtm_boulder.asc", 34'560, 102'913, 3},
  };
  for (const Known& known : graphs) {
    const auto path = real_data(known.name);
    if (!path) continue;
    INFO(known.name);
    const Graph graph = read_graph(*path);
    CHECK(graph.vertex_count() == known.vertices);
    CHECK(graph.edges().size() == known.edges);
    CHECK(graph.coordinates().dimensions == known.dimensions);
  }
}

TEST_CASE("The OBJ and PLY bunnies are one graph, to the six decimals of the OBJ", "[real]") {
  const auto obj_path = real_data("mesh/stanford-bunny.obj");
  const auto ply_path = real_data("mesh/bun_zipper.ply");
  if (!obj_path || !ply_path) return;
  const Graph obj = read_graph(*obj_path);
  const Graph ply = read_graph(*ply_path);
  const auto alike = [](const Edge& a, const Edge& b) {
    return a.u == b.u && a.v == b.v && std::abs(a.length - b.length) < 2e-6;
  };
  CHECK(std::equal(obj.edges().begin(), obj.edges().end(), ply.edges().begin(), ply.edges().end(),
                   alike));
}

TEST_CASE("Boulder's cells of three arc seconds are at least 70 metres apart", "[real]") {
  const auto path = real_data("terrain/srtm_boulder.asc");
  if (!path) return;
  const Graph terrain = read_graph(*path);
  double shortest = HUGE_VAL;
  for (const Edge& edge : terrain.edges()) shortest = std::min(shortest, edge.length);
  CHECK(shortest == Approx(70.8).margin(0.2));
}

}  // namespace
}  // namespace keyportal::testing
