// The source section gives back every bit, stays small, and survives any damage.
#include "core/src/file/source_section.hpp"

#include <algorithm>
#include <keyportal/generate.hpp>
#include <limits>
#include <random>

#include "core/src/file/number_column.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::file {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Checks the round trip, and returns the bytes that a value takes.
double stored_size(const std::function<double(std::uint64_t)>& from_random) {
  std::mt19937_64 random(7);
  std::vector<double> values(1000);
  for (double& value : values) value = from_random(random());
  ByteWriter out;
  write_numbers(out, 0, values.size(), [&](std::size_t i) { return values[i]; });
  const Buffer<std::byte> bytes = std::move(out).finish();
  ByteReader in(bytes);
  std::vector<double> back(values.size());
  read_numbers(in, 0, back.size(), [&](std::size_t i) -> double& { return back[i]; });
  CHECK(std::memcmp(back.data(), values.data(), sizeof(double) * values.size()) == 0);
  CHECK(in.remaining() == 0);
  return static_cast<double>(bytes.size()) / static_cast<double>(values.size());
}

Buffer<std::byte> encoded(const Source& source) { return encode_source(source, serial_loops()); }

Source decoded(std::span<const std::byte> bytes, std::uint32_t version = 3) {
  ThreadLoops loops(4);
  return decode_source(bytes, version, loops);
}

/// What is left is a section of format version 2, unless it names sweeps.
std::span<const std::byte> without_directory(std::span<const std::byte> section) {
  return section.first(section.size() - 4 - ByteReader(section.last(4)).fixed<std::uint32_t>());
}

Source small_source(VertexIds ids) {
  GraphParts parts{.ids = std::move(ids),
                   .edges = {{0, 1, 2.5}, {0, 3, infinity}, {1, 2, 0}},
                   .coordinates = {2, {-74, 40, -73.5, 40, -74, 41, -73.5, 41}, true}};
  return {Graph(std::move(parts)), {Method::additive, 0.25, 3}};
}

std::string in_hex(std::span<const std::byte> bytes) {
  std::string text;
  for (const std::byte byte : bytes) {
    for (const int shift : {4, 0}) text += "0123456789abcdef"[static_cast<int>(byte) >> shift & 15];
  }
  return text;
}

}  // namespace

TEST_CASE("Numbers come back bit for bit, in the shortest form that holds them") {
  using Bits = std::uint64_t;
  CHECK(stored_size([](Bits bits) { return static_cast<double>(bits % 5000); }) < 2.1);
  CHECK(stored_size([](Bits bits) { return bits % 9 == 0 ? infinity : double(bits % 50); }) < 1.1);
  CHECK(stored_size([](Bits bits) { return (double(bits % 5000) - 74e6) / 1e6; }) < 2.1);
  CHECK(stored_size([](Bits bits) { return bits % 2 == 0 ? 1 : std::sqrt(2.0); }) < 1.1);
  CHECK(stored_size([](Bits bits) { return bits % 2 == 0 ? 0.0 : -0.0; }) < 1.1);
  CHECK(stored_size([](Bits bits) { return 1.0F / static_cast<float>(bits | 1); }) < 4.1);
  CHECK(stored_size([](Bits bits) { return std::bit_cast<double>(bits & ~(Bits{1} << 52)); }) <
        8.1);
}

TEST_CASE("Graph, ids, coordinates and recipe come back unchanged") {
  const Source source = small_source(
      GENERATE(VertexIds::range(4, -1), VertexIds::integers({INT64_MAX, INT64_MIN, 0, 7}),
               VertexIds::text({"007", "7", "São Paulo", std::string(300, '\n')})));
  const Source back = decoded(encoded(source));
  CHECK(std::ranges::equal(back.graph.edges(), source.graph.edges()));
  CHECK(back.graph.ids().kind() == source.graph.ids().kind());
  for (std::uint32_t index = 0; index < 4; ++index) {
    CHECK(back.graph.ids().name({index}) == source.graph.ids().name({index}));
  }
  CHECK(back.graph.coordinates().values == source.graph.coordinates().values);
  CHECK(back.graph.coordinates().geographic);
  CHECK(back.recipe.method == Method::additive);
  CHECK(back.recipe.epsilon == 0.25);
  CHECK(back.recipe.eta == 3U);
}

TEST_CASE("The sweeps follow all that older formats have, and unknown ones are refused") {
  Source source = small_source(VertexIds::range(4));
  const Buffer<std::byte> without = encoded(source);
  CHECK(decoded(without).recipe.sweeps == Sweeps::automatic);
  source.recipe.sweeps = GENERATE(Sweeps::dijkstra, Sweeps::products);
  Buffer<std::byte> with = encoded(source);
  CHECK(std::equal(without.begin(), without.begin() + without_directory(without).size(),
                   with.begin()));
  CHECK(decoded(with).recipe.sweeps == source.recipe.sweeps);
  with[without_directory(with).size() - 1] = std::byte{3};
  CHECK_THROWS_AS(decoded(with), OracleFileError);
}

