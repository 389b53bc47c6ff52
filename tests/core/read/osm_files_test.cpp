// OpenStreetMap files as Overpass, JOSM and merges leave them.
#include <fmt/core.h>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

const std::string street_tag = "<tag k='highway' v='residential'/>";
const std::string bollard_tag = "<tag k='barrier' v='bollard'/>";
const ReadOptions by_car{.highways = Highways::drive, .directed = true};

/// Nodes 1 to 3 lie a thousandth of a degree apart, and `objects` follow on line 2.
std::string map_with(const std::string& objects) {
  return "<osm version='0.6'><node id='1' lat='0' lon='0'/><node id='3' lat='0.002' lon='0'/>\n" +
         objects + "</osm>";
}

std::string middle(const std::string& attributes = "", const std::string& tags = "") {
  return "<node id='2' lat='0.001' lon='0' " + attributes + ">" + tags + "</node>";
}

std::string way_7(const std::string& attributes, const std::string& tags,
                  const std::string& nodes = "12") {
  std::string text = "<way id='7' " + attributes + ">";
  for (const char node : nodes) text += std::string("<nd ref='") + node + "'/>";
  return text + tags + "</way>";
}

TEST_CASE("The newest state of a way holds, wherever it stands") {
  const std::string old = way_7("version='1'", street_tag);
  const std::string one_way = street_tag + "<tag k='oneway' v='yes'/>";
  for (const auto& [later, expected] : std::vector<std::array<std::string, 2>>{
           {way_7("version='2'", one_way), "1-2:111.195"},
           {way_7("version='1' action='modify'", one_way), "1-2:111.195"},
           {way_7("version='2'", one_way, "23"), "2-3:111.195"},
           {way_7("version='1'", street_tag, "23"),
            "1-2:111.195 2-1:111.195 2-3:111.195 3-2:111.195"},
           {way_7("", ""), "1-2:111.195 2-1:111.195"},
           {way_7("version='2'", "<tag k='highway' v='footway'/>"), "!0: no highway"},
           {way_7("version='1' action='delete'", street_tag), "!0: no highway"},
           {"<way id='7' version='2' visible='false'/>", "!0: no highway"}}) {
    check_graphs({{"a.osm", map_with(middle().append(old).append(later)), expected, by_car},
                  {"a.osm", map_with(middle().append(later).append(old)), expected, by_car}});
  }
  const Graph unsure =
      graph_from("a.osm", map_with(middle() + way_7("", street_tag) + way_7("", one_way)), by_car);
  CHECK(unsure.edges().size() == 1);
  CHECK(has_note(unsure, "Warning: ways that stand twice"));
  const Graph twice = graph_from("a.osm", map_with(middle() + old + old), by_car);
  CHECK(twice.report().parallel_edges == 0);
  CHECK_FALSE(has_note(twice, "Warning"));
}

TEST_CASE("A node keeps its tags until a newer version has others") {
  const std::string blocked = "-1-3:111.195 1-2:111.195";
  const std::string open = "1-2:111.195 2-3:111.195";
  for (const auto& [one, other, expected] : std::vector<std::array<std::string, 3>>{
           {middle("", bollard_tag), middle(), blocked},
           {middle("version='3'", bollard_tag), middle(), blocked},
           {"<node id='2'>" + bollard_tag + "</node>", middle(), blocked},
           {middle("version='3'", bollard_tag), middle("version='4'"), open},
           {middle("version='3'"), "<node id='2' version='4' visible='false'/>",
            "!0: the graph is empty"},
           {middle("version='3'"), middle("version='3' action='delete'"),
            "!0: the graph is empty"}}) {
    const std::string way = way_7("", street_tag, "123");
    const ReadOptions cars{.highways = Highways::drive};
    check_graphs({{"a.osm", map_with(std::string(one).append(way).append(other)), expected, cars},
                  {"a.osm", map_with(std::string(other).append(way).append(one)), expected, cars}});
  }
}

TEST_CASE("Elements that are not known are passed over, and what is no map is refused") {
  const std::string extras = "<center lat='0' lon='0'/><bounds minlat='0'/>";
  const std::string map = middle() + way_7("", extras + street_tag);
  check_graphs({
      {"a.osm",
       map_with(map + "<count id='0'><tag k='ways' v='1'/></count><relation id='1'>" + extras +
                "<member type='way' ref='7'><nd lat='0' lon='0'/></member></relation>"),
       "1-2:111.195"},
      {"a.osm", map_with("<action type='delete'/>" + map), "!2: history or changes"},
      {"a.osm", "<osmChange version='0.6'/>", "!1: history or changes"},
      {"a.osm", "<!DOCTYPE osm [<!ENTITY a 'b'>]>" + map_with(map), "!1: entities"},
      {"a.osm", map_with(way_7("", street_tag, "1x")), "!2: the ref \"x\" is not a whole number"},
      {"a.osm", map_with("<node id='2' lat='91' lon='0'/>" + way_7("", street_tag)),
       "!2: node 2 has no position"},
  });
}

TEST_CASE("A change may name a barrier's own node") {
  const ScratchFolder folder;
  const std::filesystem::path map =
      folder.write("a.osm", map_with(middle("", bollard_tag) + way_7("", street_tag, "123")));
  const Graph cars = read_graph(map, by_car);
  CHECK(edge_text(read_changes(folder.write("a.csv", "1,2,5\n3,2,7\n"), cars), cars.ids()) ==
        "1-2:5 3--1:7");
  const Graph undirected = read_graph(map, {.highways = Highways::drive});
  CHECK(edge_text(read_changes(folder.write("a.csv", "3,2,7\n"), undirected), cars.ids()) ==
        "-1-3:7");
  CHECK_THROWS_AS(read_changes(folder.write("a.csv", "1,3,5\n"), cars), InputError);
}

TEST_CASE("A long OpenStreetMap file is read in pieces, whatever lies where they are cut") {
  const auto nodes = [](int first, int latitude) {
    std::string text;
    for (int id = first; id < first + 10'000; ++id)
      text += fmt::format("<node id='{}' lat='{}.{:05}' lon='8'/>\n", id, latitude, id);
    return text;
  };
  const std::string way =
      "<way id='1'><nd ref='1'/><nd ref='20000'/><tag k='highway' v='path'/></way>\n";
  const std::string start = "<osm>\n" + nodes(1, 50) + way + nodes(10'001, 50);
  check_graphs({
      {"a.osm", start + "</osm>", "1-20000:22237.9"},
      {"a.osm", start + "</osm>", "1-20000:22237.9", {.limits = {.max_vertices = 2}}},
      {"a.osm", start + "<!--" + nodes(10'001, 60) + "--></osm>", "1-20000:22237.9"},
      {"a.osm", start + "<old>" + nodes(10'001, 60) + "</old></osm>", "1-20000:22237.9"},
      {"a.osm", start + "<node id='2' lat='99' lon='8'/></osm>", "1-20000:22237.9"},
      {"a.osm", start + "<node id='1' lat='99' lon='8'/></osm>", "!20003: no position"},
      {"a.osm", start + "<node id='x'/></osm>", "!20003: not a whole number"},
  });
}

}  // namespace
}  // namespace keyportal::testing
