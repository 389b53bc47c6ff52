// The streets of OpenStreetMap, and what their tags mean.
#include <fmt/core.h>

#include "core/src/read/text/words.hpp"
#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

/// Nodes 1 to 4 lie a thousandth of a degree apart, and come after the way, which is on line 2.
std::string osm(std::initializer_list<int> nodes, const std::vector<std::string>& tags) {
  std::string text = "<osm version='0.6'>\n<way id='1'>";
  for (const int node : nodes) text += fmt::format("<nd ref='{}'/>", node);
  for (const std::string& tag : tags) {
    text += fmt::format("<tag k='{}' v='{}'/>", tag.substr(0, tag.find('=')),
                        tag.substr(tag.find('=') + 1));
  }
  text += "</way>\n";
  for (const int node : {4, 3, 2, 1})
    text += fmt::format("<node id='{0}' lat='50.00{0}' lon='8'/>", node);
  return text + "</osm>";
}

TEST_CASE("OpenStreetMap ways are measured in metres and split at missing nodes") {
  const std::string path = osm({1, 2}, {"highway=path"});
  check_graphs({
      {"a.xml", path, "1-2:111.195"},
      {"a.osm", osm({1, 2, 9, 3, 4}, {"highway=path"}), "1-2:111.195 3-4:111.195"},
      {"a.osm", osm({1, 2}, {"building=yes"}), "!0: no highway"},
      {"a.osm", path.substr(0, 40), "!2: broken or cut short"},
      {"a.osm", osm({1, 2}, {"highway=path", "name=Stra\xDF"}), "!2: --encoding"},
      {"a.osm",
       "<?xml version='1.0' encoding='windows-1252'?>" + osm({1, 2}, {"highway=path", "name=\x80"}),
       "1-2:111.195"},
  });
  const Graph split = graph_from("a.osm", osm({1, 2, 8, 3, 9}, {"highway=primary", "oneway=yes"}));
  CHECK(split.coordinates().values == std::vector{8.0, 50.001, 8.0, 50.002});
  CHECK(split.report().one_way_arcs == 1);
  CHECK(has_note(split, "were split: 2"));
}

TEST_CASE("Each filter takes the ways that its traveller may use") {
  const std::vector<std::pair<std::vector<std::string>, std::string>> ways{
      {{"highway=residential"}, "walk bike drive"},
      {{"highway=motorway"}, "drive"},
      {{"highway=trunk", "motorroad=yes"}, "drive"},
      {{"highway=footway"}, "walk"},
      {{"highway=footway", "access=yes"}, "walk"},
      {{"highway=footway", "bicycle=yes"}, "walk bike"},
      {{"highway=cycleway", "foot=no"}, "bike"},
      {{"highway=service", "access=private"}, ""},
      {{"highway=service", "access=no", "foot=yes"}, "walk"},
      {{"highway=tertiary", "motor_vehicle=no"}, "walk bike"},
      {{"highway=construction", "foot=yes"}, "nobody"},
      {{"highway=proposed"}, "nobody"},
      {{"highway=service", "access=agricultural;forestry"}, ""},
      {{"highway=service", "access=private; destination"}, "walk bike drive"},
      {{"highway=service", "access=no", "motor_vehicle=agricultural;delivery"}, "drive"},
      {{"highway=service", "access=no", "motorcar=unheard_of"}, ""},
      {{"highway=service", "service=emergency_access"}, "walk bike"},
      {{"highway=pedestrian", "motor_vehicle=delivery"}, "walk"},
      {{"highway=primary", "oneway=reversible"}, "walk"},
      {{"route=ferry"}, "walk bike drive"},
      {{"route=ferry", "foot=yes"}, "walk"},
      {{"route=ferry", "foot=yes", "bicycle=yes"}, "walk bike"},
      {{"route=ferry", "foot=no", "motor_vehicle=yes"}, "drive"},
      {{"route=bus"}, "nobody"},
      {{"highway=primary", "access=taxi"}, ""},
      {{"highway=primary", "access=foot"}, "walk"},
      {{"highway=primary", "access=official"}, "walk bike"},
      {{"highway=primary", "status=impassable"}, ""},
      {{"highway=primary", "smoothness=impassable"}, "walk"},
      {{"highway=primary", "construction=yes"}, "walk"},
      {{"highway=primary", "construction=minor"}, "walk bike drive"},
      {{"highway=steps", "motor_vehicle=destination"}, "walk"},
      {{"highway=pedestrian", "motor_vehicle=destination"}, "walk drive"},
      {{"highway=pedestrian", "vehicle=yes"}, "walk bike drive"},
      {{"highway=footway", "bicycle=dismount"}, "walk bike"},
      {{"highway=footway", "bicycle=dismount", "access=private"}, ""},
      {{"man_made=pier"}, "only walk"},
      {{"railway=platform"}, "only walk"},
  };
  for (const auto& [tags, travellers] : ways) {
    for (const std::string filter : {"all", "walk", "bike", "drive"}) {
      const bool open = filter == "all" ? travellers != "nobody" && !travellers.starts_with("only")
                                        : travellers.find(filter) != std::string::npos;
      check_graphs({{filter + ".osm",
                     osm({1, 2}, tags),
                     open ? "1-2:111.195" : "!0: no highway",
                     {.highways = parse_highways(filter)}}});
    }
  }
  const std::string one_way = osm({1, 2}, {"highway=residential", "oneway=-1"});
  check_graphs({{"a.osm",
                 one_way,
                 "!0: from 2 to 1 has no opposite",
                 {.strict = true, .highways = Highways::drive}},
                {"a.osm", one_way, "1-2:111.195", {.strict = true, .highways = Highways::walk}}});
}

