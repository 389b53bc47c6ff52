// The README's program: build, save, open and ask.
#include <iostream>
#include <keyportal/keyportal.hpp>

int main() {
  const keyportal::Graph graph = keyportal::generate_terrain(10'000);  // or read_graph("ny.gr")
  keyportal::build(graph, {.epsilon = 0.1}).save("terrain.kpo");

  const auto oracle = keyportal::Oracle::open("terrain.kpo");
  std::cout << oracle.distance(oracle.vertex("0"), oracle.vertex("9999")) << '\n';
}
