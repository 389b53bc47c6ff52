// GeoJSON lines.
#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

std::string feature(const std::string& coordinates, const std::string& properties = "",
                    const std::string& type = "LineString") {
  return R"({"properties": {)" + properties + R"(}, "geometry": {"type": ")" + type +
         R"(", "coordinates": )" + coordinates + "}}";
}

/// Each feature has a line of its own, from line 2. The system comes last.
std::string collection(const std::vector<std::string>& features,
                       const std::string& system = "EPSG:32633") {
  std::string text = "{\"features\": [";
  for (const std::string& each : features) text += (&each == features.data() ? "\n" : ",\n") + each;
  return text +
         (system.empty() ? "]}" : R"(], "crs": {"properties": {"name": ")" + system + "\"}}}");
}

TEST_CASE("GeoJSON lines are joined where they share a point, and not where they only cross") {
  const std::string road = feature("[[0,0],[3,4],[3,4],[6,8]]", R"("t": 20, "u": "a", "v": 7)");
  const std::string lane =
      feature("[[3,4,99],[3,0]]", R"("T": "1,5", "u": 7.0, "v": "b", "oneway": "-1")");
  const std::string bridge = feature("[[[0,1],[9,1]]]", "", "MultiLineString");
  check_graphs({
      {"a.json", collection({road, lane, bridge, feature("[1,1]", "", "Point")}),
       "0-1:5 1-2:5 1-3:4 4-5:9"},
      {"a.geojson", collection({road, lane}), "0-1:10 1-2:10 1-3:1.5", {.columns = {"t"}}},
      {"a.geojson", collection({road, lane}), "a-7:10 7-b:4", {.columns = {"u", "v"}}},
      {"a.geojson", collection({road, lane}), "0-1:5 1-0:5 1-2:5 2-1:5 3-1:4", {.directed = true}},
      {"a.geojson",
       collection({feature("[[0,0],[1,1]]", R"("cost": -1, "reverse_cost": 4)")}),
       "1-0:4",
       {.columns = {"cost"}, .directed = true}},
      {"a.geojson", collection({road, lane}), "!3: has no opposite", {.strict = true}},
      {"a.geojson", collection({feature("[[0,60],[0,61]]")}, ""), "0-1:111195"},
      {"a.geojson", collection({feature("[[0,60],[0,61]]")}, "urn:ogc:def:crs:EPSG::7844"),
       "0-1:111195"},
      {"a.geojson", collection({feature("[[0,8399738],[20,8399738]]")}, "EPSG:3857"),
       "0-1:10.0252"},
  });
}

TEST_CASE("Lines take their directions as the rows of a table do") {
  const std::string there = "[[0,0],[3,4],[6,8]]";
  const std::string back = "[[6,8],[3,4],[0,0]]";
  const ReadOptions timed{.columns = {"t"}, .directed = true};
  const ReadOptions named{.columns = {"u", "v", "t_ab"}, .directed = true};
  check_graphs({
      {"a.geojson",
       collection({feature(there, R"("t": 8, "oneway": false)"),
                   feature(back, R"("t": 2, "oneway": false)")}),
       "0-1:4 1-0:1 1-2:4 2-1:1", timed},
      {"a.geojson", collection({feature(there, R"("t": 8)"), feature(back, R"("t": 2)")}),
       "0-1:4 1-0:1 1-2:4 2-1:1", timed},
      {"a.geojson", collection({feature(there, R"("t": 8, "oneway": "T", "fclass": "primary")")}),
       "1-0:4 2-1:4", timed},
      {"a.geojson", collection({feature(there, R"("t": 8, "oneway": "T")")}),
       "!2: --directions letters", timed},
      {"a.geojson", collection({feature(there, R"("t": 8, "direction": -1)")}), "1-0:4 2-1:4",
       timed},
      {"a.geojson", collection({feature(there, R"("t": 8, "direction": "up")")}),
       "0-1:4 1-0:4 1-2:4 2-1:4", timed},
      {"a.geojson",
       collection({feature(there)}),
       "0-1:5 1-2:5",
       {.directed = true, .directions = TableDirections::arcs}},
      {"a.geojson",
       collection({feature(there, R"("u": 1, "v": 2, "direction": 0, "t_ab": 3, "t_ba": 7)"),
                   feature(there, R"("u": 2, "v": 3, "direction": -1, "t_ab": null, "t_ba": 9)")}),
       "1-2:3 2-1:7 3-2:9", named},
  });
}

TEST_CASE("Lines on different levels meet only where that is asked for, or with a warning") {
  const std::string floors =
      collection({feature("[[0,0,0],[4,0,0],[4,0,3]]"), feature("[[4,0,3],[0,0,3]]")});
  check_graphs({{"a.geojson", floors, "0-1:4"},
                {"a.geojson", floors, "0-1:4 1-2:3 2-3:4", {.keep_levels = true}}});
  CHECK(has_note(graph_from("a.geojson", floors),
                 "Warning: points of different heights were joined, 3 in all, the first on line 2; "
                 "--keep-levels"));
  CHECK_FALSE(has_note(graph_from("a.geojson", collection({feature("[[0,0,5],[4,0,6]]"),
                                                           feature("[[4,0,6],[9,9]]")})),
                       "heights"));

  const ScratchFolder folder;
  const std::filesystem::path path = folder.write("a.geojson", floors);
  const Graph graph = read_graph(path, {.keep_levels = true});
  CHECK(edge_text(read_changes(path, graph), graph.ids()) == "0-1:4 1-2:3 2-3:4");
}

