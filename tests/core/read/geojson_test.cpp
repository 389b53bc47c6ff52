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
       collection({feature("[[0,0],[1,1]]", R"("oneway": "F")")}),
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
