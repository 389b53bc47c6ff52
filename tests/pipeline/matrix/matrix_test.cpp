// Matrices of any shape, on any number of threads, hold the single queries' answers.
#include <cstring>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/matrix.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal {
namespace {

constexpr std::uint32_t vertices = 300;

std::vector<Vertex> some_vertices(std::uint32_t count) {
  std::vector<Vertex> some(count);
  for (std::uint32_t i = 0; i < count; ++i) some[i] = {7 * i % vertices};
  return some;
}

const Oracle& terrain_oracle() {
  static const Oracle oracle = build(generate_terrain(vertices));
  return oracle;
}

std::string streamed(const Oracle& oracle, std::span<const Vertex> sources,
                     std::span<const Vertex> targets, unsigned threads = 0,
                     MatrixFormat format = MatrixFormat::csv) {
  std::string bytes;
  stream_matrix(oracle, sources, targets, format, [&](std::string_view piece) { bytes += piece; },
                {.threads = threads});
  return bytes;
}

}  // namespace

TEST_CASE("Each cell is the single query for its pair") {
  const auto shape = GENERATE(std::pair(250U, 211U), std::pair(1U, 40'000U), std::pair(40'000U, 1U),
                              std::pair(1'101U, 1'101U));
  const std::vector<Vertex> sources = some_vertices(shape.first);
  const std::vector<Vertex> targets = some_vertices(shape.second);
  std::vector<double> expected;
  for (const Vertex u : sources) {
    for (const Vertex v : targets) expected.push_back(terrain_oracle().distance(u, v));
  }
  std::vector<double> cells(expected.size());
  distance_matrix(terrain_oracle(), sources, targets, cells, {.threads = 3});
  CHECK((cells == expected));
  CHECK((streamed(terrain_oracle(), sources, targets, 1) ==
         streamed(terrain_oracle(), sources, targets, 4)));
}

TEST_CASE(
    "Cells equal the single query with repeats, unreachable pairs, every method and directions") {
  using testing::Directions;
  const Graph streets = testing::sample_graphs(1, 24'000)[14].graph;
  const Graph terrain = generate_terrain(14'000);
  const Graph shattered = testing::sample_graphs(1, 3'000)[10].graph;
  const std::vector<std::pair<Graph, BuildOptions>> builds{
      {streets, {.epsilon = 0.5}},
      {streets, {.epsilon = 0}},
      {testing::with_directions(streets, Directions::some_one_way, 1), {.epsilon = 0.5}},
      {terrain, {.epsilon = 0.5}},
      {terrain, {.epsilon = 0.01}},
      {streets, {.epsilon = 0.02}},
      {testing::with_directions(terrain, Directions::all_one_way, 1), {.epsilon = 0.5}},
      {shattered, {.eta = 1}},
      {shattered, {.method = Method::thorup}},
      {shattered, {.method = Method::additive}}};
  std::size_t with_centres = 0;
  std::size_t with_scales = 0;
  std::size_t unreachable = 0;
  for (const auto& [graph, options] : builds) {
    const Oracle oracle = build(graph, options);
    with_centres += !options.eta && oracle.info().classes > 0 ? 1 : 0;
    with_scales += !options.eta && oracle.info().scales > 1 ? 1 : 0;
    for (const auto& [rows, columns] :
         {std::pair(70U, 1100U), {1100U, 13U}, {2U, 6000U}, {3U, 5U}, {301U, 301U}, {16U, 16U}}) {
      std::vector<Vertex> stops(std::max(rows, columns));
      for (std::uint32_t i = 0; i < stops.size(); ++i)
        stops[i] = {(i % 3 == 0 ? i / 9 : i * 7919) % graph.vertex_count()};
      std::vector<double> cells(std::size_t{rows} * columns);
      distance_matrix(oracle, std::span(stops).first(rows), std::span(stops).first(columns), cells,
                      {.threads = rows == columns ? 2U : 1U});
      std::size_t wrong = 0;
      for (std::size_t i = 0; i < cells.size(); ++i)
        wrong += cells[i] != oracle.distance(stops[i / columns], stops[i % columns]) ? 1 : 0;
      INFO(graph.vertex_count() << " vertices, epsilon " << options.epsilon << ", " << rows
                                << " by " << columns);
      CHECK(wrong == 0);
      unreachable += std::count(cells.begin(), cells.end(), HUGE_VAL);
    }
  }
  CHECK(with_centres >= 4);
  CHECK(with_scales >= 2);
  CHECK(unreachable > 1000);
}

TEST_CASE("A streamed matrix of several bands has every cell in its place, rounded up in float32") {
  const std::vector<Vertex> sources = some_vertices(1'500);
  const std::vector<Vertex> targets = some_vertices(3'001);
  std::vector<double> cells(sources.size() * targets.size());
  distance_matrix(terrain_oracle(), sources, targets, cells);
  const std::string bytes =
      streamed(terrain_oracle(), sources, targets, 2, MatrixFormat::npy_float32);
  REQUIRE(bytes.size() == 128 + 4 * cells.size());
  CHECK(bytes.find("'<f4'") < 128);
  std::size_t wrong = 0;
  std::size_t raised = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    float stored = 0;
    std::memcpy(&stored, &bytes[128 + 4 * i], sizeof stored);
    wrong += stored < cells[i] || std::nextafter(stored, -1.0F) >= cells[i] ? 1 : 0;
    raised += stored != static_cast<float>(cells[i]) ? 1 : 0;
  }
  CHECK(wrong == 0);
  CHECK(raised > cells.size() / 4);
}

TEST_CASE("A JSON matrix has its ids, whole numbers if asked, and null where there is no way") {
  const Oracle oracle = build(Graph(3, std::vector<Edge>{{0, 1, 2.25}}), {.epsilon = 0});
  const NamedLocations places{{Location::at({1}), {}, Location::at({2})}};
  const NamedLocations named{{Location::at({0})}, {"a \"b\""}};
  const auto json = [&](const NamedLocations& sources, const NamedLocations& targets,
                        bool integers) {
    std::string text;
    stream_location_matrix(oracle, sources, targets, MatrixFormat::json,
                           [&](std::string_view piece) { text += piece; }, {.integers = integers});
    std::erase(text, '\n');
    return text;
  };
  CHECK(json(named, places, false) ==
        R"({"sources":["a \"b\""],"targets":[1,null,2],"distances":[[2.25,null,null]]})");
  CHECK(json(places, named, true) ==
        R"({"sources":[1,null,2],"targets":["a \"b\""],"distances":[[3],[null],[null]]})");
  CHECK(json(places, {}, true) == R"({"sources":[1,null,2],"targets":[],"distances":[[],[],[]]})");
  CHECK(json({}, {}, true) == R"({"sources":[],"targets":[],"distances":[]})");
  CHECK_THROWS_AS(json({places.locations, named.names}, named, false), UsageError);
}

