// OpenStreetMap's restrictions, delays and local streets, on a map of nine nodes:
//
//   7 - 8 - 9      The way between nodes a and b has the id ab, with the lower one first.
//   |   |   |
//   4 - 5 - 6
//   |   |   |
//   1 - 2 - 3
#include <fmt/core.h>

#include <keyportal/keyportal.hpp>
#include <map>

#include "core/src/read/text/words.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

/// From words such as "key=value", "from:25" for a way, or "via@5" for a node.
std::string children(std::string_view words) {
  std::string text;
  for (const std::string_view word : read::Words(words).all()) {
    const std::size_t at = std::min(word.find('='), word.find('@'));
    const std::size_t cut = at < word.size() ? at : word.find(':');
    text += word[cut] == '='
                ? fmt::format("<tag k='{}' v='{}'/>", word.substr(0, cut), word.substr(cut + 1))
                : fmt::format("<member type='{}' role='{}' ref='{}'/>",
                              word[cut] == '@' ? "node" : "way", word.substr(0, cut),
                              word.substr(cut + 1));
  }
  return text;
}

struct Block {
  std::vector<std::string> relations{};
  /// Further tags, by the id of a node or a way.
  std::map<int, std::string> tags{};
  std::string more{};
  Highways traveller = Highways::drive;
  Cost cost = Cost::distance;

  [[nodiscard]] Graph graph(bool turns = true) const {
    const auto tags_of = [&](int id) { return tags.contains(id) ? children(tags.at(id)) : ""; };
    std::string text = "<osm>";
    for (int node = 1; node <= 9; ++node) {
      text += fmt::format("<node id='{}' lon='0.00{}' lat='0.00{}'>{}</node>", node, (node - 1) % 3,
                          (node - 1) / 3, tags_of(node));
    }
    for (const int way : {12, 23, 45, 56, 78, 89, 14, 47, 25, 58, 36, 69}) {
      text += fmt::format("<way id='{}'><nd ref='{}'/><nd ref='{}'/>{}{}</way>", way, way / 10,
                          way % 10, tags_of(way), children("highway=residential"));
    }
    for (std::size_t i = 0; i < relations.size(); ++i)
      text += fmt::format("<relation id='{}'>{}</relation>", i + 1,
                          children(relations[i] + " type=restriction"));
    const ScratchFolder folder;
    return read_graph(folder.write("block.osm", text + more + "</osm>"),
                      {.highways = traveller, .directed = true, .cost = cost, .turns = turns});
  }

  /// What turns add to a path such as "254", with all other arcs closed.
  [[nodiscard]] double extra_on(std::string_view path) const {
    const auto length = [&](const Graph& streets) {
      std::vector<Edge> closures;
      for (const Edge& arc : streets.edges()) {
        if (path.find(streets.ids().name({arc.u}) + streets.ids().name({arc.v})) ==
            std::string_view::npos)
          closures.push_back({arc.u, arc.v, HUGE_VAL});
      }
      const Oracle oracle = rebuild(build(streets, {.epsilon = 0}), closures);
      return oracle.distance(oracle.vertex(path.front() - '0'), oracle.vertex(path.back() - '0'));
    };
    return length(graph()) - length(graph(false));
  }

  /// Those of the paths, between spaces, that may not be taken.
  [[nodiscard]] std::string banned(std::string_view paths) const {
    std::string found;
    for (const std::string_view path : read::Words(paths).all()) {
      if (std::isinf(extra_on(path))) found += (found.empty() ? "" : " ") + std::string(path);
    }
    return found;
  }

  [[nodiscard]] bool notes(std::string_view part) const {
    return std::ranges::any_of(graph().report().notes,
                               [&](auto& note) { return read::contains(note, part); });
  }
};

constexpr std::string_view at_the_centre = "254 256 258 452 456 654 854";
const std::string left_turn = "from:25 via@5 to:45 ";

TEST_CASE("A restriction through a node bans its turn, or all others") {
  CHECK(Block{}.banned(at_the_centre).empty());
  CHECK(Block{{left_turn + "restriction=no_left_turn"}}.banned(at_the_centre) == "254");
  CHECK(Block{{left_turn + "restriction=only_left_turn"}}.banned(at_the_centre) == "256 258");
  CHECK(Block{{left_turn + "restriction=only_left_turn",
               "from:25 via@5 to:58 restriction=only_straight_on"}}
            .banned(at_the_centre) == "256");
  CHECK(Block{{left_turn + "from:56 restriction=no_entry"}}.banned(at_the_centre) == "254 654");
  CHECK(Block{{left_turn + "to:58 restriction=no_exit"}}.banned(at_the_centre) == "254 258");
  CHECK(Block{{left_turn + "restriction=no_left_turn_on_red"}}.banned(at_the_centre).empty());
  const std::string round_the_ban = "from:12 via@2 to:23 restriction=no_straight_on";
  CHECK(Block{{round_the_ban}}.extra_on("12523") == Approx(2 * 111.195));
  CHECK(std::isinf(
      Block{{round_the_ban, "from:25 via@5 to:25 restriction=no_u_turn"}}.extra_on("12523")));
}

TEST_CASE("A restriction through ways binds only those who take all of it") {
  constexpr std::string_view paths = "1254 254 125 3254 1256 12587 2587 12589 123";
  CHECK(Block{{"from:12 via:25 to:45 restriction=no_u_turn"}}.banned(paths) == "1254");
  CHECK(Block{{"from:12 via:25 via:58 to:78 restriction=no_u_turn"}}.banned(paths) == "12587");
  CHECK(Block{{"to:78 via:58 via:25 from:12 restriction=no_u_turn"}}.banned(paths) == "12587");
  CHECK(Block{{"from:12 via:25 via:58 to:78 restriction=only_u_turn"}}.banned(paths) ==
        "1254 1256 12589 123");
  CHECK(Block{{"from:45 via:25 to:12 restriction=no_u_turn"}}.banned("1254 4521") == "4521");
}

