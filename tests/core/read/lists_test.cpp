// Pairs, ids, points, changed lengths and scenarios, from files and from standard input.
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <keyportal/errors.hpp>

#include "tests/core/read/cases.hpp"

namespace keyportal::testing {
namespace {

using Path = std::filesystem::path;

const VertexIds numbers = VertexIds::range(9, 1);
const VertexIds cities = VertexIds::text({"São Paulo", "Rio, RJ", "007", "7", "u", "v", "#1"});

std::string pair_text(const Pairs& pairs, const VertexIds& ids) {
  std::string text;
  for (std::size_t pair = 0; pair < pairs.sources.size(); ++pair) {
    text += fmt::format("[{}|{}]", ids.name(pairs.sources[pair]), ids.name(pairs.targets[pair]));
  }
  return text;
}

Reader pairs_of(const VertexIds& ids) {
  return [&](const Path& path, const ReadOptions& options) {
    return pair_text(read_pairs(path, ids, options), ids);
  };
}

Reader ids_of(const VertexIds& ids) {
  return [&](const Path& path, const ReadOptions& options) {
    std::string text;
    for (const Vertex vertex : read_ids(path, ids, options)) text += "[" + ids.name(vertex) + "]";
    return text;
  };
}

/// Standard input is a pipe for as long as this lives.
class PipedInput {
 public:
  PipedInput() {
    REQUIRE(pipe(ends_.data()) == 0);
    dup2(ends_[0], STDIN_FILENO);
    close(ends_[0]);
  }
  explicit PipedInput(std::string_view all) : PipedInput() {
    send(all);
    finish();
  }
  PipedInput(const PipedInput&) = delete;
  PipedInput& operator=(const PipedInput&) = delete;
  ~PipedInput() {
    dup2(original_, STDIN_FILENO);
    close(original_);
  }

  void send(std::string_view text) {
    REQUIRE(write(ends_[1], text.data(), text.size()) == std::ssize(text));
  }
  void finish() { close(ends_[1]); }

