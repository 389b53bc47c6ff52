// Edge lists, in the many shapes that tables take.
#include <keyportal/errors.hpp>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

void check_all_give(const std::string& expected, std::initializer_list<const char*> tables) {
  for (const char* table : tables) check_graphs({{"a.txt", table, expected}});
}

TEST_CASE("Every way of saving one table gives the same graph") {
  check_all_give(
      "1-2:5.5 2-3:7",
      {
          "1,2,5.5\n2,3,7\n",
          "1 2 5.5\n2   3 7 # by the river\n",
          "1\t2\t5.5\n2\t3\t7",
          "1\t2 5.5\n2\t3 7\n",
          "1|2|5.5\n2|3|7\n",
          "1;2;5,5\n2;3;7\n",
          "1 2 5,5\n2 3 7,0\n",
          "1\t2\t5,5\n2\t3\t7\n",
          "1,2,\"5,5\"\n2,3,7\n",
          "1, 2, 55e-1\n2 ,\t3 ,\t+0.7E+01\n",
          "\"1\",\"2\",\"5.5\"\r\n\" 2\",\"3\",\"7\"\r\n",
          "1,2,5.5,\r2,3,7,\r",
          "\n,,\n1,2,5.5\n \n,,\n2,3,7\n\n\x1A",
          ",1,2,5.5\n,2,3,7\n",
          "1,2,5.5\u00A0\n\u00A02,3,7\n",
          "# roads\n% of 2024\n1 2 5.5\n#4 5 6\n2 3 7\n",
          "Roads\n1,2,5.5\n2,3,7\n",
          "The roads of our town\n1 2 5.5\n2 3 7\n",
          "Road network 2024\nu v length\n1 2 5.5\n2 3 7\n",
          "Roads, surveyed in May\nExported,2024\n\nSOURCE,Target,WEIGHT\n1,2,5.5\n2,3,7\n",
          "sep=;\nfrom;to;cost\n1;2;5,5\n2;3;7\n",
          "Length (m),Edge ID,To Node,From Node\n5.5,0,2,1\n7,1,3,2\n",
          ",start_node_id,endNodeId,dist_km\n0,1,2,5.5\n1,2,3,7\n",
          "node1,node2,w\n1,2,5.5\n2,3,7\n",
          "from_name,from_id,to_name,to_id,cost,reverse_cost\nA,1,B,2,5.5,-1\nB,2,C,3,7,-1\n",
          "# id FromNodeId ToNodeId length\n0 1 2 5.5\n1 2 3 7\n",
          "u,v,length\n1,2,5.5\nu,v,length\n2,3,7\n",
          "u,v,name,length\n1,2,\"Main St, \"\"old\"\"\nand new\",5.5\n2,3,C\xF4te,7\n",
          "u,v,length,wkt\n1,2,5.5,\"LINESTRING (0 0, 1 1)\"\n2,3,7,LINESTRING(1 1,2 2,3 3)\n",
          "1 2 5.5 LINESTRING (0 0, 1 1)\n2 3 7 LINESTRING Z (1 1 0, 2 2 0)\n",
          "1;2;5.5;LINESTRING (0 0, 1 1)\n2;3;7;\n",
          "u v length name\n1 2 5.5 Main Street\n2 3 7\n",
          "1 2 {'weight': 5.5}\n2 3 {'name': 'A, B', 'weight': 7}\n",
      });
}

TEST_CASE("A table without lengths gives every edge length 1, and says so") {
  check_all_give("1-2:1 2-3:1",
                 {"1 2\n2 3\n", "id,u,v,name\n0,1,2,A\n1,2,3,B\n", "1 2 {}\n2 3 {}\n",
                  "1,2,LINESTRING (0 0, 1 1)\n2,3,LINESTRING (1 1, 2 2)\n"});
  CHECK(has_note(graph_from("a.txt", "1 2\n"), "every edge has length 1"));
}

TEST_CASE("Ids come back as they were written") {
  check_graphs({
      {"a.csv", "7,007,1\n007,9007199254740993,2\n", "7-007:1 007-9007199254740993:2"},
      {"a.csv", "9007199254740993,9007199254740992,1\n", "9007199254740992-9007199254740993:1"},
      {"a.csv", "18446744073709551615,-1,1\n", "18446744073709551615--1:1"},
      {"a.csv", "from,to,km\nSão Paulo,\"Rio, RJ\",430\n", "São Paulo-Rio, RJ:430"},
      {"a.txt", "\"New York\" Boston 3\n", "New York-Boston:3"},
      {"a.tsv", "Rio, RJ\tNew York\t3\n", "Rio, RJ-New York:3"},
      {"a.csv", "\"#1\",#2,3\n", "#1-#2:3"},
      {"a.txt", "a b\nc d\n", "a-b:1 c-d:1"},
      {"a.txt", "u v\nv w\n", "u-v:1 v-w:1"},
      {"a.txt", "s u\nu v\n", "s-u:1 u-v:1"},
      {"a.txt", "start end 3\noff on 4\n", "start-end:3 off-on:4"},
      {"a.txt", "off on 3\n", "off-on:3"},
      {"a.txt", "source target\na b\n", "a-b:1"},
      {"a.txt", "a b 3,5\n", "a-b:3.5"},
  });
  CHECK(has_note(graph_from("a.csv", "1.0,2,5\n2.0,3,5\n"), "\"2.0\" and \"2\" are two vertices"));
}