/// For `tags` between spaces, on a way from node 1 to node 2.
Graph street_with(std::string_view tags, const ReadOptions& options) {
  std::vector<std::string> all;
  for (const std::string_view tag : read::Words(tags).all()) {
    std::string& added = all.emplace_back(tag);
    std::replace(added.begin(), added.end(), '~', ' ');
  }
  return graph_from("a.osm", osm({1, 2}, all), options);
}

TEST_CASE("One-way tags, implied ones and exceptions decide the arcs of cars and bicycles") {
  for (const auto& [tags, cars, bicycles] : std::vector<std::array<std::string, 3>>{
           {"oneway=yes", ">", ">"},
           {"oneway=-1", "<", "<"},
           {"oneway=alternating", "><", "><"},
           {"junction=roundabout", ">", ">"},
           {"junction=circular", ">", ">"},
           {"junction=roundabout oneway=no", "><", "><"},
           {"oneway=yes oneway:bicycle=no", ">", "><"},
           {"oneway=yes cycleway=opposite_lane", ">", "><"},
           {"oneway=yes cycleway:left:oneway=-1", ">", "><"},
           {"oneway=-1 cycleway:left:oneway=-1", "<", "<"},
           {"oneway=yes bicycle:backward=yes", ">", "><"},
           {"oneway:bicycle=yes", "><", ">"},
           {"oneway:motor_vehicle=yes", ">", "><"},
           {"motor_vehicle:forward=no", "<", "><"},
           {"vehicle:backward=no", ">", ">"},
           {"motor_vehicle=no motor_vehicle:forward=yes", ">", "><"},
           {"vehicle:backward=no motorcar=yes", "><", ">"},
           {"oneway=yes motorcar:backward=yes", ">", ">"},
           {"oneway=yes bicycle=dismount", ">", "><"}}) {
    for (const auto& [filter, expected] :
         {std::pair(Highways::drive, cars), {Highways::bike, bicycles}, {Highways::walk, "><"}}) {
      const Graph graph =
          street_with("highway=residential " + tags, {.highways = filter, .directed = true});
      std::string arcs;
      for (const Edge& arc : graph.edges()) arcs += arc.u < arc.v ? '>' : '<';
      INFO(tags);
      CHECK(arcs == expected);
    }
  }
  CHECK(street_with("highway=motorway", {.highways = Highways::drive, .directed = true})
            .edges()
            .size() == 1);
}

TEST_CASE("A walker goes one way only where the tags say so of walkers") {
  for (const auto& [tags, expected] :
       std::vector<std::array<std::string, 2>>{{"oneway:foot=yes", ">"},
                                               {"oneway:foot=-1", "<"},
                                               {"conveying=forward", ">"},
                                               {"conveying=backward", "<"},
                                               {"conveying=yes", "><"},
                                               {"foot:backward=no", ">"},
                                               {"conveying=forward oneway:foot=no", "><"}}) {
    const Graph graph =
        street_with("highway=footway " + tags, {.highways = Highways::walk, .directed = true});
    std::string arcs;
    for (const Edge& arc : graph.edges()) arcs += arc.u < arc.v ? '>' : '<';
    INFO(tags);
    CHECK(arcs == expected);
  }
}

