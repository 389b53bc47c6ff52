// Matrices of any shape, on any number of threads, hold the single queries' answers.
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/matrix.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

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
                     std::span<const Vertex> targets, unsigned threads = 0) {
  std::string bytes;
  stream_matrix(oracle, sources, targets, MatrixFormat::csv,
                [&](std::string_view piece) { bytes += piece; }, {.threads = threads});
  return bytes;
}

}  // namespace

TEST_CASE("Each cell is the single query for its pair") {
  const auto shape =
      GENERATE(std::pair(250U, 211U), std::pair(1U, 40'000U), std::pair(40'000U, 1U));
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
