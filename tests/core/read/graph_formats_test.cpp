// DIMACS, PACE, METIS and Matrix Market, and the files of coordinates that go with graphs.
#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

TEST_CASE("DIMACS and PACE files are read, or refused at the line that is wrong") {
  check_graphs({
      {"a.gr", "c hello\np sp 3 4\na 1 2 5\na 2 1 5\na 2 3 .25\na 3 2 2.5e-1", "1-2:5 2-3:0.25"},
      {"a.gr", "p sp 3 2\na 1 2 5\na 0 1 7\n", "0-1:7 1-2:5"},
      {"a.gr", "a 0 9007199254740993 5\na 4 0 7\n", "0-4:7 0-9007199254740993:5"},
      {"a.gr", "p tw 3 2\n1 2\nc between\n3 2\n", "1-2:1 2-3:1"},
      {"a.col", "p edge 3 2\nn 1 9\ne 1 2\ne 2 3\n", "1-2:1 2-3:1"},
      {"A.GR", "  P SP 2 1\n\n\tA  1\t2   +5,5  \n", "1-2:5.5"},
      {"told-by-header.txt", "c\np sp 2 1\na 1 2 5\n", "1-2:5"},
      {"told-by-lines.txt", "a 1 2 5\na 2 3 6\n", "1-2:5 2-3:6"},
      {"a.gr", "p sp 2 1\na 1 2 inf\n", "1-2:inf"},
      {"a.gr", "p ocr 2 1 2\n1 3\n2 3\n", "1-3:1 2-3:1"},
      {"a.stp", "SECTION Graph\nNodes 2\nEdges 2\nE 1 2 5\n", "!4: cut short"},
      {"a.gr", "p sp 2 1\na 1 2 -5\n", "!2: is negative"},
      {"a.gr", "p sp 2 1\na 1 2 nan\n", "!2: is not a number"},
      {"a.gr", "p sp 2 1\na 1 2 1e999\n", "!2: out of range"},
      {"a.gr", "p sp 2 1\na 1 2 1e300\n", "!2: above the limit"},
      {"a.gr", "p sp 2 1\na 1 2\n", "!2: the length is missing"},
      {"a.gr", "p tw 3 2\n1 2 4\n2 3\n", "!3: the length is missing"},
      {"a.gr", "p tw 3 2\n1 2\n2 3 4\n", "!3: missing on the lines above"},
      {"a.gr", "p sp 2 1\na 1 2 1 000\n", "!2: follows the length"},
      {"a.gr", "p sp 2 1\na 1 3 5\n", "!2: the vertex 3 is out of range"},
      {"a.gr", "p sp 2 2\na 1 2 5\na 0 1 5\n", "!3: the vertex 0 is out of range"},
      {"a.gr", "p sp 2 2\na 0 1 5\na 1 2 5\n", "!3: the vertex 2 is out of range"},
      {"a.gr", "p sp 2 1\na 1.5 2 5\n", "!2: not a whole number"},
      {"a.gr", "p sp 2 2\na 1 2 5\n", "!2: cut short: it declares 2 arcs but holds 1"},
      {"a.gr", "a 1 2 5\np sp 2 1\n", "!2: must come before"},
      {"a.gr", "p sp 2 2\na 1 2 5\ne 1 2\n", "!3: mixes arcs"},
      {"a.gr", "p sp 2 1\nx 1 2\n", "!2: not with \"x\""},
      {"a.co", "p aux sp co 1\nv 1 0 0\n", "!1: holds coordinates", {.format = Format::dimacs}},
      {"a.gr", "", "!0: the file is empty"},
      {"a.gr", "c only a comment\n", "!0: the graph is empty"},
  });
}

TEST_CASE("The longest 32-bit lengths are kept exactly, and lone vertices stay") {
  const Graph graph =
      graph_from("a.gr", "p sp 5 3\na 1 2 2147483647\na 2 3 2147483647\na 3 4 2147483647\n");
  double sum = 0;
  for (const Edge& edge : graph.edges()) sum += edge.length;
  CHECK(sum == 6442450941.0);
  CHECK(graph.vertex_count() == 5);
  CHECK(graph.report().one_way_arcs == 3);
}

