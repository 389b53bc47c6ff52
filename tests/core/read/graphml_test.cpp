// GraphML.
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

}  // namespace
}  // namespace keyportal::testing
