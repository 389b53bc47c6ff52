// Coordinate systems, and the 180th meridian.
#include <fmt/core.h>

#include "core/src/graph/graph_state.hpp"
#include "core/src/read/text/systems.hpp"
#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

TEST_CASE("A system is geographic by its code or its description") {
  for (const char* system :
       {"EPSG:4269", "epsg:7844", "6318", "urn:ogc:def:crs:EPSG::4258", "EPSG:4326+5773",
        "{'init': 'epsg:4283'}", "OGC:CRS84", "+proj=longlat +ellps=GRS80", "GEOGCRS[\"JGD2011\"]",
        "COMPD_CS[\"a\",GEOGCS[\"b\"]]", "ESRI:104199", "Projection GEOGRAPHIC"}) {
    INFO(system);
    CHECK(read::surface_of_system(system, true) == Surface::sphere);
    CHECK(read::surface_of_system(system, false) == Surface::plane);
  }
  for (const char* system :
       {"EPSG:27700", "EPSG:4087", "2154", "+init=epsg:32633 +no_defs", "+proj=utm +zone=33",
        "PROJCS[\"a\",GEOGCS[\"b\",AUTHORITY[\"EPSG\",\"4326\"]]]", "Projection UTM"}) {
    INFO(system);
    CHECK(read::surface_of_system(system, true) == Surface::plane);
  }
  CHECK(read::surface_of_system("EPSG:3857", true) == Surface::web_mercator);
}

/// Four nodes on the equator, of which the middle two lie at the meridian.
std::string across_the_meridian(const std::string& system, const std::string& edges) {
  std::string text =
      "<graphml><key id='x' for='node' attr.name='x'/><key id='y' for='node' attr.name='y'/>"
      "<key id='g' for='edge' attr.name='geometry'/><key id='c' for='graph' attr.name='crs'/>"
      "<graph><data key='c'>" +
      system + "</data>";
  int id = 0;
  for (const int x : {179, 180, -180, -179})
    text +=
        fmt::format("<node id='{}'><data key='x'>{}</data><data key='y'>0</data></node>", ++id, x);
  return text + edges + "</graph></graphml>";
}

TEST_CASE("Vertices at 180 and -180 are joined, unless they have an edge") {
  const std::string halves = "<edge source='1' target='2'/><edge source='3' target='4'/>";
  check_graphs({
      {"a.graphml", across_the_meridian("epsg:4269", halves), "1-2:1 2-3:0 3-4:1"},
      {"a.graphml", across_the_meridian("epsg:27700", halves), "1-2:1 3-4:1"},
      {"a.graphml", across_the_meridian("epsg:4269", "<edge source='2' target='3'/>"), "2-3:1"},
  });
}

TEST_CASE("A curve may cross the meridian") {
  const Graph graph = graph_from(
      "a.graphml", across_the_meridian("epsg:4326",
                                       "<edge source='2' target='4'><data key='g'>LINESTRING (-180 "
                                       "0, -179.5 0.1, -179 0)</data></edge>"));
  REQUIRE(GraphAccess::courses(graph).size() == 1);
  CHECK(GraphAccess::courses(graph)[0].bends == std::vector{-179.5, 0.1});
}

TEST_CASE("Positions on both sides of the meridian look like longitudes") {
  const ScratchFolder folder;
  const ReadOptions options{.coordinates =
                                folder.write("xy.txt", "1 179.5 -16.8\n2 -179.5 -16.8\n")};
  CHECK(read_graph(folder.write("a.txt", "1 2 5\n"), options).coordinates().geographic);
}

TEST_CASE("A raster that goes round the globe closes") {
  const auto row = [](const std::string& header, const std::string& cells) {
    return "nrows 1\nyllcenter 0\n" + header + "\n" + cells;
  };
  const ReadOptions degrees{.cell_units = CellUnits::degrees};
  const std::string ring = "0-1:1.33434e+07 0-2:1.33434e+07 1-2:1.33434e+07";
  check_graphs({
      {"a.asc", row("ncols 3\nxllcorner -180\ndx 120\ndy 1", "0 0 0"), ring, degrees},
      {"a.asc",
       row("ncols 3\nxllcorner 0\ndx 120\ndy 1", "1 1 1"),
       ring,
       {.cell_units = CellUnits::degrees, .friction = true}},
      {"a.asc", row("ncols 3\nxllcorner 0\ndx 90\ndy 1", "0 0 0"),
       "0-1:1.00076e+07 1-2:1.00076e+07", degrees},
  });
  // The last column of this one repeats the first.
  std::string cells;
  for (int cell = 0; cell < 2 * 361; ++cell) cells += "0 ";
  const Graph graph = graph_from(
      "a.asc", "ncols 361\nnrows 2\nxllcenter -180\nyllcenter 0\ncellsize 1\n" + cells, degrees);
  REQUIRE(find_edge(graph, 0, 360) != nullptr);
  CHECK(find_edge(graph, 0, 360)->length < 1e-6);
  CHECK(graph.report().parallel_edges == 0);
}

}  // namespace
}  // namespace keyportal::testing