TEST_CASE("An empty graph and a terrain come back unchanged") {
  for (const Graph& graph : {Graph(), generate_terrain(3000)}) {
    const Source back = decoded(encoded({graph, {}}));
    CHECK(back.graph.vertex_count() == graph.vertex_count());
    CHECK(std::ranges::equal(back.graph.edges(), graph.edges()));
    CHECK(back.graph.coordinates().values == graph.coordinates().values);
    CHECK_FALSE(back.recipe.eta);
  }
}

TEST_CASE("A section of many pieces reads the same with its directory and without") {
  const Graph terrain = generate_terrain(40'000);
  std::vector<std::int64_t> numbers;
  std::vector<std::string> names;
  for (std::int64_t v = 0; v < 40'000; ++v) {
    numbers.push_back(v * 7919 % 40'009 - 20'000);
    names.push_back("v" + std::to_string(v));
  }
  for (const VertexIds& ids : {VertexIds::integers(numbers), VertexIds::text(names)}) {
    const Graph graph({.ids = ids,
                       .edges = {terrain.edges().begin(), terrain.edges().end()},
                       .coordinates = terrain.coordinates(),
                       .keep_directions = ids.kind() == VertexIds::Kind::text});
    const Buffer<std::byte> bytes = encoded({graph, {}});
    CHECK((encoded(decoded(bytes)) == bytes));
    CHECK((encoded(decoded(without_directory(bytes), 2)) == bytes));
    CHECK(decoded(bytes).graph.ids().find(ids.name({39'999})) == Vertex{39'999});

    const Graph changed =
        GraphAccess::with_lengths(graph, std::vector<Edge>{{0, 1, 1e-7}}, serial_loops());
    CHECK((encode_source({changed, {}}, serial_loops(), bytes) == encoded({changed, {}})));
  }
}

TEST_CASE("The source section keeps the layout that docs/file-format.md gives") {
  CHECK(in_hex(encoded(small_source(VertexIds::range(4, 1)))) ==
        "02000000000000d03f03000000"  // additive, epsilon 0.25, eta 3
        "040000000300000000000000"    // 4 vertices, 3 edges
        "02000101000000"              // the higher neighbours of each vertex
        "01330032"                    // lengths in tenths: +25, closed, -25
        "000100000000000000"          // ids from 1
        "0201"                        // two geographic dimensions
        "01c80b0b0a0b"                // longitudes in tenths: -740, +5, -5, +5
        "0051010301"                  // latitudes: 40, +0, +1, +0
        "190700"      // the pieces: 25 bytes on, 7 of neighbours with no edge before them,
        "000400"      // the lengths,
        "0b0600"      // the longitudes
        "000500"      // and the latitudes
        "0c000000");  // the size of that directory
}

TEST_CASE("A damaged source section is refused or is some other graph, and nothing worse") {
  const Graph marked(GraphParts{.ids = VertexIds::range(3),
                                .edges = {{0, 1, 5}, {1, 2, 0}, {0, 2, 9}},
                                .coordinates = {3, {0, 0, 0, 4, 0, 0, 4, 0, 3}},
                                .curves = {{0, {0, 0, 2, 1, 4, 0}}},
                                .kinds = {EdgeKind::no_address, EdgeKind::join},
                                .levels = true});
  const Graph turning = Graph(GraphParts{.ids = VertexIds::range(4),
                                         .edges = {{0, 1, 5}, {1, 2, 1}, {2, 3, 9}},
                                         .keep_directions = true})
                            .with_turns({{{0, 1, 2, 1.5}, {2, 1, 2, 4}}, {{3, 2, 1, 0}}});
  const auto whole = encoded(GENERATE_COPY(small_source(VertexIds::range(4, INT64_MAX - 3)),
                                           small_source(VertexIds::text({"a", "b", "c", "d"})),
                                           Source{marked, {}}, Source{turning, {}}));
  std::size_t refused = 0;
  for (std::size_t place = 0; place < whole.size(); ++place) {
    CHECK_THROWS_AS(decoded(std::span(whole).first(place)), OracleFileError);
    for (const int flipped : {0x01, 0x03, 0x40, 0x80, 0xff}) {
      Buffer<std::byte> damaged = whole;
      damaged[place] ^= static_cast<std::byte>(flipped);
      try {
        decoded(damaged);
      } catch (const OracleFileError&) {
        ++refused;
      }
    }
  }
  CHECK(refused > whole.size());
}

}  // namespace keyportal::file