TEST_CASE("Columns are chosen by name or by number, and the choice is reported") {
  const std::string table = "Report\nA,B,Time,Cost,Length\n1,2,3,4,5\n";
  check_graphs({
      {"a.csv", table, "1-2:3", {.columns = {"a", "B", " time"}}},
      {"a.csv", table, "1-2:1", {.columns = {"A", "B"}}},
      {"a.csv", table, "2-3:5", {.columns = {"2", "3", "5"}}},
      {"a.csv", "9,1,2,5\n", "1-2:5", {.columns = {"2", "3", "4"}}},
      {"a.csv", "von,nach,lang\n1,2,5\n", "1-2:5", {.columns = {"1", "2", "3"}}},
      {"a.csv", table, "!2: no column is named \"speed\"", {.columns = {"A", "B", "speed"}}},
      {"a.csv", "1,2,5\n", "!1: the length is missing", {.columns = {"1", "2", "9"}}},
  });
  CHECK(has_note(graph_from("a.csv", "LENGTH,u,v\n5,1,2\n"),
                 "\"u\" as source, \"v\" as target, \"LENGTH\" as length"));
  CHECK(has_note(graph_from("a.csv", "Roads\n1,2,5\n"), "Line 1 was passed over"));
  for (const std::vector<std::string>& columns :
       {std::vector<std::string>{"A"}, {"0", "1"}, {"A", "1"}}) {
    CHECK_THROWS_AS(graph_from("a.csv", table, {.columns = columns}), UsageError);
  }
}

TEST_CASE("A table that could be read in two ways is refused, with the remedy") {
  check_graphs({
      {"a.csv", "u,v,length,cost\n1,2,3,4\n",
       "!1: \"length\" and \"cost\"; choose them with --columns"},
      {"a.csv", "u,v,from,to\n1,2,3,4\n", "!1: --columns"},
      {"a.csv", "von,nach,lang\n1,2,5\n", "!1: --columns"},
      {"a.csv", "u,v,minutes\n1,2,5\n", "!1: \"minutes\" holds numbers"},
      {"a.csv", "0,1,2,5\n", "!1: 4 columns and no header"},
      {"a.csv", "u,v,length\n1,2,5,5\n", "!2: needs quotes"},
      {"a.csv", "1,2,3\n#1,#2,3\n", "!2: may be an id or begin a comment"},
      {"a.csv", "1,2,\"1,234\"\n", "!1: may group thousands"},
      {"a.csv", "1;2;1.234\n2;3;0,5\n", "!1: may group thousands"},
      {"a.csv", "1;2;0.5\n2;3;1,234\n", "!2: may group thousands"},
      {"a.csv", "1;2;1,234\n", "1-2:1.234"},
      {"a.csv", "1;2;1.234\n", "1-2:1.234"},
      {"a.txt", "1 2 1,234\n2 3 0,5\n", "1-2:1.234 2-3:0.5"},
      {"a.csv", "1;2;1.234,5\n2;3;1 234,5\n", "1-2:1234.5 2-3:1234.5"},
      {"a.csv", "1,2,\"1,234.5\"\n2,3,\"1,234,567\"\n", "1-2:1234.5 2-3:1.23457e+06"},
  });
}

TEST_CASE("A bad row is refused at its line, even when it is the first") {
  check_graphs({
      {"a.csv", "u,v,length\n\n1,2,-1\n", "!3: is negative"},
      {"a.csv", "1,2,\u22121\n", "!1: is negative"},
      {"a.csv", "a,b,NaN\nb,c,1\n", "!1: is not a number"},
      {"a.csv", "a,b,\nb,c,1\n", "!1: the length is missing"},
      {"a.txt", "1 2\n2 3 1\n", "!1: the length is missing"},
      {"a.txt", "1 2 3\n2 3\n", "!2: the length is missing"},
      {"a.csv", "1,2,3\n2,3,12 km\n", "!2: \"12 km\" is not a number"},
      {"a.csv", "1,2,3\n,3,4\n", "!2: the source is missing"},
      {"a.csv", "u,v,w,name\n1,2,3,\"a\nb\"\n2,3,x,\n", "!4: \"x\" is not a number"},
      {"a.csv", "1,2,3\n\"2,3,4\n5,6,7\n", "!2: does not close"},
      {"a.txt", "1 2 {'weight': 1, 'cost': 2}\n", "!1: could be the length"},
      {"a.csv", "u,v,length\n", "!0: the graph is empty"},
      {"a.csv", "\n \n", "!0: the file is empty"},
  });
}