TEST_CASE("Whole numbers of every size are read exactly, wherever they stand in a line") {
  const std::string digits = "9081726354091827";
  for (std::size_t size = 1; size <= digits.size(); ++size) {
    const std::string number = digits.substr(0, size);
    const Graph graph =
        graph_from("a.gr", fmt::format("a 0 {0} {0}\na {0} 0 00{0}        \n", number));
    CHECK(graph.ids().name({1}) == number);
    CHECK(graph.edges()[0].length == std::stod(number));
    CHECK(graph.report().unequal_opposite_arcs == 0);
  }
  check_graphs({{"a.gr", "a 12: 2 300000\n", "!1: not a whole number"},
                {"a.gr", "a 1/2 2 300000\n", "!1: not a whole number"}});
}

TEST_CASE("Strict reading refuses asymmetric arcs at their line, and lets edges pass") {
  const ReadOptions strict{.strict = true};
  check_graphs({
      {"a.gr", "p sp 3 3\na 1 2 5\na 2 1 5\na 3 2 1\n", "!4: from 3 to 2 has no opposite", strict},
      {"a.gr", "p sp 2 2\na 1 2 5\na 2 1 6\n", "!2: has length 5 but its opposite has 6", strict},
      {"a.csv", "u,v,w\n9,8,1\n8,9,1\n8,7,2\n", "!4: from 8 to 7 has no opposite", strict},
      {"a.gr", "p sp 2 2\na 1 2 5\na 2 1 5\n", "1-2:5", strict},
      {"a.gr", "p tw 2 1\n1 2\n", "1-2:1", strict},
      {"a.csv", "u,v,w\n1,2,5\n2,3,6\n", "1-2:5 2-3:6", strict},
  });
}

TEST_CASE("METIS files are read with every combination of flags") {
  check_graphs({
      {"a.graph", "% note\n4 2\n2\n% note\n1 4\n\n2\n", "1-2:1 2-4:1"},
      {"a.graph", "2 1 1\n2 5\n1 5\n", "1-2:5"},
      {"a.graph", "2 1 10\n9 2\n9 1\n", "1-2:1"},
      {"a.graph", "2 1 011 2\n9 8 2 5\n9 8 1 5\n\n", "1-2:5"},
      {"a.metis", "2 1 100\n9 2\n9 1\n", "1-2:1"},
      {"a.metis", "2 1 111\n9 8 2 5\n9 8 1 5\n", "1-2:5"},
      {"a.graph", "2 1 2\n2\n1\n", "!1: flags"},
      {"a.graph", "2 1 1\n2\n1 5\n", "!2: the length is missing"},
      {"a.graph", "2 1\n3\n1\n", "!2: out of range"},
      {"a.graph", "3 1\n2\n1\n", "!3: cut short"},
      {"a.graph", "2 2\n2\n1\n", "!3: cut short"},
      {"a.graph", "2 0\n2\n1\n", "!3: not two an edge"},
      {"a.graph", "2 1\n\n2\n1\n", "!4: a blank line is a vertex"},
  });
}

TEST_CASE("Matrix Market files are read as adjacency matrices") {
  const std::string matrix = "%%MatrixMarket matrix ";
  check_graphs({
      {"a.mtx", matrix + "coordinate real general\n%\n3 3 3\n1 2 5\n2 1 4\n3 2 1D1\n",
       "1-2:4 2-3:10"},
      {"a.txt", matrix + "COORDINATE Pattern Symmetric\n2 2 2\n1 1\n2 1\n", "1-2:1"},
      {"a.mtx", matrix + "coordinate integer symmetric\n2 2 1\n2 1 0\n", "1-2:0"},
      {"a.mtx", matrix + "array real general\n2 2\n0\n3\n0\n0\n", "1-2:3"},
      {"a.mtx", matrix + "array real symmetric\n3 3\n0\n3\n0\n0\n4\n0\n", "1-2:3 2-3:4"},
      {"a.mtx", matrix + "coordinate complex hermitian\n", "!1: cannot be lengths"},
      {"a.mtx", matrix + "coordinate real skew-symmetric\n", "!1: negative"},
      {"a.mtx", matrix + "coordinate real general\n2 3 0\n", "!2: square"},
      {"a.mtx", matrix + "coordinate real general\n2 2 2\n1 2 5\n", "!3: cut short"},
      {"a.mtx", matrix + "coordinate real general\n2 2 1\n0 1 5\n", "!3: out of range"},
      {"a.mtx", matrix + "coordinate real general\n2 2 0\n1 2 5\n", "!3: more entries"},
      {"a.mtx", matrix + "coordinate pattern general\n2 2 1\n1 2 5\n", "!3: one value more"},
      {"a.mtx", "2 2 1\n1 2 5\n", "!1: begins with"},
  });
}