TEST_CASE("Each traveller obeys its own keys, and no restriction that excepts it") {
  for (const auto& [tags, bound] : std::vector<std::array<std::string, 2>>{
           {"restriction=no_left_turn", "drive bike all"},
           {"restriction=no_left_turn except=psv;bicycle", "drive all"},
           {"restriction=no_left_turn except=motorcar", "bike"},
           {"restriction:motorcar=no_left_turn", "drive all"},
           {"restriction:motor_vehicle=no_left_turn", "drive all"},
           {"restriction:bicycle=no_left_turn", "bike"},
           {"restriction=no_left_turn restriction:bicycle=give_way", "drive all"},
           {"restriction:foot=no_left_turn", "walk"},
           {"restriction:hgv=no_left_turn", ""},
           {"type=restriction:hgv restriction=no_left_turn", ""},
           {"type=restriction:motorcar restriction=no_left_turn", "drive all"}}) {
    for (const std::string traveller : {"drive", "bike", "walk", "all"}) {
      INFO(tags << ' ' << traveller);
      const Block block{.relations = {left_turn + tags}, .traveller = parse_highways(traveller)};
      CHECK(block.banned("254").empty() != read::contains(bound, traveller));
      CHECK_FALSE(block.notes("not obeyed"));
    }
  }
}

TEST_CASE("Restrictions that are broken or depend on the time are counted") {
  for (const auto& [relation, note] : std::vector<std::array<std::string, 2>>{
           {"from:25 to:45 restriction=no_left_turn", "broken, and are not obeyed: 1."},
           {"from:25 via@8 to:45 restriction=only_left_turn", "broken"},
           {"from:25 via:89 to:45 restriction=no_left_turn", "broken"},
           {left_turn + "from:56 restriction=no_left_turn", "broken"},
           {left_turn + "restriction=left_turn", "broken"},
           {left_turn, "broken"},
           {"from:25 via@5 to:99 restriction=only_left_turn", "missing or closed way"},
           {left_turn + "restriction:conditional=no_left_turn@(07:00-09:00)",
            "depend on the time, and are not obeyed: 1."}}) {
    INFO(relation);
    CHECK(Block{{relation}}.notes(note));
    CHECK(Block{{relation}}.banned(at_the_centre).empty());
  }
  const Block by_day{{left_turn + "restriction=no_left_turn hour_on=7"}};
  CHECK(by_day.notes("depend on the time, and are obeyed at all hours: 1."));
  CHECK(by_day.banned(at_the_centre) == "254");
}

TEST_CASE("The newest version of a restriction holds") {
  const auto with = [](const std::string& later) {
    return Block{.relations = {left_turn + "restriction=no_left_turn"}, .more = later}.banned(
        at_the_centre);
  };
  CHECK(with("<relation id='1'/>") == "254");
  CHECK(with("<relation id='1' action='delete'/>").empty());
  CHECK(with("<relation id='1' version='2'>" +
             children("type=restriction from:25 via@5 to:56 restriction=no_right_turn") +
             "</relation>") == "256");
}

TEST_CASE("A node with hundreds of streets is refused") {
  Block block;
  for (int way = 100; way < 400; ++way)
    block.more += fmt::format("<way id='{}'><nd ref='5'/><nd ref='1'/>{}</way>", way,
                              children("highway=service"));
  CHECK_THROWS_AS(block.graph(), InputError);
  CHECK(block.graph(false).vertex_count() == 9);
}

TEST_CASE("Turns take time by their angle, and so do turning round, signals and gates") {
  Block block{.tags = {{4, "highway=traffic_signals"},
                       {6, "highway=traffic_signals traffic_signals:direction=forward"},
                       {7, "barrier=lift_gate"},
                       {9, "barrier=gate access=yes"}},
              .cost = Cost::time};
  for (const auto& [path, seconds] : std::map<std::string, double>{{"258", 0},
                                                                   {"256", 2.1},
                                                                   {"254", 5.4},
                                                                   {"214", 0},
                                                                   {"147", 2},
                                                                   {"741", 2},
                                                                   {"14", 0},
                                                                   {"369", 2},
                                                                   {"963", 0},
                                                                   {"478", 60},
                                                                   {"698", 0}}) {
    INFO(path);
    CHECK(block.extra_on(path) == Approx(seconds).margin(1e-9));
  }
  block.relations = {"from:12 via@2 to:23 restriction=no_straight_on"};
  CHECK(block.extra_on("12523") == Approx(2 * 111.195 / 25 * 3.6 + 5.4 + 27.5 + 5.4));
  block.traveller = Highways::walk;
  CHECK(block.extra_on("254") == Approx(0).margin(1e-9));
  CHECK(block.extra_on("1478") == Approx(2));
}

TEST_CASE("A street for local traffic is taken only at the start or at the end") {
  const std::string local =
      GENERATE("access=destination", "motor_vehicle=delivery", "vehicle=customers");
  const Block block{.tags = {{25, local}, {45, local}, {56, local}, {58, local}}};
  CHECK(block.banned("125 587 1258 2589 12589 12541") == "12589");
  CHECK(Block{.tags = {{25, "motorcar:forward=destination"}}}.banned("1258 8521") == "1258");
}

TEST_CASE("A street behind local ones can be reached, and is no way through") {
  const Block block{
      .tags = {{47, "access=destination"}, {58, "access=destination"}, {69, "access=destination"}}};
  CHECK(block.banned("1478 8741 14789 1478963") == "1478963");
}

}  // namespace
}  // namespace keyportal::testing