TEST_CASE("Rows count as arcs only where some pair stands in both directions") {
  CHECK(graph_from("a.csv", "1,2,5\n2,3,5\n").report().one_way_arcs == 0);
  const GraphReport report = graph_from("a.csv", "1,2,5\n2,1,5\n2,3,5\n").report();
  CHECK(report.one_way_arcs == 1);
  CHECK(report.parallel_edges == 0);
}

TEST_CASE("Lists of neighbours are not taken for rows of edges") {
  const std::string heading = "#make.py\n# GMT Mon Dec 21 17:19:12 2026\n# \n";
  check_graphs({
      {"a.txt", heading + "0 1 4\n1 4\n4\n", "0-1:1 0-4:1 1-4:1"},
      {"a.txt", heading + "1 1\n2 {'weight': 1.5}\n2 1\n3 {'weight': 2}\n3 0\n", "1-2:1.5 2-3:2"},
      {"a.txt", heading + "1 2\n2 {}\n", "!5: cut short"},
      {"a.lgl", "# a\nb 1.5\n# b\nc 2\n", "a-b:1.5 b-c:2"},
      {"a.lgl", "1 2 3\n", "1-2:3"},
      {"a.txt", "# Roads\n# GMT 2024-01-01\n1 2 5\n", "1-2:5"},
      {"a.txt", heading + "1\t1\n2\t{'weight': 5}\n", "1-2:5"},
      {"a.txt", heading + "1,2,3\n", "!4: another delimiter"},
  });
}

TEST_CASE("A header and rows that differ by a field are understood or refused") {
  check_graphs({
      {"r.txt", "\"from\" \"to\" \"weight\"\n\"1\" 5 6 1.5\n\"3\" 6 1e+05 2\n",
       "5-6:1.5 6-100000:2"},
      {"r.txt", "\"from\" \"to\" \"weight\" \"lanes\"\n\"1\" \"a\" \"b\" 7 2\n", "a-b:7"},
      {"r.csv", "\"from\",\"to\",\"weight\"\n\"1\",5,6,1.5\n", "5-6:1.5"},
      {"r.csv", "\"from\",\"to\",\"weight\"\n\"1\",\"2\",3,5\n", "!2: needs quotes"},
      {"r.txt", "from to weight lanes\n1 5 6 7 2\n2 6 8 9 1\n", "!2: may be shifted"},
      {"r.txt", "from to weight a b\n1 5 6 7 x y\n2 6 8 9 x y\n3 8 9 1 x y\n",
       "!2: may be shifted"},
      {"r.txt", "from to weight lanes\n1 5 6 7 2\n", "5-6:7", {.columns = {"2", "3", "4"}}},
      {"a.txt", "from to weight name\n1 2 7 Main St\n", "1-2:7"},
      {"a.csv", "id,from,to,weight,lanes\n5,6,7,2\n", "!2: may be shifted"},
      {"a.csv", "id,from,to,weight,lanes\n1,5,6,7,\n", "5-6:7"},
      {"a.csv", "id,from,to,weight,name\n1,5,6,7\n", "5-6:7"},
      {"a.txt", "id from to length (m)\n1 5 6 7\n", "5-6:7"},
      {"a.txt", "u v w name\n1 2 5 Main St\n2 3 7 High St\n3 4 7 Low St\n", "1-2:5 2-3:7 3-4:7"},
      {"r.csv", "\"from\",\"to\",\"weight\"\n\"1\",10,20,5\n", "10-20:5"},
      {"a.tntp",
       "<NUMBER OF NODES> 2\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n"
       "~\tInit node\tTerm node\tCapacity (veh/h)\tLength (ft)\tTime\t;\n\t1\t2\t800\t6\t8\t;\n",
       "1-2:6"},
      {"a.csv", "from,to,weight,name\n5,6,7\n", "5-6:7"},
      {"a.tntp",
       "<END OF METADATA>\n~\tinit_node\tterm_node\tcapacity\tlength\t;\n\t1\t2\t800\t5\t;\n",
       "1-2:5"},
      {"a.tntp", "<END OF METADATA>\n~ init_node term_node capacity length ;\n1 2 800 5 ;\n",
       "1-2:5"},
  });
}

}  // namespace
}  // namespace keyportal::testing
