// Directions in tables, as GIS and transport tools write them.
#include <fmt/core.h>

#include <random>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

ReadOptions read_as(TableDirections directions) {
  return {.directed = true, .directions = directions};
}

const ReadOptions as_found = read_as(TableDirections::automatic);

TEST_CASE("Two-way rows that come with their opposite rows are one arc each") {
  const std::string osmnx = "u,v,length,oneway\n1,2,300,False\n2,1,60,False\n2,3,5,True\n";
  const std::string clipped = osmnx + "3,4,7,False\n";
  const std::string parallel = clipped + "4,5,8,False\n";
  check_graphs({
      {"a.csv", osmnx, "1-2:300 2-1:60 2-3:5", as_found},
      {"a.csv", osmnx, "1-2:60 2-1:60 2-3:5", read_as(TableDirections::flags)},
      {"a.csv", osmnx, "!2: has length 300 but its opposite has 60", {.strict = true}},
      {"a.csv", osmnx + "3,4,7,\"[False, True]\"\n", "1-2:300 2-1:60 2-3:5 3-4:7", as_found},
      {"a.csv", clipped, "1-2:300 2-1:60 2-3:5 3-4:7 4-3:7", as_found},
      {"a.csv", clipped, "1-2:300 2-1:60 2-3:5 3-4:7", read_as(TableDirections::arcs)},
      {"a.csv", parallel, "1-2:60 2-1:60 2-3:5 3-4:7 4-3:7 4-5:8 5-4:8", as_found},
      {"a.csv",
       "u,v,length,oneway\n1,2,0.3,no\n2,1,0.30000000000000004,no\n",
       "1-2:0.3",
       {.strict = true}},
  });
  CHECK(has_note(graph_from("a.csv", osmnx, as_found), "say --directions flags"));
  CHECK(has_note(graph_from("a.csv", clipped, as_found), "Warning: 2 two-way rows"));
  CHECK(has_note(graph_from("a.csv", parallel, as_found), "say --directions arcs"));
}

TEST_CASE("F and T are directions only where something shows it") {
  const std::string rows = "\n1,2,5,F\n2,3,6,T\n";
  const std::string letters = "1-2:5 3-2:6";
  const std::string flags = "1-2:5 2-1:5 2-3:6";
  check_graphs({
      {"a.csv", "u,v,length,oneway" + rows + "3,4,7,B\n", letters + " 3-4:7 4-3:7", as_found},
      {"a.csv", "u,v,length,oneway,fclass" + rows, letters, as_found},
      {"a.csv", "u,v,length,DIR_TRAVEL" + rows, letters, as_found},
      {"a.csv", "u,v,length,oneway" + rows, letters, read_as(TableDirections::letters)},
      {"a.csv", "u,v,length,oneway" + rows, flags, read_as(TableDirections::flags)},
      {"a.csv", "u,v,length,directed" + rows, flags, as_found},
      {"a.csv", "u,v,length,oneway\n1,2,5,f\n2,3,6,t\n", flags, as_found},
      {"a.csv", "u,v,length,oneway" + rows, "!2: --directions flags or --directions letters",
       as_found},
      {"a.csv", "u,v,length,oneway" + rows, "1-2:5 2-3:6"},
      {"a.csv", "u,v,length,Oneway\n1,2,5,FT\n2,3,6,TF\n3,4,7,\n4,5,8,N\n",
       letters + " 3-4:7 4-3:7", as_found},
      {"a.csv", "u,v,length,oneway\n1,2,5,N\n2,3,6,Y\n", flags, as_found},
  });
}

TEST_CASE("A column of directions counts only if all of it is understood") {
  const std::string rows = "\n1,2,5,0\n2,3,6,-1\n3,4,7,1.0\n";
  const std::string links = "1-2:5 2-1:5 3-2:6 3-4:7";
  const std::string compass = "u,v,length,direction" + rows + "4,5,8,270\n";
  check_graphs({
      {"a.csv", "a_node,b_node,distance,direction" + rows, links, as_found},
      {"a.csv", "from_node_id,to_node_id,length,dir_flag" + rows, links, as_found},
      {"a.csv", "u,v,length,Dir" + rows, "1-2:5 2-3:6 3-4:7", read_as(TableDirections::arcs)},
      {"a.csv", "u,v,length,dir_flag,directed\n1,2,5,-1,TRUE\n2,3,6,1,FALSE\n", "1-2:5 2-3:6 3-2:6",
       as_found},
      {"a.csv", "u,v,length,dir\n1,2,5,(1)\n", "2-1:5", as_found},
      {"a.csv", compass, "1-2:5 2-3:6 3-4:7 4-5:8", as_found},
      {"a.csv", "u,v,length,direction\n1,2,5,N\n", "1-2:5", as_found},
      {"a.csv", compass, "1-2:5 2-3:6 3-4:7 4-5:8", {.strict = true}},
  });
  CHECK(has_note(graph_from("a.csv", compass, as_found), "Warning: the column \"direction\""));
  CHECK(has_note(graph_from("a.csv", "u,v,length,dir_flag" + rows, as_found),
                 "Warning: took \"dir_flag\""));
}