TEST_CASE("Coordinates are found beside the graph, or named") {
  const ScratchFolder folder;
  folder.write("a.co", "c\np aux sp co 2\nv 2 -73500000 41000000\nv 1 -73250000 41500000\n");
  const Graph roads = read_graph(folder.write("a.gr", "p sp 2 1\na 1 2 5\n"));
  CHECK(roads.coordinates().values == std::vector{-73.25, 41.5, -73.5, 41.0});
  CHECK(roads.coordinates().geographic);

  folder.write("b.cnode", "0 0.5 1\n1 2 3\n2 9 9\n");
  const Graph drawing = read_graph(folder.write("b.cedge", "0 1 0 2.5\n"));
  CHECK(edge_text(drawing.edges(), drawing.ids()) == "0-1:2.5");
  CHECK(drawing.coordinates().values == std::vector<double>{0.5, 1, 2, 3});
  CHECK_FALSE(drawing.coordinates().geographic);
  CHECK(has_note(drawing, "passed over: 1"));

  const Graph named = read_graph(
      folder / "a.gr",
      {.coordinates = folder.write("n.csv", "Lat;Node ID;Lon;Elevation\n1,5;1;2;7\n3;2;4;8\n")});
  CHECK(named.coordinates().values == std::vector<double>{2, 1.5, 7, 4, 3, 8});
  CHECK(named.coordinates().geographic);
}

TEST_CASE("Coordinates that do not fit their graph are refused") {
  const ScratchFolder folder;
  const std::filesystem::path graph = folder.write("a.gr", "p sp 2 1\na 1 2 5\n");
  check_cases(
      {{"a.co", "v 1 0 0\nv 2 3 4\n", "2"},
       {"a.co", "p aux sp co 2\nv 1 0 0\n", "!2: cut short"},
       {"a.co", "p aux sp co 2\nv 1 0 0\nv 2 0\n", "!3: the coordinate is missing"},
       {"a.txt", "1 0 0\n3 0 0\n", "!0: vertex \"2\" of the graph has no position"},
       {"a.txt", "1 0 0\n2 0 0\n1 0 1\n", "!3: a second position"},
       {"a.txt", "1 0 0\n2 0 nan\n", "!2: not a finite number"}},
      [&](const std::filesystem::path& path, const ReadOptions&) {
        return std::to_string(read_graph(graph, {.coordinates = path}).coordinates().dimensions);
      });
}

TEST_CASE("An option that does not apply to the format is a usage error") {
  for (const ReadOptions& options :
       {ReadOptions{.columns = {"1", "2"}}, ReadOptions{.highways = Highways::walk},
        ReadOptions{.four_connected = true}, ReadOptions{.cell_units = CellUnits::metres}}) {
    CHECK_THROWS_AS(graph_from("a.gr", "a 1 2 5\n", options), UsageError);
  }
  CHECK(parse_format("Matrix_Market") == Format::matrix_market);
  CHECK(parse_format("csv") == Format::edge_list);
  CHECK(parse_highways("bike") == Highways::bike);
  CHECK(parse_cell_units("meters") == CellUnits::metres);
  CHECK_THROWS_AS(parse_format("shapefile"), UsageError);
  CHECK_THROWS_AS(parse_highways("fly"), UsageError);
  CHECK_THROWS_AS(parse_cell_units("feet"), UsageError);
}

}  // namespace
}  // namespace keyportal::testing
