// Each kind of question, on a graph of four places.
#include <iostream>
#include <keyportal/keyportal.hpp>

using namespace keyportal;

int main() {
  const Graph graph(GraphParts{
      .ids = VertexIds::text({"mill", "bridge", "church", "farm"}),
      .edges = {{0, 1, 300}, {1, 2, 400}, {2, 3, 300}, {0, 2, 650}},
      .coordinates = {.dimensions = 2, .values = {0, 0, 300, 0, 300, 400, 0, 400}},
  });
  const Oracle oracle = build(graph, {.epsilon = 0});
  const Vertex mill = oracle.vertex("mill");
  const std::vector<Vertex> places{oracle.vertex("church"), oracle.vertex("farm")};

  std::vector<double> answers(2);
  oracle.distances(std::vector{mill, mill}, places, answers);  // 650 and 950

  std::vector<double> cells(places.size() * places.size());
  distance_matrix(oracle, places, places, cells);
  save_matrix(oracle, places, places, MatrixFormat::csv, "places.csv");

  const std::vector<Neighbour> closest = nearest(oracle, mill, places, 1);     // the church
  const std::vector<Neighbour> in_reach = within(oracle, mill, places, 1000);  // both

  const TargetSet everywhere(oracle);  // or a span of locations
  const std::vector<Match> around =
      everywhere.find(Location::at(mill), {.count = 3, .radius = 500});

  const Snap here = Snapper(graph).snap({.x = 10, .y = 400});  // the farm, 10 away
  const Route route = Router(oracle).route(here.vertex, mill);
  std::cout << to_geojson(graph, route) << '\n';

  draw_distances(oracle, mill, "mill.svg");

  const Snapper streets(graph, {.to = SnapTo::street});
  const Location door = streets.land({.x = 100, .y = -20}).location;
  const Trip trip = Router(oracle).trip(door, Location::at(mill));  // 100 long, with its line
  std::cout << around.size() << ' ' << trip.route.length << '\n';

  const Graph arcs(GraphParts{
      .ids = VertexIds::range(3), .edges = {{0, 1, 1}, {1, 2, 1}}, .keep_directions = true});
  const Oracle legal =
      build(arcs.with_turns({.costs = {{0, 1, 2, 0.5}}, .banned_paths = {{2, 1, 0}}}));
  std::cout << legal.distance({0}, {2}) << '\n';

  std::cout << answers[1] << ' ' << cells[1] << ' ' << oracle.id(closest[0].vertex) << ' '
            << in_reach.size() << ' ' << here.distance << ' ' << verify(oracle).violations << '\n';
}