TEST_CASE("A length may have a twin for the other direction") {
  const std::string rows = "\n1,2,0,5,9\n2,3,1,6,0\n3,4,-1,,7\n";
  for (const auto& [there, back] :
       {std::pair("time_ab", "time_ba"), std::pair("AB_Time", "BA_Time"),
        std::pair("FT_Minutes", "TF_Minutes"), std::pair("t_forward", "t_backward")}) {
    const std::string table = fmt::format("a,b,direction,{},{}{}", there, back, rows);
    for (const std::string chosen : {there, back})
      check_graphs({{"a.csv",
                     table,
                     "1-2:5 2-1:9 2-3:6 4-3:7",
                     {.columns = {"a", "b", chosen}, .directed = true}}});
  }
  CHECK(has_note(
      graph_from("a.csv", "a,b,dir,t_ab,t_ba\n1,2,0,5,\n", {.columns = {"a", "b", "t_ab"}}),
      "Warning: open directions that have no length"));
}

TEST_CASE("A flag in the last piece of a large table decides what the first one means") {
  std::mt19937 random(1);
  std::string table = "u,v,length,oneway\n";
  std::vector<Edge> arcs;
  constexpr std::uint32_t rows = 60'000;
  for (std::uint32_t u = 0; u < rows; ++u) {
    const bool forward = random() % 2 == 0;
    table += fmt::format("{},{},{},{}\n", u, u + 1, u % 9,
                         u + 1 == rows ? 'B'
                         : forward     ? 'F'
                                       : 'T');
    if (forward || u + 1 == rows) arcs.push_back({u, u + 1, u % 9 * 1.0});
    if (!forward || u + 1 == rows) arcs.push_back({u + 1, u, u % 9 * 1.0});
  }
  std::ranges::sort(arcs, {}, [](const Edge& arc) { return std::pair(arc.u, arc.v); });
  CHECK(std::ranges::equal(graph_from("a.csv", table, as_found).edges(), arcs));
}

TEST_CASE("A Python tuple is one id") {
  const std::string path = "(0, 0)-(0, 1):4 (0, 1)-(-1, 'a'):3";
  check_graphs({
      {"a.edgelist", "(0, 0) (0, 1) 4\n(0, 1) (-1, 'a') 3\n", path},
      {"a.edgelist", "(0, 0) (0, 1) {'weight': 4}\n(0, 1) (-1, 'a') {'weight': 3}\n", path},
      {"a.csv", "u,v,w\n(0, 0),(0, 1),4\n\"(0, 1)\",\"(-1, 'a')\",3\n", path},
      {"a.edgelist", "((0, 1), 2) (0, 1)\n", "((0, 1), 2)-(0, 1):1"},
      {"a.adjlist", "(0, 0) (0, 1) (1, 0)\n(0, 1)\n", "(0, 0)-(0, 1):1 (0, 0)-(1, 0):1"},
  });
}

TEST_CASE("A table's rows are arcs, unless a column says otherwise") {
  const ReadOptions directed{.directed = true};
  check_graphs({
      {"a.csv", "u,v,length\n2,1,5\n", "2-1:5", directed},
      {"a.csv", "u,v,length,oneway\n1,2,5,False\n2,3,6,-1\n3,4,7,\n", "1-2:5 2-1:5 3-2:6 3-4:7",
       directed},
      {"a.csv", "from_node_id,to_node_id,directed,length\n1,2,0,5\n2,3,1,6\n", "1-2:5 2-1:5 2-3:6",
       directed},
      {"a.csv", "u,v,length,oneway\n1,2,5,X\n", "!2: is not yes, no", directed},
      {"a.csv", "u,v,length,oneway\n1,2,5,X\n", "1-2:5"},
      {"a.csv", "u,v,length,oneway\n1,2,5,yes\n", "!2: --directed", {.strict = true}},
      {"a.csv", "u,v,length,oneway\n1,2,5,no\n", "1-2:5", {.strict = true}},
      {"a.csv", "source,target,cost,reverse_cost\n1,2,10,4\n2,3,-1,5\n3,4,-1,-1\n",
       "1-2:10 2-1:4 3-2:5", directed},
      {"a.csv", "source,target,cost,reverse_cost\n1,2,10,\n", "!2: the length is missing"},
      {"a.gr", "p tw 2 1\n1 2\n", "1-2:1 2-1:1", directed},
      {"a.gr", "p sp 2 1\na 2 1 4\n", "2-1:4", {.strict = true, .directed = true}},
  });
}

TEST_CASE("Changes are arcs in a directed graph, and a note says where another loses a direction") {
  const ScratchFolder folder;
  const auto path = folder.write("roads.csv", "1,2,60\n2,1,60\n2,3,60\n");
  const Graph directed = read_graph(path, {.directed = true});
  check_cases({{"a.txt", "2 1 inf\n", "2-1:inf"},
               {"a.txt", "1 2 5\n3 2 5\n", "!2: no arc from \"3\" to \"2\", only the opposite one"},
               {"a.gr", "p edge 3 2\ne 1 2 7\ne 3 2 8\n", "1-2:7 2-1:7 2-3:8"}},
              [&](const std::filesystem::path& file, const ReadOptions& options) {
                return edge_text(read_changes(file, directed, options), directed.ids());
              });
  const auto closure = folder.write("closure.txt", "1 2 inf\n2 1 60\n");
  std::vector<std::string> notes;
  CHECK(read_changes(closure, read_graph(path), {}, &notes) == std::vector<Edge>{{0, 1, 60}});
  CHECK_THAT(notes.back(),
             Catch::Contains("closure of one direction is lost") && Catch::Contains("--directed"));
  CHECK_THROWS_AS(
      read_changes(folder.write("twice.txt", "1 2 5\n1 2 6\n"), directed, {.strict = true}),
      InputError);
}

}  // namespace
}  // namespace keyportal::testing
