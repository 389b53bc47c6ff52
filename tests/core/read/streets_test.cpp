// GraphML and OpenStreetMap.
#include <fmt/core.h>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

/// The edges stand on line 4.
std::string graphml(const std::string& keys, const std::string& edges) {
  return "<?xml version='1.0'?>\n<graphml>" + keys +
         "<graph edgedefault='directed'>\n<node id='2'/><node id='1'/>\n" + edges +
         "\n</graph></graphml>";
}

TEST_CASE("GraphML takes its lengths from an attribute") {
  const std::string length = "<key id='d0' for='edge' attr.name='length' attr.type='string'/>";
  const std::string time = "<key id='d1' for='edge' attr.name='travel_time' attr.type='double'/>";
  const std::string weight = "<key id='weight'><default>9</default></key>";
  const std::string edge =
      "<edge source='1' target='2'><data key='d1'>3</data><data key='d0'> 5.5 </data></edge>";
  const std::string bare = "<edge source='1' target='2'/>";
  check_graphs({
      {"a.xml", graphml(length + time, edge), "1-2:5.5"},
      {"a.graphml", graphml(length + time, edge), "1-2:3", {.columns = {"travel_time"}}},
      {"a.graphml", graphml(time, edge), "1-2:1", {.columns = {"source", "target"}}},
      {"a.graphml", graphml(weight, bare), "1-2:9"},
      {"a.graphml", graphml("", bare), "1-2:1"},
      {"a.graphml", graphml("<key id='d7' attr.name='length' attr.type='long'/>" + length, edge),
       "1-2:5.5"},
      {"a.graphml",
       graphml("",
               "<edge source='1' target='R&amp;D'/><node id='g'><graph><node "
               "id='R&amp;D'/></graph></node>"),
       "1-R&D:1"},
      {"a.graphml",
       graphml("", "<edge source='1' target='2' directed='false'/>"),
       "1-2:1",
       {.strict = true}},
      {"a.graphml", graphml("", bare), "!4: has no opposite", {.strict = true}},
      {"a.graphml", graphml(length + weight, edge),
       "!2: (length, weight) is the length? Name it with --columns"},
      {"a.graphml", graphml(time, edge), "!2: --columns"},
      {"a.graphml", graphml(length, bare), "!4: the length is missing"},
      {"a.graphml", graphml("", "<edge source='1' target='3'/>"), "!4: \"3\" is not a node"},
      {"a.graphml", graphml("", "<node id='1'/>"), "!4: stands twice"},
      {"a.graphml", graphml("", "<hyperedge/>"), "!4: hyperedge"},
      {"a.graphml", graphml("", bare).substr(0, 100), "!4: broken or cut short"},
      {"a.graphml", "<html/>", "!1: the root element"},
      {"a.graphml",
       "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='S\xE3o'/>"
       "<node id='b'/><edge source='S\xE3o' target='b'/></graph></graphml>",
       "São-b:1"},
  });
}

TEST_CASE("GraphML nodes keep their positions") {
  const Graph graph = graph_from(
      "a.graphml",
      "<graphml><key id='a' for='node' attr.name='y'/><key id='b' for='node' attr.name='x'/>"
      "<key id='c' for='graph' attr.name='crs'/><graph><data key='c'>epsg:4326</data>"
      "<node id='9'><data key='a'>1</data><data key='b'>2</data></node>"
      "<node id='8'><data key='a'>3</data><data key='b'>4</data></node></graph></graphml>");
  CHECK(graph.coordinates().values == std::vector<double>{4, 3, 2, 1});
  CHECK(graph.coordinates().geographic);
}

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
      {{"highway=construction", "foot=yes"}, ""},
  };
  for (const auto& [tags, travellers] : ways) {
    for (const std::string filter : {"all", "walk", "bike", "drive"}) {
      const bool open = filter == "all" || travellers.find(filter) != std::string::npos;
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
