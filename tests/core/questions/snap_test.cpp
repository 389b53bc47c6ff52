// Snapping, against a scan of all vertices.
#include <keyportal/errors.hpp>
#include <keyportal/snap.hpp>
#include <random>

#include "core/src/graph/geometry.hpp"
#include "tests/support/catch.hpp"

namespace keyportal {
namespace {

Graph points_only(Coordinates coordinates) {
  const auto count = static_cast<std::uint32_t>(coordinates.values.size() / coordinates.dimensions);
  return Graph(GraphParts{.ids = VertexIds::range(count), .coordinates = std::move(coordinates)});
}

std::string refusal(const Snapper& snapper, const Position& position) {
  try {
    return "vertex " + std::to_string(snapper.snap(position).vertex.index);
  } catch (const InputError& error) {
    return error.what();
  }
}

bool mentions(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("The snapped vertex is the nearest, in the plane and all over the globe") {
  const bool geographic = GENERATE(false, true);
  const auto length = geographic ? great_circle_length : euclidean_length;
  std::mt19937 random(3);
  std::uniform_real_distribution<double> share(-1, 1);
  Coordinates coordinates{.dimensions = 2, .geographic = geographic};
  for (int i = 0; i < 1000; ++i)
    coordinates.values.push_back((i % 2 == 0 ? 180 : 90) * share(random));
  const Snapper snapper(points_only(coordinates), {.radius = HUGE_VAL});
  for (int trial = 0; trial < 300; ++trial) {
    const Point point{180 * share(random), 90 * share(random), 0};
    double least = HUGE_VAL;
    for (std::uint32_t v = 0; v < 500; ++v) {
      least = std::min(least, length(point, point_of(coordinates, v)));
    }
    const Snap snap = snapper.snap({point[0], point[1]});
    REQUIRE(snap.distance == least);
    REQUIRE(length(point, point_of(coordinates, snap.vertex.index)) == least);
  }
}

TEST_CASE("A thousandth of a degree of latitude is 111 metres") {
  const Snapper snapper(points_only({2, {24.94, 60.17}, true}));
  CHECK(snapper.snap({24.94, 60.171}).distance == Approx(111.2).epsilon(1e-3));
  CHECK(snapper.snap({24.941, 60.17}).distance == Approx(55.3).epsilon(1e-3));
}

TEST_CASE("A height counts only where it is given") {
  const Snapper snapper(points_only({3, {0, 0, 50, 4, 0, 0}}), {.radius = 100});
  CHECK(snapper.snap({1, 0}).vertex.index == 0);
  CHECK(snapper.snap({1, 0}).distance == 1);
  CHECK(snapper.snap({1, 0, 4}).vertex.index == 1);
  CHECK(snapper.snap({1, 0, 4}).distance == 5);
}

TEST_CASE("A far point is refused, with a hint only where swapping would help") {
  const Snapper snapper(points_only({2, {24.94, 60.17, -122.42, 37.77}, true}));
  CHECK(mentions(refusal(snapper, {60.17, 24.94}), "longitude comes first, as in 24.94,60.17"));
  CHECK(mentions(refusal(snapper, {37.77, -122.42}), "swapped"));
  CHECK(mentions(refusal(snapper, {25, 61}), "beyond the snap radius of 1000.0 m"));
  CHECK_FALSE(mentions(refusal(snapper, {25, 61}), "swapped"));
  CHECK(mentions(refusal(snapper, {std::nan(""), 0}), "not finite"));
  CHECK(mentions(refusal(Snapper(points_only({2, {0, 0}})), {1e200, 0}), "beyond"));
}

TEST_CASE("Snapping needs coordinates and a radius that makes sense") {
  CHECK_THROWS_AS(Snapper(Graph(2, {})), UsageError);
  CHECK_THROWS_AS(Snapper(points_only({2, {0, 0}}), {.radius = -1}), UsageError);
}

}  // namespace keyportal
