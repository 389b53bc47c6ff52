// Moving AI maps and ESRI ASCII terrains.
#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

TEST_CASE("Maps join passable cells without cutting corners") {
  const std::string header = "type octile\nheight 2\nwidth 3\nmap\n";
  check_graphs({
      {"a.map", header + ".G@\nS..\n", "0-1:1 0-3:1 0-4:1.41421 1-3:1.41421 1-4:1 3-4:1 4-5:1"},
      {"a.txt", header + ".G@\nS..\n", "0-1:1 0-3:1 1-4:1 3-4:1 4-5:1", {.four_connected = true}},
      {"a.map", header + ".T.\nW.O\n", ""},
      {"a.map", header + "...\n", "!5: cut short"},
      {"a.map", header + "...\n..\n", "!6: the row has 2 cells"},
      {"a.map", header + "...\n...\n...\n", "!7: more rows"},
      {"a.map", header + "...\n.x.\n", "!6: the cell \"x\""},
      {"a.map", header + "@@@\n@@@\n", "!0: the graph is empty"},
      {"a.map", "type octile\nheight 2\nmap\n", "!3: no height or no width"},
  });
  const Graph map = graph_from("a.map", header + "@@.\n@.@\n");
  CHECK(map.ids().name({1}) == "4");
  CHECK(map.coordinates().values == std::vector<double>{2, 0, 1, 1});
}

TEST_CASE("Terrains are triangulated around their holes") {
  const std::string header = "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 0\ncellsize 3\n";
  check_graphs({
      {"a.asc", header + "0 4\n0 0\n", "0-1:5 0-2:3 0-3:4.24264 1-3:5 2-3:3"},
      {"a.txt", header + "4 0 0\n0", "0-1:5 0-2:5 1-2:4.24264 1-3:3 2-3:3"},
      {"a.asc", header + "-9999 0\n0 0\n", "1-2:4.24264 1-3:3 2-3:3"},
      {"a.asc", header + "NODATA_value 7\n0 7\n0 0\n", "0-2:3 0-3:4.24264 2-3:3"},
      {"a.asc", header + "NODATA_value nan\n0 0\nnan 0\n", "0-1:3 0-3:4.24264 1-3:3"},
      {"a.asc", header + "nodata_value -3.4028234663852886e+38\n0 0\n0 -3.402823e+38\n",
       "0-1:3 0-2:3 1-2:4.24264"},
      {"a.asc", header + "0 -9999\n-9999 0\n", ""},
      {"a.asc", "NROWS 2\nNCOLS 2\nXLLCENTER 900\nYLLCENTER 0\nDX 3,0\nDY 4,0\n0 0\n0 0\n",
       "0-1:3 0-2:4 1-2:5 1-3:4 2-3:3"},
      {"a.asc", header + "0 0\n0\n", "!7: cut short: it declares 4 cells but holds 3"},
      {"a.asc", header + "0 0\n0 0 0\n", "!7: more cells"},
      {"a.asc", header + "0 0\n0 inf\n", "!7: out of range"},
      {"a.asc", "ncols 1\nnrows 1\ncellsize 0\n5\n", "!4: a positive cellsize"},
  });
  const Graph terrain = graph_from("a.asc", header + "7 -9999\n-9999 -9999\n");
  CHECK(terrain.coordinates().values == std::vector{500001.5, 4.5, 7.0});
}

TEST_CASE("A terrain may have both diagonals, but none through a wall") {
  const std::string header = "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 0\ncellsize 3\n";
  const ReadOptions both{.diagonals = Diagonals::both};
  check_graphs({
      {"a.asc", header + "0 0\n0 0\n", "0-1:3 0-2:3 0-3:4.24264 1-2:4.24264 1-3:3 2-3:3", both},
      {"a.asc", header + "0 -9999\n0 0\n", "0-2:3 0-3:4.24264 2-3:3", both},
      {"a.asc", header + "0 -9999\n-9999 0\n", "", both},
  });
  CHECK(has_note(graph_from("a.asc", header + "0 0\n0 0\n"), "--diagonals both"));
}

TEST_CASE("A step between frictions costs its length times their mean") {
  const std::string header = "ncols 2\nnrows 2\nxllcorner 500000\nyllcorner 0\ndx 3\ndy 4\n";
  const ReadOptions friction{.friction = true};
  check_graphs({
      {"a.asc", header + "1 3\n0 inf\n", "0-1:6 0-2:2 0-3:inf 1-2:7.5 1-3:inf 2-3:inf", friction},
      {"a.asc", header + "1 -9999\n-9999 2\n", "0-3:7.5", friction},
      {"a.asc", header + "1 1\n-1 1\n", "!8: the friction -1 is negative", friction},
      {"a.asc", header + "1 1e290\n1 1e290\n", "!0: above the limit", friction},
      {"a.asc", "ncols 2\nnrows 1\nxllcenter 10\nyllcenter 60\ncellsize 0.001\n1 3\n",
       "0-1:111.195", friction},
  });
  const ScratchFolder folder;
  const std::filesystem::path path = folder.write("a.asc", header + "1 1\n1 -9999\n");
  const Graph graph = read_graph(path, friction);
  CHECK(edge_text(read_changes(folder.write("b.asc", header + "1 -9999\n3 -9999\n"), graph),
                  graph.ids()) == "0-1:inf 0-2:8 1-2:inf");
  CHECK_THROWS_AS(read_changes(folder.write("b.asc", header + "1 1\n1 1\n"), graph),
                  UnknownVertexError);
  CHECK_THROWS_AS(read_changes(path, read_graph(path), friction), UsageError);
}

TEST_CASE("A cell size in degrees becomes metres, or is asked about") {
  const auto raster = [](const std::string& cell) {
    return "ncols 2\nnrows 1\nxllcenter 10\nyllcenter 60\ncellsize " + cell + "\n0 0\n";
  };
  check_graphs({
      {"a.asc", raster("0.001"), "0-1:55.5975"},
      {"a.asc", raster("0.001"), "0-1:0.001", {.cell_units = CellUnits::metres}},
      {"a.asc", raster("0.5"), "!6: may be in degrees or in metres"},
      {"a.asc", raster("0.5"), "0-1:27798.7", {.cell_units = CellUnits::degrees}},
      {"a.asc", raster("2"), "0-1:2"},
      {"a.asc", raster("200"), "!6: does not fit on the globe", {.cell_units = CellUnits::degrees}},
  });
  const ScratchFolder folder;
  const std::filesystem::path path = folder.write("a.asc", raster("0.5"));
  folder.write("a.prj", "GEOGCS[\"GCS_WGS_1984\"]");
  CHECK(read_graph(path).coordinates().geographic);
  folder.write("a.prj", "PROJCS[\"Site\",GEOGCS[\"GCS_WGS_1984\"]]");
  CHECK(read_graph(path).edges()[0].length == 0.5);
}

}  // namespace
}  // namespace keyportal::testing