TEST_CASE("Ends that nearly meet are noted, or joined") {
  const std::string gap = collection({feature("[[0,0],[100,0]]", R"("t": 7, "oneway": 1)"),
                                      feature("[[100.5,0],[200,0]]", R"("t": 8)"),
                                      feature("[[300,0],[300.25,0]]", R"("t": 1, "oneway": 1)")});
  check_graphs({
      {"a.geojson", gap, "0-1:100 2-3:99.5 4-5:0.25", {.join_within = 0.4}},
      {"a.geojson", gap, "0-1:100 1-2:0.5 2-3:99.5 4-5:0.25", {.join_within = 0.5}},
      {"a.geojson",
       gap,
       "0-1:7 1-2:0 2-1:0 2-3:8 3-2:8 4-5:1",
       {.columns = {"t"}, .directed = true, .join_within = 1}},
      {"a.geojson",
       collection({feature("[[179,0],[179.99999,0]]"), feature("[[-179.99999,0],[-179,0]]")}, ""),
       "0-1:111194 1-2:2.2239 2-3:111194",
       {.join_within = 2.3}},
      {"a.geojson",
       collection({feature("[[0,8399738],[20,8399738]]"), feature("[[22,8399738],[42,8399738]]")},
                  "EPSG:3857"),
       "0-1:10.0252 1-2:1.00252 2-3:10.0252",
       {.join_within = 1.1}},
  });
  CHECK(has_note(graph_from("a.geojson", gap),
                 "another end: 2. The widest gap is 0.5, at 100,0; --join-within"));
  CHECK_FALSE(has_note(
      graph_from("a.geojson", collection({feature("[[0,0],[99,0]]"), feature("[[99,0],[99,1]]")})),
      "--join-within"));
  CHECK_THROWS_AS(graph_from("a.geojson", gap, {.join_within = -1}), UsageError);
  CHECK_THROWS_AS(graph_from("a.geojson", gap, {.columns = {"u", "v"}, .join_within = 1}),
                  UsageError);
}

TEST_CASE("GeoJSON points come with their ids and lines") {
  const ScratchFolder folder;
  const std::filesystem::path path = folder.write(
      "a.json", collection({feature("[1,2,3]", R"("stop_id": 7, "name": "a")", "Point"),
                            feature("[[4,5]]", R"("stop_id": "x", "name": "b")", "MultiPoint")},
                           ""));
  const PointList list = read_point_list(path, {.ignore_heights = true});
  CHECK(list.points.values == std::vector<double>{1, 2, 4, 5});
  CHECK(list.points.geographic);
  CHECK(list.ids == std::vector<std::string>{"7", "x"});
  CHECK(list.lines == std::vector<std::uint64_t>{2, 3});
  CHECK(read_point_list(path, {.id_column = "name"}).ids == std::vector<std::string>{"a", "b"});
  CHECK(read_points(path).values[2] == 3);
  check_cases({{"a.json", collection({feature("[[0,0],[1,1]]")}), "!2: not one point"},
               {"a.json", collection({R"({"geometry": null})"}), "!2: has no position"},
               {"a.geojson", "// Stops\n" + collection({}), "!1: broken"},
               {"a.json", collection({}), "!0: holds no points"}},
              [](const auto& file, const ReadOptions& options) {
                return std::to_string(read_points(file, options).dimensions);
              });
}

TEST_CASE("Bad GeoJSON is refused at its line") {
  const std::string good = feature("[[0,0],[1,1]]", R"("t": 1)");
  check_graphs({
      {"a.geojson", collection({good, feature("[[0,0]]")}),
       "!3: feature 2: a line needs two positions"},
      {"a.geojson", collection({good, feature(R"([[0,0],["1",1]])")}), "!3: needs two numbers"},
      {"a.geojson",
       collection({good, feature("[[0,0],[1,1]]")}),
       "!3: no property \"t\"",
       {.columns = {"t"}}},
      {"a.geojson",
       collection({feature("[[0,0],[1,1]]", R"("t": -1)")}),
       "!2: is negative",
       {.columns = {"t"}}},
      {"a.geojson",
       collection({feature("[[0,0],[1,1]]", R"("oneway": "X")")}),
       "!2: is not yes, no",
       {.directed = true}},
      {"a.geojson", collection({good, feature("[[500000,0],[1,1]]")}, ""),
       "!3: not longitude and latitude"},
      {"a.geojson", collection({good, good}).substr(0, 130), "!3: broken or cut short"},
      {"a.geojson", collection({feature("[1,1]", "", "Point")}), "!0: holds no lines"},
      {"a.json", R"({"nodes": [], "links": []})", "!1: is not GeoJSON"},
      {"a.geojson", std::string(100, '['), "!1: nested too deeply"},
  });
}

}  // namespace
}  // namespace keyportal::testing