 private:
  int original_ = dup(STDIN_FILENO);
  std::array<int, 2> ends_{};
};

TEST_CASE("Pairs come in order, and an unknown vertex is named with its line") {
  check_cases({{"p", "1 2\n\n# next\n3\t3\n1 2", "[1|2][3|3][1|2]"},
               {"p", "Trips\nDestination;Day;Origin\n2;5;1\n", "[1|2]"},
               {"p", "\xEF\xBB\xBF\"1\", \"2\",home\r\n", "[1|2]"},
               {"p", "9,1,2\n", "[1|2]", {.columns = {"2", "3"}}},
               {"p", "9,1,2\n", "!1: --columns"},
               {"p", "1 2\n1 10\n", "!2: unknown vertex \"10\""},
               {"p", "foo bar\n1 2\n", "!1: unknown vertex \"foo\""},
               {"p", "1.0 2.0\n", "!1: ids match as written"},
               {"p", "1 2\n3\n", "!2: the target is missing"},
               {"p", "source,target\n", "!0: holds no pairs"}},
              pairs_of(numbers));
  check_cases({{"p", "from,to\nSão Paulo,\"Rio, RJ\"\n007,7\n", "[São Paulo|Rio, RJ][007|7]"},
               {"p", "u v\n#1 u\n", "[u|v][#1|u]"},
               {"p", "Paris,Lyon\n007,7\n", "!1: unknown vertex \"Paris\""},
               {"p", "Sa\u0303o Paulo,7\n", "!1: a combining accent"},
               {"p", "S\xE3o Paulo,7\n", "[São Paulo|7]", {.encoding = "latin1"}}},
              pairs_of(cities));
  CHECK_THROWS_AS(read_pairs(ScratchFolder().write("p", "1 10\n"), numbers), UnknownVertexError);
}

TEST_CASE("Each piped pair is handed over before the next is written") {
  PipedInput input;
  input.send("1 2\n");
  std::vector<std::string> batches;
  const auto answer = [&](const Pairs& pairs) {
    batches.push_back(pair_text(pairs, numbers));
    if (batches.size() == 1) input.send("3 4\r\n\n");
    if (batches.size() == 2) input.send("5 6\n7 x\n");
  };
  CHECK_THROWS_WITH(stream_pairs("-", numbers, answer),
                    "standard input:5: unknown vertex \"x\": ids run from 1 to 9");
  CHECK(batches == std::vector<std::string>{"[1|2]", "[3|4]", "[5|6]"});
  input.finish();
}

TEST_CASE("Standard input needs its format named, unless it shows") {
  const auto piped_graph = [](const char* text, Format format) {
    const PipedInput input(text);
    return read_graph("-", {.format = format}).edges().size();
  };
  CHECK(piped_graph("2 1\n2\n1\n", Format::metis) == 1);
  CHECK(piped_graph("p tw 2 1\n1 2\n", Format::automatic) == 1);
  CHECK_THROWS_WITH(piped_graph("2 1\n2\n1\n", Format::automatic),
                    "standard input: its format cannot be told; name it with --format");
  const PipedInput nothing("");
  CHECK(read_pairs("-", numbers).sources.empty());
}

TEST_CASE("A list of ids is one a line, or one column of a table") {
  check_cases({{"i", "3\n 1 \n\n3\n", "[3][1][3]"},
               {"i", "Depots\nNode ID\n3\n", "[3]"},
               {"i", "id,\n3,\n4,\n", "[3][4]"},
               {"i", "rank,id\n1,3\n2,4\n", "[3][4]"},
               {"i", "3 North depot\n4 South depot\n", "[3][4]"},
               {"i", "stop\n3\n", "[3]", {.columns = {"stop"}}},
               {"i", "1,2,3\n", "!1: write one id a line"},
               {"i", "1\n10\n", "!2: unknown vertex"},
               {"i", "", "!0: holds no ids"}},
              ids_of(numbers));
  check_cases({{"i", "São Paulo\nRio, RJ\n\"007\"\n", "[São Paulo][Rio, RJ][007]"},
               {"i", "Porto Alegre\n", "!1: unknown vertex \"Porto Alegre\""}},
              ids_of(cities));
}

TEST_CASE("Points have two or three coordinates") {
  check_cases({{"p", "1 2\n3,5 4,5\n", "2 plane 1 2 3.5 4.5"},
               {"p", "1,5 2,5\n", "2 plane 1.5 2.5"},
               {"p", "1,2,3\n", "3 plane 1 2 3"},
               {"p", "name;Latitude;Longitude\nHome;47,25;-8,5\n", "2 globe -8.5 47.25"},
               {"p", "1 2 3\n4 5\n", "!2: the coordinate is missing"},
               {"p", "1 inf\n", "!1: not a finite number"},
               {"p", "x,y\n", "!0: holds no points"}},
              [](const Path& path, const ReadOptions& options) {
                const Coordinates points = read_points(path, options);
                std::string text =
                    fmt::format("{} {}", points.dimensions, points.geographic ? "globe" : "plane");
                for (const double value : points.values) text += fmt::format(" {}", value);
                return text;
              });
}

TEST_CASE("Changes are lines or a whole graph, and must name edges of the graph") {
  const Graph graph = graph_from("a.csv", "b,1,5\n1,2,5\n2,3,5\n");
  check_cases({{"c.txt", "3 2 inf\n1 b 0\n", "b-1:0 2-3:inf"},
               {"c.csv", "New times\nFrom;To;Weight\n1;2;7,5\n2;1;8\n", "1-2:7.5"},
               {"c.gr", "p sp 3 4\na 1 2 7\na 2 1 6\na 3 3 1\na 2 3 9\n", "1-2:6 2-3:9"},
               {"c.txt", "1 2 7\n3 1 7\n", "!2: no edge between \"3\" and \"1\""},
               {"c.gr", "p sp 3 2\na 1 2 7\nc\na 1 3 7\n", "!4: no edge"},
               {"c.txt", "1 2 7\n\n9 2 7\n", "!3: unknown vertex \"9\""},
               {"c.txt", "1 2 -7\n", "!1: is negative"},
               {"c.txt", "1 2\n", "!1: the length is missing"}},
              [&](const Path& path, const ReadOptions& options) {
                return edge_text(read_changes(path, graph, options), graph.ids());
              });
}

TEST_CASE("A scenario may have a few queries on blocked cells, and a rough square root of 2") {
  std::string text = "0 a.map 3 1 2 0 0 0 2.5\n";
  for (int query = 0; query < 20; ++query) text += "0 a.map 3 1 0 0 1 0 99.8822\n";
  std::uint64_t skipped = 0;
  const auto queries =
      read_scenario(ScratchFolder().write("s", text), VertexIds::range(2), {}, &skipped);
  CHECK(skipped == 1);
  REQUIRE(queries.size() == 20);
  CHECK(queries[0].length + queries[0].rounding >= 32 + 48 * 1.4142135623730951);
}

TEST_CASE("A scenario knows how its lengths were rounded") {
  const VertexIds cells = VertexIds::integers({0, 1, 5});
  const std::string query = "0\tmy maps/a.map\t3\t2\t1\t0\t2\t1\t";
  check_cases({{"s", "version 1.0\n" + query + "2.41\n" + query + "197.10\n",
                "1-5:2.41~0.005 1-5:197.1~0.005 "},
               {"s", query + "3\n" + query + "355.534\n" + query + "2.82843\n",
                "1-5:3~5e-06 1-5:355.534~0.0005 1-5:2.82843~5e-06 "},
               {"s", query + "4787\n", "1-5:4787~0 "},
               {"s", "0 a.map 3 2 2 0 0 0 2\n", "!1: for another map"},
               {"s", "0 a.map 3 2 5 0 0 0 2\n", "!1: out of range"},
               {"s", "version 1\n0 a.map 3 2 0 0 1 0\n", "!2: 9 fields"},
               {"s", "version 1\n", "!0: holds no queries"}},
              [&](const Path& path, const ReadOptions& options) {
                std::string text;
                for (const ScenarioQuery& each : read_scenario(path, cells, options)) {
                  text += fmt::format("{}-{}:{}~{:.1g} ", cells.name(each.source),
                                      cells.name(each.target), each.length, each.rounding);
                }
                return text;
              });
}

}  // namespace
}  // namespace keyportal::testing