TEST_CASE("A car's speed follows signs, advice, the surface and the factor of limits") {
  struct Row {
    std::string tags;
    double at_the_limit;
    double at_half;
  };
  for (const Row& row : std::vector<Row>{{"source:maxspeed=DE:274.1", 60, 60},
                                         {"source:maxspeed=DE:274", 60, 60},
                                         {"maxspeed:type=PL:B-33", 60, 60},
                                         {"zone:maxspeed=DE:30", 30, 15},
                                         {"maxspeed=BE-BRU:urban", 30, 15},
                                         {"maxspeed=BE-VLG:rural", 70, 35},
                                         {"maxspeed=BE-WAL:motorway", 120, 60},
                                         {"maxspeed=CH:motorway", 120, 60},
                                         {"maxspeed=100 surface=mud", 10, 10},
                                         {"maxspeed=100 surface=gravel", 40, 40},
                                         {"maxspeed=50 surface=gravel", 40, 25},
                                         {"tracktype=grade3", 30, 30},
                                         {"smoothness=very_bad", 20, 20},
                                         {"maxspeed=100 maxspeed:advisory=40", 40, 20},
                                         {"maxspeed=100 maxspeed:advisory=130", 100, 50}}) {
    for (const auto& [factor, speed] : {std::pair(1.0, row.at_the_limit), {0.5, row.at_half}}) {
      const Graph graph =
          street_with("highway=primary " + row.tags,
                      {.highways = Highways::drive, .cost = Cost::time, .maxspeed_factor = factor});
      INFO(row.tags);
      CHECK(3.6 * 111.195 / graph.edges()[0].length == Approx(speed));
    }
  }
  CHECK_THROWS_AS(street_with("highway=primary", {.maxspeed_factor = 0.8}), UsageError);
  CHECK_THROWS_AS(street_with("highway=primary", {.cost = Cost::time, .maxspeed_factor = 0}),
                  UsageError);
}

TEST_CASE(
    "Seconds follow from maxspeed in its usual spellings, or from the class and the traveller") {
  const auto speeds = [](const std::string& tags, Highways filter) {
    const Graph graph =
        street_with(tags, {.highways = filter, .directed = true, .cost = Cost::time});
    std::string text;
    for (const Edge& arc : graph.edges())
      text += fmt::format("{}{:.1f}", text.empty() ? "" : " ", 3.6 * 111.195 / arc.length);
    return text + (has_note(graph, "not understood") ? "?" : "");
  };
  for (const auto& [limit, expected] :
       std::vector<std::array<std::string, 2>>{{"50", "50.0"},
                                               {"50~km/h", "50.0"},
                                               {"30~mph", "48.3"},
                                               {"30mph", "48.3"},
                                               {"10~knots", "18.5"},
                                               {"none", "130.0"},
                                               {"walk", "5.0"},
                                               {"DE:urban", "50.0"},
                                               {"AT:rural", "100.0"},
                                               {"DE:zone30", "30.0"},
                                               {"DE:zone:20", "20.0"},
                                               {"GB:nsl_single", "96.6"},
                                               {"70;40", "40.0"},
                                               {"signals", "60.0"},
                                               {"fast", "60.0?"},
                                               {"0", "60.0?"}}) {
    CHECK(speeds("highway=primary oneway=yes maxspeed=" + limit, Highways::drive) == expected);
  }
  CHECK(speeds("highway=primary maxspeed=50 maxspeed:backward=30", Highways::drive) == "50.0 30.0");
  CHECK(speeds("highway=residential", Highways::drive) == "25.0 25.0");
  CHECK(speeds("highway=residential maxspeed:type=FR:urban", Highways::drive) == "50.0 50.0");
  CHECK(speeds("highway=primary maxspeed:forward=10 maxspeed:backward=80", Highways::bike) ==
        "10.0 15.0");
  CHECK(speeds("highway=primary maxspeed=80", Highways::walk) == "5.0 5.0");
  CHECK(speeds("highway=steps", Highways::all) == "2.5 2.5");
  CHECK(speeds("highway=footway bicycle=dismount", Highways::bike) == "5.0 5.0");
  CHECK(speeds("route=ferry", Highways::walk) == "10.0 10.0");
  for (const std::string duration :
       {"90", "01:30", "1:30:00", "PT1H30M", "P0DT1H30M", "PT1.5H", "01:30 highway=service"})
    CHECK(street_with("route=ferry duration=" + duration, {.cost = Cost::time}).edges()[0].length ==
          Approx(5400));
  CHECK_THROWS_AS(graph_from("a.csv", "1,2,3", {.cost = Cost::time}), UsageError);
}