TEST_CASE("A CSV matrix has ids along both edges, also with no rows or no columns") {
  const Oracle oracle = build(
      Graph(GraphParts{.ids = VertexIds::text({"a,b", "=1+1", "007"}), .edges = {{0, 1, 2.5}}}),
      {.epsilon = 0});
  const std::vector<Vertex> all{{0}, {1}, {2}};
  CHECK(streamed(oracle, all, all) ==
        "id,\"a,b\",'=1+1,007\n\"a,b\",0,2.5,inf\n'=1+1,2.5,0,inf\n007,inf,inf,0\n");
  CHECK(streamed(oracle, {}, all) == "id,\"a,b\",'=1+1,007\n");
  CHECK(streamed(oracle, all, {}) == "id\n\"a,b\"\n'=1+1\n007\n");
}

TEST_CASE("An id is never a live formula, and otherwise stays as it is") {
  CHECK(csv_field("São Paulo") == "São Paulo");
  CHECK(csv_field("'s-Hertogenbosch") == "'s-Hertogenbosch");
  CHECK(csv_field("-42") == "-42");
  CHECK(csv_field("-2+3") == "'-2+3");
  CHECK(csv_field("+A1") == "'+A1");
  CHECK(csv_field("@SUM(A1)") == "'@SUM(A1)");
  CHECK(csv_field("\t=A1") == "\"'\t=A1\"");
  CHECK(csv_field("=T(\"a\")") == "\"'=T(\"\"a\"\")\"");
  CHECK(csv_field("two\nlines") == "\"two\nlines\"");
}

TEST_CASE("A matrix is written in small pieces, and no further than a failure") {
  const std::vector<Vertex> many = some_vertices(50'000);
  std::size_t pieces = 0;
  std::size_t largest = 0;
  const auto write = [&](std::string_view piece) {
    largest = std::max(largest, piece.size());
    if (++pieces == 10) throw DiskError("full");
  };
  CHECK_THROWS_AS(stream_matrix(terrain_oracle(), many, many, MatrixFormat::npy, write), DiskError);
  CHECK(pieces == 10);
  CHECK(largest < 1'000'000);
}

TEST_CASE("A stopped matrix leaves its target as it was") {
  const testing::ScratchFolder folder;
  const auto path = folder.write("matrix.csv", "old");
  const std::vector<Vertex> many = some_vertices(5'000);
  const std::stop_source stop;
  const MatrixOptions options{.progress = [&](double) { stop.request_stop(); },
                              .stop = stop.get_token()};
  CHECK_THROWS_AS(save_matrix(terrain_oracle(), many, many, MatrixFormat::csv, path, options),
                  Cancelled);
  CHECK(testing::read_file(path) == "old");
}

TEST_CASE("A buffer of the wrong size and an unknown vertex are refused") {
  std::vector<double> cells(1);
  const std::vector<Vertex> unknown{{vertices}};
  CHECK_THROWS_AS(distance_matrix(terrain_oracle(), some_vertices(2), unknown, cells), UsageError);
  CHECK_THROWS_AS(distance_matrix(terrain_oracle(), unknown, unknown, cells), UnknownVertexError);
}

}  // namespace keyportal
