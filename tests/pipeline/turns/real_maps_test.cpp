// Routes on real maps, against the restrictions as the files have them.
#include <keyportal/keyportal.hpp>
#include <map>
#include <random>

#include "core/src/read/formats/osm_objects.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

using Nodes = std::vector<std::int64_t>;

class Signs {
 public:
  explicit Signs(const std::filesystem::path& path) {
    read::Input input(path, {});
    const bool pbf = path.extension() == ".pbf";
    const std::string bytes = pbf ? read_file(path) : input.rest(std::nullopt);
    for (const read::OsmPiece& piece :
         pbf ? read::osm_pbf_pieces(bytes, input) : read::osm_xml_pieces(bytes, input, SIZE_MAX))
      piece([&](const read::OsmObject& object) { add(object); });
  }

  /// The nodes of the ways that restrictions come from, go through or lead to.
  [[nodiscard]] std::vector<Nodes> surroundings() const {
    std::vector<Nodes> all;
    for (const Sign& sign : signs_) {
      Nodes& near = all.emplace_back();
      for (const std::int64_t way : sign.ways) {
        if (ways_.contains(way))
          near.insert(near.end(), ways_.at(way).begin(), ways_.at(way).end());
      }
    }
    return all;
  }

  [[nodiscard]] std::size_t forbidden_turns(const Nodes& route, const Graph& graph) const {
    std::size_t count = 0;
    for (const Sign& sign : signs_) {
      const bool leads_on = ways_.contains(sign.ways.back()) &&
                            std::ranges::count_if(ways_.at(sign.ways.back()), [&](auto node) {
                              return graph.ids().find(node).has_value();
                            }) > 1;
      for (std::size_t i = 1; leads_on && i + 1 < route.size(); ++i) {
        if (!lies_on(sign.ways[0], route, i - 1)) continue;
        if (sign.via_node ? route[i] != *sign.via_node
                          : lies_on(sign.ways[0], route, i) || !lies_on(sign.ways[1], route, i))
          continue;
        std::size_t at = i;
        for (std::size_t via = 1; via + 1 < sign.ways.size(); ++via) {
          while (lies_on(sign.ways[via], route, at)) ++at;
        }
        if (at + 1 < route.size() && lies_on(sign.ways.back(), route, at) == sign.bans) ++count;
      }
    }
    return count;
  }

 private:
  struct Sign {
    bool bans;
    /// From, any via, and to.
    Nodes ways;
    std::optional<std::int64_t> via_node;
  };

  void add(const read::OsmObject& object) {
    if (object.type == read::OsmObject::Type::way) {
      for (const read::OsmStop& stop : object.stops()) ways_[object.id].push_back(stop.node);
    }
    const std::string_view value = object.tag("restriction");
    if (object.type != read::OsmObject::Type::relation || value.empty()) return;
    Sign sign{value.starts_with("no_"), {}, {}};
    for (const char* role : {"from", "via", "to"}) {
      for (const read::OsmObject::Member& member : object.members()) {
        if (member.role != role) continue;
        if (member.type == read::OsmObject::Type::node) sign.via_node = member.id;
        if (member.type == read::OsmObject::Type::way) sign.ways.push_back(member.id);
      }
    }
    if (sign.ways.size() >= (sign.via_node ? 2 : 3)) signs_.push_back(sign);
  }

  /// Whether the step from this place of the route is a segment of the way.
  [[nodiscard]] bool lies_on(std::int64_t way, const Nodes& route, std::size_t at) const {
    if (!ways_.contains(way) || at + 1 >= route.size()) return false;
    const Nodes& nodes = ways_.at(way);
    return std::adjacent_find(nodes.begin(), nodes.end(), [&](auto a, auto b) {
             return std::minmax(a, b) == std::minmax(route[at], route[at + 1]);
           }) != nodes.end();
  }

  std::map<std::int64_t, Nodes> ways_;
  std::vector<Sign> signs_;
};

/// Of routes between random vertices, and between those around each restriction.
std::size_t forbidden_turns(const Signs& signs, const Oracle& oracle) {
  const VertexIds& ids = oracle.graph().ids();
  const Router router(oracle);
  std::mt19937 random(1);
  std::size_t count = 0;
  const auto drive = [&](std::optional<Vertex> u, std::optional<Vertex> v) {
    if (!u || !v) return;
    Nodes route;
    for (const Vertex vertex : router.route(*u, *v).vertices)
      route.push_back(ids.number(vertex).value());
    count += signs.forbidden_turns(route, oracle.graph());
  };
  const auto any = [&] { return Vertex{static_cast<std::uint32_t>(random() % ids.size())}; };
  for (int pair = 0; pair < 300; ++pair) drive(any(), any());
  for (const Nodes& near : signs.surroundings()) {
    for (int pair = 0; pair < 40 && !near.empty(); ++pair)
      drive(ids.find(near[random() % near.size()]), ids.find(near[random() % near.size()]));
  }
  return count;
}

TEST_CASE("No route on a real map makes a forbidden turn", "[real]") {
  const std::string name =
      GENERATE("Helsinki.osm.pbf", "krems.osm.gz", "monaco.osm.pbf", "bautzen.osm");
  const auto path = real_data("osm/" + name);
  if (!path) return;
  INFO(name);
  const Signs signs(*path);
  for (const auto& [cost, epsilon] : {std::pair(Cost::time, 0.0), {Cost::distance, 0.1}}) {
    ReadOptions options{.highways = Highways::drive, .directed = true, .cost = cost};
    const Oracle careless = build(read_graph(*path, options), {.epsilon = epsilon});
    CHECK((forbidden_turns(signs, careless) > 0) == !signs.surroundings().empty());
    options.turns = true;
    const Oracle oracle = build(read_graph(*path, options), {.epsilon = epsilon});
    CHECK(forbidden_turns(signs, oracle) == 0);
    CHECK(verify(oracle, {.sources = 10}).violations == 0);
  }
}

}  // namespace
}  // namespace keyportal::testing