TEST_CASE("A barrier can be reached from both sides, and passed by those whom it lets through") {
  for (const auto& [tags, stopped] : std::vector<std::array<std::string, 2>>{
           {"barrier=bollard", "drive"},
           {"barrier=bollard motor_vehicle=yes", ""},
           {"barrier=bollard bollard=rising", ""},
           {"barrier=gate", ""},
           {"barrier=gate access=private foot=yes", "bike drive"},
           {"barrier=gate locked=yes", "walk bike drive"},
           {"barrier=fence", "walk bike drive"},
           {"barrier=kerb", ""},
           {"barrier=kerb kerb=raised", "drive"},
           {"barrier=kerb kerb=raised highway=crossing", ""},
           {"barrier=yes", "drive"},
           {"barrier=guard_rail", "drive"},
           {"barrier=ditch", "drive"},
           {"barrier=toll_booth", ""},
           {"barrier=fence sensory=audible", ""},
           {"access=no", "walk bike drive"},
           {"motor_vehicle=no", "drive"},
           {"highway=crossing bicycle=no", ""}}) {
    std::string text = osm({1, 2, 3}, {"highway=residential"});
    std::string node = "lat='50.002' lon='8'>";
    for (const std::string_view tag : read::Words(tags).all())
      node += fmt::format("<tag k='{}' v='{}'/>", tag.substr(0, tag.find('=')),
                          tag.substr(tag.find('=') + 1));
    text.replace(text.find("lat='50.002'"), node.find('>') + 2, node + "</node>");
    for (const std::string filter : {"all", "walk", "bike", "drive"}) {
      const bool stops = stopped.find(filter) != std::string::npos;
      check_graphs({{filter + ".osm",
                     text,
                     stops ? "-1-3:111.195 1-2:111.195" : "1-2:111.195 2-3:111.195",
                     {.highways = parse_highways(filter)}}});
    }
  }
}

TEST_CASE("Turn restrictions and zones that may not be passed are counted in a note") {
  std::string text = osm({1, 2}, {"highway=residential"});
  text.insert(text.find("</osm>"),
              "<relation id='1'><tag k='type' v='restriction'/></relation><relation id='2'/>");
  CHECK(has_note(graph_from("a.osm", text), "Turn restrictions, which are not obeyed: 1."));
  CHECK_FALSE(has_note(graph_from("a.osm", text, {.highways = Highways::walk}), "Turn"));
  CHECK(has_note(graph_from("a.tntp",
                            "<FIRST THRU NODE> 3\n<END OF "
                            "METADATA>\ninit_node\tterm_node\tlength\n1\t3\t2\n3\t2\t4\n"),
                 "not obeyed: 2."));
}

std::string varint(std::uint64_t value) {
  return value < 128 ? std::string(1, char(value)) : char(value % 128 + 128) + varint(value / 128);
}
std::string field(int number, std::uint64_t value) { return varint(8 * number) + varint(value); }
std::string field(int number, const std::string& bytes) {
  return varint(8 * number + 2) + varint(bytes.size()) + bytes;
}

std::string pbf_block(const std::string& type, const std::string& content) {
  const std::string blob = field(1, content);
  const std::string header = field(1, type) + field(3, blob.size());
  return binary({int(header.size())}, std::endian::big) + header + blob;
}

TEST_CASE("OpenStreetMap PBF gives the same graph as XML") {
  // Signed numbers are stored doubled, and a way's nodes as differences.
  const auto node = [](int id) {
    return field(
        1, field(1, 2 * id) + field(8, 2 * (500'000'000 + 10'000 * id)) + field(9, 2 * 80'000'000));
  };
  const std::string way =
      field(3, field(1, 1) + field(2, "\1") + field(3, "\2") + field(8, "\2\2"));
  const std::string strings = field(1, "") + field(1, "highway") + field(1, "path");
  const std::string file =
      pbf_block("OSMHeader", field(4, "OsmSchema-V0.6")) +
      pbf_block("OSMData", field(1, strings) + field(2, node(1) + node(2)) + field(2, way));
  check_graphs({{"a.osm.pbf", file, "1-2:111.195"},
                {"download", file, "1-2:111.195"},
                {"a.pbf", file.substr(0, file.size() - 5), "!0: damaged or cut short"}});
}

}  // namespace
}  // namespace keyportal::testing
